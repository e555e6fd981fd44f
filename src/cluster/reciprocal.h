/* Complete, average and Ward linkage, by merging reciprocal nearest neighbours.
 *
 * These linkages are reducible (Bruynooghe, 1977): when two clusters that are each other's nearest
 * merge, the result is no nearer to a third than the nearer of the two was. So such a pair will
 * merge whatever happens elsewhere, and all such pairs can merge at once, in a round (Sumengen et
 * al., "Scaling hierarchical agglomerative clustering to billion-sized datasets", 2021). Also, a
 * cluster keeps its nearest until one of the two merges. It then waits until another finds it as
 * its nearest, or until few others search, since meanwhile its next nearest often merges too.
 *
 * Where rounds find few pairs, the nearest-neighbour chain takes over (Murtagh, "A survey of recent
 * advances in hierarchical clustering algorithms", 1983).
 *
 * Both rest on searches that prune. If those cost more, while the clusters halve, than comparing
 * all pairs would, cluster/by_passes.h makes the rest of the merges.
 *
 * docs/internals.md explains the whole method. */
#ifndef KT_CLUSTER_RECIPROCAL_H
#define KT_CLUSTER_RECIPROCAL_H

#include "cluster/merges.h"

/* Fills the linking's merges, resuming from its checkpoint if there is one. */
bool kt_link_reciprocal(const kt_linking *linking);

#endif
