/* The inner loops, as a table of functions. The files in simd/ are compiled once for each
 * instruction set, and the best set that the CPU has is chosen at run time.
 *
 * Results do not depend on the set. The kernels whose values reach a result give the same bits on
 * all. The others only compute bounds, whose margins cover any order of rounding. */
#ifndef KT_SEARCH_KERNELS_H
#define KT_SEARCH_KERNELS_H

#include <kt/cluster.h>

#include "base/parallel.h"
#include "search/sketch.h"

enum {
    KT_BATCH_ROWS = 128, /* trajectories standardised together; 100 columns of them fit in L2 */
    KT_MOST_PACKED = 16, /* points in a kt_packed_points: the floats in the widest vector */
    /* The leading axes, which are all that the k-d tree knows: the doubles in the widest vector.
     * Points are padded with zeros to a multiple of this. */
    KT_LEAD_AXES = 8
};

/* A trajectory is flat, that is constant but for rounding, if its range is at most this share of
 * its largest magnitude.
 *
 * This is a definition and no bound. It is 9,000 u, where u = 2⁻⁵³. A value that sums k terms of
 * one sign is off by at most k u, and typically by √k u. So a step's rounding is sure to stay below
 * it for degrees up to a few thousand, and in practice does for any degree. A range just above it
 * still has 4 digits, since standardising adds only errors relative to the range. */
#define KT_FLAT_RANGE 1e-12

typedef struct kt_index kt_index;
typedef struct kt_query kt_query;
typedef struct kt_tile kt_tile;

/* Some of the points of a kt_points, which owns the first two arrays. */
typedef struct {
    const double *coordinates; /* of all points, `stride` apart */
    const float *sketches;     /* of all points */
    size_t stride;
    const uint32_t *ids; /* the `count` points that are meant */
    size_t count;
} kt_point_subset;

/* From 1 to KT_MOST_PACKED points with their sketches transposed, a point to a vector lane, so that
 * all are compared with another point at once. */
typedef struct {
    _Alignas(64) float sketches[KT_SKETCH_SIZE][KT_MOST_PACKED]; /* spare lanes repeat a point */
    kt_point_subset points;
    double error; /* kt_sketch_error of the point farthest from 0 */
} kt_packed_points;

typedef struct {
    double least, most;
} kt_range;

/* Every distance here is squared, but for a radius. */
typedef struct kt_kernels {
    const char *name; /* of the instruction set */

    /* Standardises batch[column][row] in place, so that the metric becomes the distance between
     * rows. It writes one more column after `columns`: 1 in a flat row, whose other values become
     * 0, and 0 in any other. */
    void (*standardize)(double *batch, size_t columns, kt_metric metric);
    /* Two independent hashes of each row, with its values rounded to multiples of `quantum`. No
     * value may be above 2⁵¹ quanta in magnitude. */
    void (*fingerprint)(const double *batch, size_t columns, double quantum, uint64_t *first,
                        uint64_t *second);

    /* The distance that results rest on. Its relative error is at most (stride / 8 + 5) 2⁻⁵³. */
    double (*distance)(const double *a, const double *b, size_t stride);
    /* For bounds only: each point's radius from the centre `own`, and its distance to `other`. */
    void (*center_distances)(kt_point_subset points, const double *own, const double *other,
                             double *radii, double *to_other);
    /* The same from the sketches. The centres' coordinates must be floats on a sketch's axes, and 0
     * on the rest. Returns the longest of the points' remainders. */
    double (*sketch_center_distances)(kt_point_subset points, const double *own,
                                      const double *other, double *radii, double *to_other);
    /* The largest a[i] + weight × b[i], or 0 if that is larger. */
    double (*largest_sum)(const double *a, const double *b, double weight, size_t count);
    /* The least i from `first` on at which that sum is `least` or more, or else `count`. */
    size_t (*find_sum)(const double *a, const double *b, double weight, size_t first, size_t count,
                       double least);

    void (*pack)(kt_packed_points *packed, kt_point_subset points);
    /* Whether some packed point is surely more than `distance` from a place, judged by the leading
     * axes alone. The place's coordinates on those are rounded to floats. */
    bool (*any_farther)(const kt_packed_points *packed, const float *place, double distance);
    /* Bounds from the sketches on the largest distance from a packed point to one of `points`. Both
     * may be infinite if that distance is surely above `enough`. */
    kt_range (*bound_farthest)(const kt_packed_points *packed, kt_point_subset points,
                               double enough);
    /* That distance exactly, or `known` if that is larger. It may stop at any above `enough`. */
    double (*farthest)(const kt_packed_points *packed, kt_point_subset points, double known,
                       double enough);

    /* Visits the slots within the query's reach. False if its budget ran out first. */
    bool (*search_kd_tree)(const kt_index *index, kt_query *query);

    /* See search/tiles.h. */
    void (*set_tile_columns)(kt_tile *tile, size_t count);
    void (*compare_tile)(kt_tile *tile, size_t count, double limit);
    double (*farthest_in_tile)(const kt_tile *tile, kt_slice rows, kt_slice columns, double known);
} kt_kernels;

static inline size_t kt_stride_of(size_t axes) {
    return kt_ceil_div(axes, KT_LEAD_AXES) * KT_LEAD_AXES;
}

/* The sets that this CPU can run, best first; NULL past the last. */
const kt_kernels *kt_kernels_available(size_t rank);

static inline const kt_kernels *kt_kernels_of(const kt_context *ctx) {
    return kt_kernels_available(ctx->kernel_rank);
}

#endif
