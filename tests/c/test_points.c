/* Points made from rows whose true number of dimensions is known. */
#include "support.h"

#include "base/hash.h"
#include "points/standardize.h"
#include "store/array.h"
#include "store/memory_store.h"

#include <math.h>
#include <stdlib.h>

SUITE(points);

enum {
    ROWS = 30000,
    COLUMNS = 64,
    WIDE_AXES = 6,
    THIN_AXES = 4,
    ROWS_PER_OUTLIER = 10000
};

/* A cloud of WIDE_AXES dimensions, which a few rows leave by about `thin` in THIN_AXES more. */
static double *cloud(double thin) {
    double directions[WIDE_AXES + THIN_AXES][COLUMNS];
    double *values = calloc((size_t)ROWS * COLUMNS, sizeof *values); /* [column][row] */
    uint64_t state = 7;
    for (size_t axis = 0; axis < WIDE_AXES + THIN_AXES; axis++)
        for (size_t column = 0; column < COLUMNS; column++)
            directions[axis][column] = (kt_random_unit(&state) - 0.5) / 2;
    for (size_t row = 0; row < ROWS; row++) {
        size_t axes = row % ROWS_PER_OUTLIER == 0 ? WIDE_AXES + THIN_AXES : WIDE_AXES;
        for (size_t axis = 0; axis < axes; axis++) {
            double along = (kt_random_unit(&state) - 0.5) * (axis < WIDE_AXES ? 1 : thin);
            for (size_t column = 0; column < COLUMNS; column++)
                values[column * ROWS + row] += along * directions[axis][column];
        }
    }
    return values;
}

static kt_points points_of(kt_context *ctx, const double *values, kt_metric metric) {
    kt_store *store = kt_memory_store_create(ctx);
    kt_array array = kt_trajectory_array(store, ROWS, COLUMNS);
    kt_chunks chunks;
    cr_assert(kt_array_make_room(ctx, &array));
    cr_assert(kt_chunks_open(ctx, &array, &chunks));
    for (size_t column = 0; column < COLUMNS; column++)
        cr_assert(kt_chunk_write(&chunks, 0, column, values + column * ROWS));
    kt_chunks_close(&chunks);
    kt_points points;
    cr_assert(kt_points_create(ctx, &array, metric, KT_NO_TRANSFORM, &points));
    kt_store_release(store);
    return points;
}

static long double length_of(const double *values, size_t row) {
    long double sum = 0;
    for (size_t column = 0; column < COLUMNS; column++)
        sum += (long double)values[column * ROWS + row] * values[column * ROWS + row];
    return sqrtl(sum);
}

static double true_height(const double *values, size_t a, size_t b, kt_metric metric) {
    long double sum = 0, lengths[2] = {1, 1};
    if (metric == KT_COSINE) {
        lengths[0] = length_of(values, a);
        lengths[1] = length_of(values, b);
    }
    for (const double *column = values; column < values + (size_t)ROWS * COLUMNS; column += ROWS)
        sum += powl(column[a] / lengths[0] - column[b] / lengths[1], 2);
    return (double)(metric == KT_COSINE ? sum / 2 : sqrtl(sum));
}

static void check_cloud(double thin, kt_metric metric) {
    double *values = cloud(thin);
    kt_context *ctx = context_with(2), *other = context_with(5);
    kt_points points = points_of(ctx, values, metric), again = points_of(other, values, metric);
    cr_assert_gt(points.axes, WIDE_AXES);
    cr_assert_leq(points.stride, 16);
    cr_assert_eq(again.stride, points.stride);
    cr_assert_arr_eq(again.coordinates, points.coordinates, ROWS * points.stride * sizeof(double));
    double worst = 0; /* over each outlier and as many other rows, against a sample of all */
    for (size_t a = 0; a < ROWS; a += ROWS_PER_OUTLIER / 2)
        for (size_t b = 0; b < ROWS; b += 100) {
            double distance =
                kt_kernels_of(ctx)->distance(kt_point(&points, points.point_of[a]),
                                             kt_point(&points, points.point_of[b]), points.stride);
            worst = fmax(worst, fabs(kt_height_of(distance, metric, points.scale) -
                                     true_height(values, a, b, metric)));
        }
    cr_assert_lt(worst, 2e-14);
    kt_points_free(&points);
    kt_points_free(&again);
    kt_context_free(ctx);
    kt_context_free(other);
    free(values);
}

Test(points, axes_below_the_rounding_of_the_moments_are_found) {
    check_cloud(6e-7, KT_COSINE);
    check_cloud(1e-10, KT_EUCLIDEAN);
}
