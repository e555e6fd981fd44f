#include "points/standardize.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/progress.h"
#include "base/team.h"
#include "points/duplicates.h"
#include "points/fit.h"
#include "search/spatial_order.h"

#include <math.h>

/* The last axes are dropped if no row has more than this length on all of them together.
 *
 * Two rows then differ by at most 2e-7 on those axes, at right angles to the rest. So their squared
 * distance falls by at most 4e-14, and 1 − r by 2e-14. That bounds this step alone: KT_SAME_POINT
 * can move 1 − r by more. */
static const double DROPPED_LENGTH = 1e-7;
/* A Euclidean height is a length and no square, so it can fall by the whole 2e-13 / scale. */
static const double DROPPED_EUCLIDEAN_LENGTH = 1e-13;

/* Rows are rotated before their duplicates are known if at least this share seem to be distinct. */
static const double LEAST_DISTINCT_SHARE = 0.6;

typedef struct {
    kt_context *ctx;
    kt_points *points;
    double dropped_length;
    kt_standard_rows rows;
    kt_row_sample sample;
    kt_axes axes;
    kt_duplicates duplicates;
    uint32_t
        *distinct;    /* the first node of each group of duplicates, ascending; NULL until known */
    uint64_t *bounds; /* of the ranks' shares of the latest pass */
    double progress;  /* at the end of that pass */

    /* A pass that rotates goes over the distinct rows if they are known, and otherwise over all. It
     * leaves them in the points' coordinates, in its own order. */
    bool rotates;
    size_t rotated;
    bool *is_misfit; /* in the same order: whether a row has too much beyond the stride */
    _Atomic double axes_needed;
    atomic_size_t flat_nodes;

    double *strip;        /* KT_LEAD_AXES coordinates for each point */
    uint32_t *rows_taken; /* by point: its place among the rotated rows */
} builder;

/* A pass. */

static size_t count_flat(const kt_batch *batch, size_t dimensions) {
    const double *is_flat = batch->values + (dimensions - 1) * KT_BATCH_ROWS;
    size_t count = 0;
    for (size_t row = 0; row < batch->count; row++)
        if (is_flat[row] != 0)
            count++;
    return count;
}

/* Some builds of BLAS miscompute on CPUs that are newer than they are. A NaN fails too. */
static void check_rotation(kt_context *ctx, double square_before, double square_after) {
    if (!(fabs(square_after - square_before) <= KT_ROTATION_TOLERANCE))
        kt_set_error(ctx, KT_ERROR_LIBRARY,
                     "a rotation by BLAS changed a length: either a trajectory is not finite or "
                     "this OpenBLAS is wrong on this CPU; try OPENBLAS_CORETYPE=Haswell");
}

static void rotate_batch(builder *b, const kt_batch *batch) {
    size_t dimensions = b->rows.dimensions, stride = b->points->stride;
    size_t axes = kt_min(dimensions, stride);
    double before[KT_BATCH_ROWS] = {0}, after[KT_BATCH_ROWS] = {0}; /* squared lengths */
    kt_axes_rotate(&b->axes, batch, axes);
    kt_add_squares(batch->values, dimensions, before);
    if (axes < dimensions) {
        kt_axes_subtract(&b->axes, batch, axes);
        kt_add_squares(batch->values, dimensions, after);
    }
    for (size_t row = 0; row < batch->count; row++)
        b->is_misfit[batch->first + row] = after[row] > b->dropped_length * b->dropped_length;
    size_t needed = kt_axes_needed(batch, axes, b->dropped_length, after);
    kt_raise_atomically(&b->axes_needed, (double)needed);
    for (size_t row = 0; row < batch->count; row++) {
        check_rotation(b->ctx, before[row], after[row]);
        double *point = b->points->coordinates + (batch->first + row) * stride;
        for (size_t axis = 0; axis < stride; axis++)
            point[axis] = axis < axes ? batch->scratch[axis * KT_BATCH_ROWS + row] : 0;
    }
}

static void take_batch(void *user, const kt_batch *batch) {
    builder *b = user;
    if (!b->distinct) {
        kt_duplicates_add_batch(&b->duplicates, batch, b->rows.dimensions);
        b->flat_nodes += count_flat(batch, b->rows.dimensions);
    }
    if (b->rotates) /* last, since it moves the rows */
        rotate_batch(b, batch);
}

static size_t rows_to_pass(const builder *b) {
    return b->distinct ? b->points->count : b->points->nodes;
}

static bool pass_over_own_share(builder *b) {
    kt_pass pass = {.on_batch = take_batch,
                    .user = b,
                    .nodes = b->distinct,
                    .count = rows_to_pass(b),
                    .from = b->progress};
    b->progress += (1 - b->progress) * (b->rotates ? 0.8 : 0.4);
    pass.to = b->progress;
    kt_pass_bounds(&b->rows, &pass, b->bounds);
    kt_slice share = {b->bounds[kt_rank(b->ctx)], b->bounds[kt_rank(b->ctx) + 1]};
    pass.share = &share;
    return kt_standard_rows_pass(&b->rows, &pass);
}

/* After the pass that has taken the fingerprints. */
static bool group_duplicates(builder *b) {
    uint64_t flat_nodes = b->flat_nodes;
    KT_TRY(kt_combine(b->ctx, &flat_nodes, 1, KT_SUM_64));
    b->points->flat_nodes = flat_nodes;
    KT_TRY(kt_duplicates_share(&b->duplicates, b->bounds));
    KT_TRY(kt_duplicates_group(&b->duplicates, &b->distinct));
    b->points->count = b->duplicates.group_count;
    return true;
}

/* Rotating until all rows fit. */

static bool rotate_rows(builder *b) {
    kt_points *points = b->points;
    b->rotates = true;
    b->rotated = rows_to_pass(b);
    b->axes_needed = 0;
    free(points->coordinates);
    points->coordinates = NULL;
    size_t values = b->rotated * points->stride;
    KT_TRY(
        kt_require_memory(b->ctx, (double)(values * sizeof(double)), "holding the trajectories"));
    KT_TRY(KT_NEW(b->ctx, points->coordinates, values));
    KT_TRY(pass_over_own_share(b));
    return kt_share(b->ctx, b->is_misfit, sizeof *b->is_misfit, b->bounds);
}

/* The place among the rotated rows of the i-th distinct one. */
static size_t rotated_row(const builder *b, size_t i) {
    return b->rotated == b->points->count ? i : b->distinct[i];
}

/* `*all_fit` says whether there were none. */
static bool add_misfits_to_sample(builder *b, bool *all_fit) {
    uint32_t *misfits;
    KT_TRY(KT_NEW(b->ctx, misfits, b->points->count));
    size_t count = 0;
    for (size_t i = 0; i < b->points->count; i++)
        if (b->is_misfit[rotated_row(b, i)])
            misfits[count++] = b->distinct[i];
    *all_fit = count == 0;
    bool ok = *all_fit || kt_row_sample_extend(&b->sample, misfits, count);
    free(misfits);
    return ok;
}

/* A try that fails too is followed by ones with ever more axes to spare, so they soon end. */
static bool rotate_until_all_fit(builder *b) {
    bool all_fit = false;
    for (size_t tries = 0; !all_fit; tries++) {
        size_t needed, spare = tries < 2 ? 0 : (size_t)1 << 2 * (tries - 1);
        kt_axes_free(&b->axes);
        KT_TRY(kt_fit_axes(&b->sample, b->dropped_length, &b->axes, &needed));
        kt_row_sample_drop_rows(&b->sample);
        b->points->stride = kt_stride_of(kt_min(needed + spare, b->rows.dimensions));
        KT_TRY(rotate_rows(b));
        if (!b->distinct)
            KT_TRY(group_duplicates(b));
        KT_TRY(add_misfits_to_sample(b, &all_fit));
    }
    return true;
}

/* Putting them in order. */

/* Moves the rows to their points' places a strip of axes at a time, since a second copy of them
 * might not fit. The axes that no row needs become 0. */
static void move_rows_to_points(const builder *b) {
    const kt_points *points = b->points;
    const size_t lookahead = 16;
#pragma omp parallel num_threads(b->ctx->threads)
    for (size_t first = 0; first < points->stride; first += KT_LEAD_AXES) {
        double *coordinates = points->coordinates + first;
#pragma omp for schedule(dynamic, kt_grain(b->ctx, points->count))
        for (size_t point = 0; point < points->count; point++) {
            size_t ahead = b->rows_taken[kt_min(point + lookahead, points->count - 1)];
            __builtin_prefetch(coordinates + ahead * points->stride);
            memcpy(b->strip + point * KT_LEAD_AXES,
                   coordinates + b->rows_taken[point] * points->stride,
                   KT_LEAD_AXES * sizeof *b->strip);
        }
#pragma omp for schedule(dynamic, kt_grain(b->ctx, points->count))
        for (size_t point = 0; point < points->count; point++)
            for (size_t axis = 0; axis < KT_LEAD_AXES; axis++)
                coordinates[point * points->stride + axis] =
                    first + axis < points->axes ? b->strip[point * KT_LEAD_AXES + axis] : 0;
    }
}

static bool find_order(builder *b) {
    kt_context *ctx = b->ctx;
    kt_points *points = b->points;
    uint32_t *rows = points->first_nodes; /* borrowed until it is filled */
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, points->count))
    for (size_t i = 0; i < points->count; i++) {
        rows[i] = (uint32_t)rotated_row(b, i);
        memcpy(b->strip + i * KT_LEAD_AXES, kt_point(points, rows[i]),
               KT_LEAD_AXES * sizeof *b->strip);
    }
    KT_TRY(kt_spatial_order(ctx, b->strip, rows, points->count, b->rows_taken));
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, points->count))
    for (size_t point = 0; point < points->count; point++) {
        uint32_t row = b->rows_taken[point];
        uint32_t node = b->rotated == points->count ? b->distinct[row] : row;
        points->first_nodes[point] = node;
        points->point_of[node] = (uint32_t)point;
    }
    kt_duplicates_copy_from_first(&b->duplicates, points->point_of);
    return true;
}

static bool place_points(builder *b) {
    kt_context *ctx = b->ctx;
    kt_points *points = b->points;
    size_t row_bytes = points->stride * sizeof(double);
    double needed = b->axes_needed;
    KT_TRY(kt_combine(ctx, &needed, 1, KT_MAX_REAL));
    points->axes = kt_max((size_t)needed, points->stride - KT_LEAD_AXES + 1);
    KT_TRY(kt_share(ctx, points->coordinates, row_bytes, b->bounds));

    /* A point has 64 bytes in `strip`, 32 in kt_spatial_order and 8 in two lists. */
    double bytes = 104 * (double)points->count + sizeof *points->point_of * (double)points->nodes;
    KT_TRY(kt_require_memory(ctx, bytes, "ordering the trajectories"));
    KT_TRY(KT_NEW(ctx, b->strip, points->count * KT_LEAD_AXES));
    KT_TRY(KT_NEW(ctx, b->rows_taken, points->count));
    KT_TRY(KT_NEW(ctx, points->first_nodes, points->count));
    KT_TRY(KT_NEW(ctx, points->point_of, points->nodes));
    KT_TRY(find_order(b));
    move_rows_to_points(b);
    kt_give_back(points->coordinates + points->count * points->stride,
                 (b->rotated - points->count) * row_bytes);
    return true;
}

static void free_what_read_them(builder *b) {
    kt_row_sample_free(&b->sample);
    kt_standard_rows_close(&b->rows);
}

static bool build(builder *b, const kt_array *trajectories, kt_metric metric,
                  kt_transform transform) {
    size_t nodes = b->points->nodes;
    KT_TRY(kt_standard_rows_open(b->ctx, trajectories, metric, transform, &b->rows));
    b->points->scale = b->rows.scale;
    KT_TRY(KT_NEW(b->ctx, b->bounds, kt_ranks(b->ctx) + 1));
    KT_TRY(kt_row_sample_draw(&b->sample, NULL, nodes));
    double distinct;
    KT_TRY(kt_row_sample_estimate_distinct(&b->sample, &distinct));

    KT_TRY(kt_duplicates_create(b->ctx, nodes, &b->duplicates));
    KT_TRY(KT_NEW(b->ctx, b->is_misfit, nodes));
    if (distinct < LEAST_DISTINCT_SHARE * (double)nodes) {
        KT_TRY(pass_over_own_share(b));
        KT_TRY(group_duplicates(b));
        KT_TRY(kt_row_sample_draw(&b->sample, b->distinct, b->points->count));
    }
    KT_TRY(rotate_until_all_fit(b));
    free_what_read_them(b);
    return place_points(b);
}

bool kt_points_create(kt_context *ctx, const kt_array *trajectories, kt_metric metric,
                      kt_transform transform, kt_points *points) {
    *points = (kt_points){.nodes = trajectories->rows};
    builder b = {.ctx = ctx, .points = points, .sample = {.rows = &b.rows}};
    b.dropped_length = metric == KT_EUCLIDEAN ? DROPPED_EUCLIDEAN_LENGTH : DROPPED_LENGTH;
    kt_stage_begin(ctx, "standardising");
    bool ok = build(&b, trajectories, metric, transform);
    free_what_read_them(&b);
    kt_axes_free(&b.axes);
    kt_duplicates_free(&b.duplicates);
    free(b.distinct);
    free(b.bounds);
    free(b.is_misfit);
    free(b.strip);
    free(b.rows_taken);
    kt_memory_trim();
    kt_stage_end(ctx);
    return ok;
}
