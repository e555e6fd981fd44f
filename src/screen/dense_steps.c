#include "screen/dense_steps.h"

#include "base/memory.h"

enum {
    ROWS_IN_CACHE = 256,
    ENTRIES_AHEAD = 32, /* how early a row of X is asked for; enough to hide the memory's delay */
    VALUES_A_LINE = KT_CACHE_LINE / sizeof(double)
};

typedef struct {
    kt_batch *batch;
    size_t nodes;
    kt_slice parked[KT_WIDEST_BATCH]; /* by lane: its entries, which are in order of row */
} stepper;

/* Returns the most steps that any has left. */
static size_t assign_columns(kt_batch *batch) {
    size_t most = 0;
    batch->columns = 0;
    for (size_t lane = 0; lane < kt_batch_lanes(batch); lane++) {
        if (batch->steps_left[lane])
            batch->column_of[lane] = batch->columns++;
        most = kt_max(most, batch->steps_left[lane]);
    }
    /* Columns of zeros fill up the last cache line, so that a row lies in as few lines as it can.
     */
    size_t lines = kt_ceil_div(batch->columns, VALUES_A_LINE);
    batch->columns = kt_min(lines * VALUES_A_LINE, batch->plan->width);
    return most;
}

static void find_parked(stepper *s) {
    const kt_entries *parked = &s->batch->parked;
    for (size_t i = 0; i < parked->count; i++) {
        kt_slice *own = &s->parked[parked->lanes[i]];
        if (own->end == 0)
            own->first = i;
        assert(own->first == i || (own->end == i && parked->rows[i - 1] < parked->rows[i]));
        own->end = i + 1;
    }
}

/* Sets these rows to the parked frontiers. `rest` is by lane, and loses the entries that are used.
 */
static void fill_rows(const kt_batch *batch, kt_slice rows, kt_slice *rest, double *values) {
    const kt_entries *parked = &batch->parked;
    size_t columns = batch->columns;
    memset(values + rows.first * columns, 0, (rows.end - rows.first) * columns * sizeof *values);
    for (size_t lane = 0; lane < kt_batch_lanes(batch); lane++) {
        size_t i = rest[lane].first;
        for (; i < rest[lane].end && parked->rows[i] < rows.end; i++)
            values[parked->rows[i] * columns + batch->column_of[lane]] = parked->values[i];
        rest[lane].first = i;
    }
}

/* y += Wᵀ x, in these rows. */
static void multiply_rows(const kt_rows *backward, kt_slice rows, size_t columns,
                          const double *restrict x, double *restrict y) {
    size_t last_entry = backward->starts[backward->count] - 1;
    for (size_t row = rows.first; row < rows.end; row++) {
        double *sums = y + row * columns;
        for (size_t i = backward->starts[row]; i < backward->starts[row + 1]; i++) {
            const double *later =
                x + backward->columns[kt_min(i + ENTRIES_AHEAD, last_entry)] * columns;
            for (size_t column = 0; column < columns; column += VALUES_A_LINE)
                __builtin_prefetch(later + column);
            const double *source = x + backward->columns[i] * columns;
            double weight = backward->weights[i];
#pragma omp simd
            for (size_t column = 0; column < columns; column++)
                sums[column] += weight * source[column];
        }
    }
}

/* y = f + Wᵀ x, a block of rows at a time while it is in cache. f has the frontiers of the lanes
 * that take all `steps_after`. After the last step there is no f, since the sparse sums hold it. */
static void take_step(const stepper *s, size_t steps_after, const double *x, double *y) {
    const kt_batch *batch = s->batch;
    kt_slice rest[KT_WIDEST_BATCH] = {0};
    for (size_t lane = 0; steps_after && lane < kt_batch_lanes(batch); lane++)
        if (batch->steps_left[lane] >= steps_after)
            rest[lane] = s->parked[lane];
    for (size_t first = 0; first < s->nodes; first += ROWS_IN_CACHE) {
        kt_slice rows = {.first = first, .end = kt_min(first + ROWS_IN_CACHE, s->nodes)};
        fill_rows(batch, rows, rest, y);
        if (x)
            multiply_rows(&batch->plan->backward, rows, batch->columns, x, y);
    }
}

static void add_sparse_sums(const kt_batch *batch) {
    const kt_entries *sums = &batch->sums;
    for (size_t i = 0; i < sums->count; i++) {
        size_t lane = sums->lanes[i];
        if (batch->steps_left[lane])
            batch->effects[sums->rows[i] * batch->columns + batch->column_of[lane]] +=
                sums->values[i];
    }
}

static size_t lanes_at_work(const kt_batch *batch, size_t steps_left) {
    size_t count = 0;
    for (size_t lane = 0; lane < kt_batch_lanes(batch); lane++)
        count += batch->steps_left[lane] >= steps_left;
    return count;
}

bool kt_take_dense_steps(kt_batch *batch) {
    size_t steps = assign_columns(batch);
    if (steps == 0)
        return true;
    kt_context *ctx = batch->plan->ctx;
    stepper s = {.batch = batch, .nodes = batch->plan->spread->graph->nodes};
    if (!batch->effects) {
        KT_TRY(KT_NEW(ctx, batch->effects, s.nodes * batch->plan->width));
        KT_TRY(KT_NEW(ctx, batch->spare, s.nodes * batch->plan->width));
    }
    find_parked(&s);
    take_step(&s, steps, NULL, batch->effects); /* x is 0 at first */
    for (size_t steps_left = steps; steps_left > 0; steps_left--) {
        KT_TRY(kt_proceed(ctx));
        double *product = batch->spare;
        take_step(&s, steps_left - 1, batch->effects, product);
        batch->spare = batch->effects;
        batch->effects = product;
        kt_batch_advance(batch->plan, lanes_at_work(batch, steps_left));
    }
    add_sparse_sums(batch);
    return true;
}
