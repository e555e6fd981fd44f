/* The points: the distinct standardised trajectories, on their principal axes and in k-d order.
 *
 * Standardising turns the metric into plain distance. For correlation a trajectory is centred and
 * scaled to length 1, so half the squared distance of two points is 1 − r. For cosine it is only
 * scaled. Euclidean trajectories are all scaled alike, into the unit ball. A flat trajectory has no
 * direction, so it becomes the unit vector of one more axis, which no other uses; that puts it at 1
 * − r = 1 from all that are not flat.
 *
 * The origin is then moved to the mean, unless there are too many columns to rotate. Either way no
 * point is more than 2 from the origin or from another point, which the rounding margins rely on.
 */
#ifndef KT_POINTS_POINTS_H
#define KT_POINTS_POINTS_H

#include "search/index.h"
#include "store/store.h"

#include <math.h>

/* The length below which standardised trajectories count as identical. It acts twice. Rows that
 * round alike on a grid of this diagonal share a point (points/duplicates.h). And a merge whose
 * distance is below its square gets the height 0 (kt_height_of), which joins the points that a grid
 * line parted, and those that differ only on dropped axes. Ward's distance is weighted by the
 * clusters' sizes, so it may leave two large ones apart, at a height next to 0.
 *
 * Nodes that are alike by symmetry have trajectories that differ by the order of their sums: by
 * some 1e-16, divided by their range as a share of their magnitude. This joins them down to shares
 * of about 1e-4.
 *
 * It has a price. One node stands for others up to this far away, so the length L ≤ 2 between two
 * nodes can be off by 4e-12, and by 6e-12 where it is taken as 0. Then 1 − r = L² / 2 is off by up
 * to 4e-12 L ≤ 8e-12, and a Euclidean height by up to 6e-12 / scale. Ward's linkage multiplies a
 * squared length, and so its error, by up to twice the size of the smaller cluster. */
#define KT_SAME_POINT 2e-12

typedef struct {
    size_t nodes;
    size_t count;          /* of points */
    size_t axes;           /* that are kept */
    size_t stride;         /* kt_stride_of(axes) */
    double *coordinates;   /* [point][stride], padded with zeros */
    kt_store *lender;      /* the store in memory that owns the coordinates, or NULL */
    float *sketches;       /* [point][KT_SKETCH_SIZE]; NULL until kt_points_sketch */
    uint32_t *point_of;    /* by node */
    uint32_t *first_nodes; /* by point: the node whose trajectory it is */
    double scale;          /* by which Euclidean trajectories were multiplied; otherwise 1 */
    size_t flat_nodes;     /* how many have a flat trajectory; see KT_FLAT_RANGE */
} kt_points;

void kt_points_free(kt_points *points);

/* Adds the sketches, which the search for farthest pairs needs. */
bool kt_points_sketch(kt_context *ctx, kt_points *points);

/* An index with each point in the slot of its number. Free it even on failure. */
bool kt_points_index(kt_context *ctx, const kt_points *points, kt_index *index);

static inline const double *kt_point(const kt_points *points, size_t point) {
    return points->coordinates + point * points->stride;
}

static inline const float *kt_sketch(const kt_points *points, size_t point) {
    return points->sketches + point * KT_SKETCH_SIZE;
}

static inline void kt_add_point(double *sum, double weight, const double *point, size_t axes) {
#pragma omp simd
    for (size_t axis = 0; axis < axes; axis++)
        sum[axis] += weight * point[axis];
}

/* The subset borrows `ids`. */
static inline kt_point_subset kt_subset_of(const kt_points *points, const uint32_t *ids,
                                           size_t count) {
    return (kt_point_subset){.coordinates = points->coordinates,
                             .sketches = points->sketches,
                             .stride = points->stride,
                             .ids = ids,
                             .count = count};
}

/* From a squared distance between points to the units of the metric. */
static inline double kt_height_of(double distance, kt_metric metric, double scale) {
    if (distance <= KT_SAME_POINT * KT_SAME_POINT)
        return 0;
    return metric == KT_EUCLIDEAN ? sqrt(distance) / scale : distance / 2;
}

#endif
