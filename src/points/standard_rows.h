/* Streams the trajectories from the store, as batches of standardised rows. points/points.h says
 * what standardising does for each metric. */
#ifndef KT_POINTS_STANDARD_ROWS_H
#define KT_POINTS_STANDARD_ROWS_H

#include "points/transform.h"
#include "search/kernels.h"

typedef struct {
    kt_context *ctx;
    kt_row_blocks blocks; /* during a callback, the block that holds the batch's raw rows */
    kt_metric metric;
    /* The columns, and one more. A flat row is 1 on that and 0 on the rest, which puts it at
     * 1 − r = 1 from every row that is not flat. */
    size_t dimensions;
    kt_transformer transformer;
    double scale; /* a power of two that brings Euclidean rows into the unit ball; else 1 */
} kt_standard_rows;

/* Up to KT_BATCH_ROWS standardised rows. The callback may overwrite all three arrays. */
typedef struct {
    double *values;  /* [dimension][KT_BATCH_ROWS]; rows past `count` repeat the last */
    size_t first;    /* the position of its first row among those of the pass */
    size_t count;    /* of rows */
    double *scratch; /* as large as the values */
    double *sums;    /* `total_count` of them, to which the callback adds the batch's share */
} kt_batch;

typedef struct {
    /* Runs in parallel, and in no set order. It may call BLAS. */
    void (*on_batch)(void *user, const kt_batch *batch);
    void *user;
    const uint32_t *nodes; /* whose rows are wanted, ascending; NULL for the first `count` */
    size_t count;
    /* If set, the batches are copied from here, one after another, and the store is not read. */
    const double *held;
    const kt_slice *share; /* if set, only these positions are passed; see kt_pass_bounds */
    double *totals; /* gain the batches' sums, in an order that does not depend on the threads */
    size_t total_count;
    double from, to; /* the stage's progress at the pass's start and end */
} kt_pass;

/* It fails as kt_transformer_create does. Close the rows even on
 * failure. */
bool kt_standard_rows_open(kt_context *ctx, const kt_array *trajectories, kt_metric metric,
                           kt_transform transform, kt_standard_rows *rows);
void kt_standard_rows_close(kt_standard_rows *rows);

bool kt_standard_rows_pass(kt_standard_rows *rows, const kt_pass *pass);

/* Divides a pass among the ranks, so that its batches stay as they are: rank r has the positions
 * from bounds[r] up to bounds[r + 1]. */
void kt_pass_bounds(const kt_standard_rows *rows, const kt_pass *pass, uint64_t *bounds);

static inline size_t kt_values_in_a_batch(const kt_standard_rows *rows) {
    return rows->dimensions * KT_BATCH_ROWS;
}

#endif
