#include "corr/standard_rows.h"

#include "base/memory.h"

#include <math.h>
#include <omp.h>

enum {
    RUN_ROWS = 8 * KT_TILE_ROWS
};

/* Debian's OpenBLAS has 128 work buffers, and keeps up to 64 for its own threads. */
enum {
    MOST_BLAS_CALLERS = 60
};

typedef struct {
    double least_positive;
    size_t zeros, negatives;
} column_survey;

static void survey_block(const kt_row_blocks *blocks, column_survey *surveys) {
#pragma omp parallel for num_threads(blocks->ctx->threads) schedule(dynamic)
    for (size_t column = 0; column < blocks->array.columns; column++) {
        column_survey seen = surveys[column];
        for (size_t row = 0; row < blocks->rows; row++) {
            double value = blocks->values[column * blocks->stride + row];
            if (value > 0 && (value < seen.least_positive || seen.least_positive == 0))
                seen.least_positive = value;
            seen.zeros += value == 0;
            seen.negatives += value < 0;
        }
        surveys[column] = seen;
    }
}

/* A sink's trajectory falls to 0, which has no logarithm. Half the column's least positive value
 * keeps it below every other node without making it an outlier. */
static bool prepare_logarithms(kt_standard_rows *rows) {
    kt_context *ctx = rows->ctx;
    size_t columns = rows->blocks.array.columns, zeros = 0, negatives = 0;
    column_survey *surveys = NULL;
    bool ok = KT_NEW_ZEROED(ctx, surveys, columns) && KT_NEW(ctx, rows->log_floors, columns);
    for (size_t block = 0; ok && block < rows->blocks.count; block++)
        if ((ok = kt_row_blocks_load(&rows->blocks, block)))
            survey_block(&rows->blocks, surveys);
    double square_length = 0;
    for (size_t column = 0; ok && column < columns; column++) {
        rows->log_floors[column] = log(surveys[column].least_positive) - M_LN2;
        square_length += rows->log_floors[column] * rows->log_floors[column];
        zeros += surveys[column].zeros;
        negatives += surveys[column].negatives;
    }
    free(surveys);
    if (ok && negatives)
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "--log: %zu values of the trajectories are negative and "
                       "have no logarithm; leave the option out",
                       negatives);
    if (ok && zeros)
        kt_note(ctx,
                "--log: %zu values are 0, and count as half the least positive value of their step",
                zeros);
    if (ok)
        rows->scale = ldexp(1, -ilogb(sqrt(square_length)) - 1);
    return ok;
}

bool kt_standard_rows_open(kt_context *ctx, const kt_array *trajectories, kt_metric metric,
                           bool logarithms, kt_standard_rows *rows) {
    *rows =
        (kt_standard_rows){.ctx = ctx, .metric = metric, .dimensions = trajectories->columns + 1};
    sem_init(&rows->blas_turns, 0, MOST_BLAS_CALLERS);
    /* No value of a unit vector is above 1. */
    rows->scale = ldexp(1, -ilogb(sqrt((double)trajectories->columns)) - 1);
    bool ok = kt_row_blocks_open(ctx, trajectories, &rows->blocks) &&
              (!logarithms || prepare_logarithms(rows));
    if (metric != KT_EUCLIDEAN)
        rows->scale = 1;
    return ok;
}

void kt_standard_rows_close(kt_standard_rows *rows) {
    sem_destroy(&rows->blas_turns);
    kt_row_blocks_close(&rows->blocks);
    free(rows->log_floors);
    rows->log_floors = NULL;
}

static void fill_tile(const kt_standard_rows *rows, const uint32_t *nodes, const kt_tile *tile) {
    const kt_row_blocks *blocks = &rows->blocks;
    uint32_t at[KT_TILE_ROWS];
    for (size_t row = 0; row < KT_TILE_ROWS; row++) {
        size_t position = tile->first + kt_min(row, tile->count - 1);
        at[row] = (uint32_t)((nodes ? nodes[position] : position) - blocks->first);
    }
    bool contiguous =
        at[KT_TILE_ROWS - 1] - at[0] == KT_TILE_ROWS - 1 && tile->count == KT_TILE_ROWS;
    for (size_t column = 0; column < blocks->array.columns; column++) {
        const double *from = blocks->values + column * blocks->stride;
        double *to = tile->values + column * KT_TILE_ROWS;
        if (contiguous)
            memcpy(to, from + at[0], KT_TILE_ROWS * sizeof *to);
        for (size_t row = 0; !contiguous && row < KT_TILE_ROWS; row++)
            to[row] = from[at[row]];
        for (size_t row = 0; rows->log_floors && row < KT_TILE_ROWS; row++)
            to[row] = to[row] > 0 ? log(to[row]) : rows->log_floors[column];
        for (size_t row = 0; rows->scale != 1 && row < KT_TILE_ROWS; row++)
            to[row] *= rows->scale;
    }
    kt_kernels_of(rows->ctx)->standardize(tile->values, blocks->array.columns, rows->metric);
}

static size_t position_of(const kt_pass *pass, size_t node) {
    size_t low = 0;
    for (size_t high = pass->count; pass->nodes && low < high;) {
        size_t middle = (low + high) / 2;
        if (pass->nodes[middle] < node)
            low = middle + 1;
        else
            high = middle;
    }
    return pass->nodes ? low : kt_min(node, pass->count);
}

static void take_run(kt_standard_rows *rows, const kt_pass *pass, kt_tile *tile, size_t first,
                     size_t end) {
    if (!kt_proceed(rows->ctx))
        return;
    memset(tile->sums, 0, pass->total_count * sizeof *tile->sums);
    for (tile->first = first; tile->first < end; tile->first += KT_TILE_ROWS) {
        tile->count = kt_min(KT_TILE_ROWS, end - tile->first);
        fill_tile(rows, pass->nodes, tile);
        while (sem_wait(&rows->blas_turns)) /* a signal has cut the wait short */
            ;
        pass->on_tile(pass->user, tile);
        sem_post(&rows->blas_turns);
    }
    kt_stage_progress(rows->ctx,
                      pass->from + (pass->to - pass->from) * (double)end / (double)pass->count);
}

/* Runs are cut within a chunk, since how many chunks make a block depends on the threads. */
static void take_chunk(kt_standard_rows *rows, const kt_pass *pass, size_t first, size_t end) {
    kt_context *ctx = rows->ctx;
#pragma omp parallel num_threads(ctx->threads)
    {
        omp_set_num_threads(1);
        kt_tile tile = {0};
        bool ready = KT_NEW(ctx, tile.values, rows->dimensions * KT_TILE_ROWS) &&
                     KT_NEW(ctx, tile.scratch, rows->dimensions * KT_TILE_ROWS) &&
                     KT_NEW(ctx, tile.sums, pass->total_count);
#pragma omp for ordered schedule(dynamic)
        for (size_t run = first; run < end; run += RUN_ROWS) {
            if (ready)
                take_run(rows, pass, &tile, run, kt_min(end, run + RUN_ROWS));
            if (pass->total_count && ready && ctx->status == KT_OK) {
#pragma omp ordered
                for (size_t i = 0; i < pass->total_count; i++)
                    pass->totals[i] += tile.sums[i];
            }
        }
        free(tile.values);
        free(tile.scratch);
        free(tile.sums);
    }
}

bool kt_standard_rows_pass(kt_standard_rows *rows, const kt_pass *pass) {
    const kt_array *array = &rows->blocks.array;
    for (size_t node = 0; node < array->rows; node += array->chunk_rows) {
        size_t first = position_of(pass, node), end = position_of(pass, node + array->chunk_rows);
        if (first == end)
            continue;
        if (!kt_row_blocks_load(&rows->blocks, kt_block_of_row(&rows->blocks, node)))
            return false;
        take_chunk(rows, pass, first, end);
    }
    return kt_proceed(rows->ctx);
}
