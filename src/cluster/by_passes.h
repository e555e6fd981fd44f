/* Complete, average and Ward linkage where no bound prunes, as when the points fill many axes.
 *
 * A pass over all pairs lists the closest pairs of clusters, 32 to 256 for each point
 * (cluster/pass.h). That is all of the matrix up to some height, so every merge up to there can be
 * made (cluster/greedy.h). The next pass has fewer clusters, and its list holds a larger share of
 * their pairs, until one holds them all. */
#ifndef KT_CLUSTER_BY_PASSES_H
#define KT_CLUSTER_BY_PASSES_H

#include "cluster/checkpoint.h"
#include "cluster/forest.h"

/* What one pass would take, with the clusters as they are now. */
kt_effort kt_effort_of_a_pass(const kt_forest *forest);

/* The bytes that passes may need beyond those of the rounds, and cannot do without. */
double kt_most_memory_for_passes(kt_linkage linkage, double points);

/* Makes all the merges that are left. It frees the forest's index. */
bool kt_link_by_passes(kt_forest *forest, kt_checkpoint *checkpoint);

#endif
