#include "points/standard_rows.h"

#include "base/blas.h"
#include "base/memory.h"
#include "base/pipeline.h"
#include "base/progress.h"
#include "base/team.h"

#include <math.h>
#include <omp.h>
#include <string.h>

enum {
    /* The rows in an item of the pipeline. Its batches share one array of sums, which is added to
     * the totals by one thread at a time. So this also fixes how the sums are rounded. */
    ITEM_ROWS = 8 * KT_BATCH_ROWS
};

static double scale_into_unit_ball(const kt_standard_rows *rows) {
    double square_length = 0;
    for (size_t column = 0; column < rows->blocks.array.columns; column++) {
        double largest = kt_largest_transformed(&rows->transformer, column);
        square_length += largest * largest;
    }
    return square_length > 0 ? ldexp(1, -ilogb(sqrt(square_length)) - 1) : 1;
}

bool kt_standard_rows_open(kt_context *ctx, const kt_array *trajectories, kt_metric metric,
                           kt_transform transform, kt_standard_rows *rows) {
    *rows = (kt_standard_rows){
        .ctx = ctx, .metric = metric, .dimensions = trajectories->columns + 1, .scale = 1};
    KT_TRY(kt_blas_reserve(ctx));
    KT_TRY(kt_row_blocks_open(ctx, trajectories, &rows->blocks));
    KT_TRY(kt_transformer_create(transform, &rows->blocks, &rows->transformer));
    if (metric == KT_EUCLIDEAN)
        rows->scale = scale_into_unit_ball(rows);
    return true;
}

void kt_standard_rows_close(kt_standard_rows *rows) {
    kt_row_blocks_close(&rows->blocks);
    kt_transformer_free(&rows->transformer);
}

/* Copies the batch's rows from the block that is loaded, and standardises them. */
static void fill_batch(const kt_standard_rows *rows, const uint32_t *nodes, const kt_batch *batch) {
    const kt_row_blocks *blocks = &rows->blocks;
    uint32_t in_block[KT_BATCH_ROWS];
    for (size_t row = 0; row < KT_BATCH_ROWS; row++) {
        size_t position = batch->first + kt_min(row, batch->count - 1);
        size_t node = nodes ? nodes[position] : position;
        assert(node >= blocks->first && node < blocks->first + blocks->rows);
        in_block[row] = (uint32_t)(node - blocks->first);
    }
    bool contiguous = batch->count == KT_BATCH_ROWS &&
                      in_block[KT_BATCH_ROWS - 1] - in_block[0] == KT_BATCH_ROWS - 1;
    for (size_t column = 0; column < blocks->array.columns; column++) {
        const double *from = blocks->values + column * blocks->stride;
        double *to = batch->values + column * KT_BATCH_ROWS;
        if (contiguous)
            memcpy(to, from + in_block[0], KT_BATCH_ROWS * sizeof *to);
        else
            for (size_t row = 0; row < KT_BATCH_ROWS; row++)
                to[row] = from[in_block[row]];
        kt_transform_values(&rows->transformer, column, to, KT_BATCH_ROWS);
        if (rows->scale != 1)
            for (size_t row = 0; row < KT_BATCH_ROWS; row++)
                to[row] *= rows->scale;
    }
    kt_kernels_of(rows->ctx)->standardize(batch->values, blocks->array.columns, rows->metric);
}

/* How many of the pass's nodes are below `node`. */
static size_t position_of(const kt_pass *pass, size_t node) {
    if (!pass->nodes)
        return kt_min(node, pass->count);
    size_t low = 0, high = pass->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (pass->nodes[middle] < node)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

typedef struct {
    kt_standard_rows *rows;
    const kt_pass *pass;
    kt_slice share;    /* the positions that this rank passes */
    size_t first, end; /* the positions in the pass of the chunk under way */
    double *buffers;   /* for each thread, a batch's values and then its scratch */
    double *sums;      /* for each of the pipeline's slots, an item's sums */
    size_t slots;
} pass_state;

static double *sums_of(const pass_state *s, size_t item) {
    return s->sums + item % s->slots * s->pass->total_count;
}

static void make_item(void *user, size_t item) {
    const pass_state *s = user;
    const kt_pass *pass = s->pass;
    size_t size = kt_values_in_a_batch(s->rows);
    double *buffer = s->buffers + (size_t)omp_get_thread_num() * 2 * size;
    kt_batch batch = {.values = buffer, .scratch = buffer + size, .sums = sums_of(s, item)};
    memset(batch.sums, 0, pass->total_count * sizeof *batch.sums);
    size_t first = s->first + item * ITEM_ROWS, end = kt_min(s->end, first + ITEM_ROWS);
    for (batch.first = first; batch.first < end; batch.first += KT_BATCH_ROWS) {
        batch.count = kt_min(KT_BATCH_ROWS, end - batch.first);
        if (pass->held)
            memcpy(buffer, pass->held + batch.first / KT_BATCH_ROWS * size, size * sizeof *buffer);
        else
            fill_batch(s->rows, pass->nodes, &batch);
        kt_blas_enter();
        pass->on_batch(pass->user, &batch);
        kt_blas_leave();
    }
    double done = (double)(end - s->share.first) / (double)(s->share.end - s->share.first);
    kt_stage_progress(s->rows->ctx, pass->from + (pass->to - pass->from) * done);
}

static void add_to_totals(void *user, size_t item) {
    const pass_state *s = user;
    const double *sums = sums_of(s, item);
    for (size_t i = 0; i < s->pass->total_count; i++)
        s->pass->totals[i] += sums[i];
}

static bool run_items(pass_state *s) {
    kt_pipeline pipeline = {.user = s,
                            .items = kt_ceil_div(s->end - s->first, ITEM_ROWS),
                            .slots = s->slots,
                            .make = make_item,
                            .take = add_to_totals};
    return kt_pipeline_run(s->rows->ctx, &pipeline);
}

/* Items are cut from a chunk of the store and not from a block, since the size of a block depends
 * on the threads, and the totals must not. */
static bool pass_over_chunk(pass_state *s, size_t first_node) {
    kt_row_blocks *blocks = &s->rows->blocks;
    s->first = kt_max(s->share.first, position_of(s->pass, first_node));
    s->end = kt_min(s->share.end, position_of(s->pass, first_node + blocks->array.chunk_rows));
    if (s->first >= s->end)
        return true;
    KT_TRY(kt_row_blocks_load(blocks, kt_block_of_row(blocks, first_node)));
    return run_items(s);
}

static bool pass_over_chunks(pass_state *s) {
    kt_context *ctx = s->rows->ctx;
    size_t buffer_values = (size_t)ctx->threads * 2 * kt_values_in_a_batch(s->rows);
    double slot_bytes = (double)(s->pass->total_count * sizeof(double));
    s->slots = kt_pipeline_slots(ctx, slot_bytes);
    double bytes = (double)(buffer_values * sizeof(double)) + (double)s->slots * slot_bytes;
    KT_TRY(kt_require_memory(ctx, bytes, "standardising"));
    KT_TRY(KT_NEW(ctx, s->buffers, buffer_values));
    KT_TRY(KT_NEW(ctx, s->sums, s->slots * s->pass->total_count));
    if (s->pass->held) {
        s->end = s->pass->count;
        return run_items(s);
    }
    const kt_array *array = &s->rows->blocks.array;
    for (size_t node = 0; node < array->rows; node += array->chunk_rows)
        KT_TRY(pass_over_chunk(s, node));
    return kt_proceed(ctx);
}

bool kt_standard_rows_pass(kt_standard_rows *rows, const kt_pass *pass) {
    pass_state s = {.rows = rows, .pass = pass};
    s.share = pass->share ? *pass->share : (kt_slice){.end = pass->count};
    bool ok = pass_over_chunks(&s);
    free(s.buffers);
    free(s.sums);
    return ok;
}

void kt_pass_bounds(const kt_standard_rows *rows, const kt_pass *pass, uint64_t *bounds) {
    size_t ranks = kt_ranks(rows->ctx), chunk_rows = rows->blocks.array.chunk_rows;
    for (size_t rank = 0; rank < ranks; rank++) {
        size_t even = pass->count * rank / ranks;
        size_t node = pass->nodes ? pass->nodes[even] : even;
        size_t chunk_start = position_of(pass, node - node % chunk_rows);
        bounds[rank] = even - (even - chunk_start) % KT_BATCH_ROWS;
    }
    bounds[ranks] = pass->count;
}
