/* A summary of the points for k-means: they are divided into small groups, the cells, and each
 * becomes one point at its mean, with the weight of all.
 *
 * The cells are the clusters of a low cut of the tree, which keeps outliers apart. One with many
 * points, as single linkage makes, is divided further in k-d order. */
#ifndef KT_CLUSTER_CELLS_H
#define KT_CLUSTER_CELLS_H

#include "cluster/partition.h"
#include "points/points.h"

typedef struct {
    kt_weighted_points points;
    kt_partition partition; /* of the points into the cells */
    uint32_t *weights;
} kt_cells;

/* Makes from `count` to twice as many, where `count` is at most the distinct leaves of `linkage`.
 * `weighted` has the same points as `points`. Free the cells even on failure. */
bool kt_cells_create(kt_context *ctx, const kt_points *points, const kt_weighted_points *weighted,
                     const double *linkage, size_t count, kt_cells *cells);
void kt_cells_free(kt_cells *cells);

#endif
