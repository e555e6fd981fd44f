/* One pass over all pairs of clusters, which lists the closest of them with their exact linkage.
 *
 * Each cluster is a run of places: its points for complete linkage, and its centroid for the
 * others. A task makes some whole clusters the columns of a tile (search/tiles.h), and streams the
 * places of all later clusters past them. Two clusters can be within the list's limit only if all
 * pairs of their places are, and only then are they measured in double precision.
 *
 * Clusters with more places than a tile has columns come last, and so are only streamed. The few
 * pairs of two such are left to cluster/farthest.h. */
#ifndef KT_CLUSTER_PASS_H
#define KT_CLUSTER_PASS_H

#include "cluster/forest.h"
#include "cluster/pair_list.h"

/* The forest must have been listed by kt_forest_list. It fills and finishes the list, which is
 * empty. For the time left, `later_passes` is the work that is to follow, in passes like this. */
bool kt_run_pass(const kt_forest *forest, kt_pair_list *list, double later_passes);

/* A pass compares *places*: all points under complete linkage, and otherwise the centroids. */
static inline bool kt_pass_is_by_points(const kt_forest *forest) {
    return forest->linking.linkage == KT_COMPLETE;
}

static inline size_t kt_places_of_a_pass(const kt_forest *forest) {
    return kt_pass_is_by_points(forest) ? forest->linking.points->count : forest->alive;
}

#endif
