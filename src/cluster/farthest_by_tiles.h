/* The farthest pair of two sets of points, by comparing all pairs. cluster/farthest.h turns to
 * this where its bounds prune too little. */
#ifndef KT_CLUSTER_FARTHEST_BY_TILES_H
#define KT_CLUSTER_FARTHEST_BY_TILES_H

#include "points/points.h"

/* As kt_farthest. If both are the same list, each pair is compared once. */
double kt_farthest_by_tiles(kt_context *ctx, const kt_points *points, kt_point_subset a,
                            kt_point_subset b, double known, double enough);
/* What that takes if it does not stop early. */
kt_effort kt_effort_by_tiles(const kt_points *points, kt_point_subset a, kt_point_subset b);

#endif
