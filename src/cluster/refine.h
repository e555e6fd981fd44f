/* Improves a cut by k-means on all the points, each weighted by its nodes.
 *
 * Lloyd's algorithm ends in a local optimum, so it is run from the cut and from random starts.
 * Those would be dear on all points, so they run on *cells*: a few thousand small clusters from low
 * in the tree, each taken as one point at its mean. The best few go on from there on the points
 * themselves. */
#ifndef KT_CLUSTER_REFINE_H
#define KT_CLUSTER_REFINE_H

#include "cluster/cut.h"
#include "points/points.h"

typedef struct {
    /* Of the nodes' distances from their clusters' means, in the points' units. */
    double sum_of_squares, cut_sum_of_squares;
    size_t restarts;
    bool settled; /* see kt_lloyd_outcome */
} kt_refinement;

/* Replaces `cut`, which is one of `linkage`, by as many clusters with the lowest sum of squares
 * found. It has no heights then. The tree has `distinct` leaves that are not identical. */
bool kt_refine(kt_context *ctx, const kt_points *points, const double *linkage, size_t distinct,
               uint64_t seed, kt_cut *cut, kt_refinement *refinement);

#endif
