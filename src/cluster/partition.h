/* What k-means works on, and what it gives: weighted points, and their partition into k clusters.
 */
#ifndef KT_CLUSTER_PARTITION_H
#define KT_CLUSTER_PARTITION_H

#include "base/context.h"

/* It borrows its arrays. */
typedef struct {
    const double *coordinates; /* [point][stride] */
    const uint32_t *weights;   /* the nodes that each point stands for */
    size_t count, stride;
} kt_weighted_points;

typedef struct {
    size_t k;
    uint32_t *labels; /* by point, from 0 */
    double *centers;  /* [cluster][stride] */
    double *sums;     /* the same, of the points times their weights */
    size_t *weights;  /* by cluster */
} kt_partition;

static inline const double *kt_weighted_point(const kt_weighted_points *points, size_t point) {
    return points->coordinates + point * points->stride;
}

/* Free it even on failure. */
bool kt_partition_create(kt_context *ctx, const kt_weighted_points *points, size_t k,
                         kt_partition *partition);
void kt_partition_free(kt_partition *partition);
/* In bytes. */
double kt_partition_memory(size_t points, size_t k, size_t stride);

/* Sets the sums and weights from the labels. */
void kt_partition_sum(const kt_weighted_points *points, kt_partition *partition);
/* Moves a point that is counted in the sums of cluster `from` to those of its label. */
void kt_partition_transfer(const kt_weighted_points *points, kt_partition *partition, size_t point,
                           size_t from);
/* Sets the centre of a cluster that is not empty to its mean. */
void kt_partition_center(const kt_weighted_points *points, kt_partition *partition, size_t cluster);
/* Sets all else from the labels, which leave no cluster empty. */
void kt_partition_from_labels(const kt_weighted_points *points, kt_partition *partition);

/* Of the nodes' distances from their centres. Its bits do not depend on `threads`. */
double kt_sum_of_squares(const kt_context *ctx, const kt_weighted_points *points,
                         const kt_partition *partition, int threads);

#endif
