#include "points/fit.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/team.h"
#include "points/duplicates.h"

enum {
    /* A larger sample takes longer, and leaves fewer rows that do not fit. */
    SAMPLED_ROWS = 8192,
    SAMPLED_CHUNKS = 2 /* of the store, each of which must be read whole */
};

/* The sample. */

static void hold_batch(void *user, const kt_batch *batch) {
    const kt_row_sample *sample = user;
    for (size_t row = 0; row < batch->count; row++) {
        size_t position = batch->first + row;
        size_t padded =
            position + 1 == sample->count ? KT_BATCH_ROWS : position % KT_BATCH_ROWS + 1;
        double *held =
            sample->batches + position / KT_BATCH_ROWS * kt_values_in_a_batch(sample->rows);
        for (size_t place = position % KT_BATCH_ROWS; place < padded; place++)
            for (size_t d = 0; d < sample->rows->dimensions; d++)
                held[d * KT_BATCH_ROWS + place] = batch->values[d * KT_BATCH_ROWS + row];
    }
}

/* A store of one chunk stays loaded, and needs no copy. */
static bool load_rows(kt_row_sample *sample) {
    if (sample->rows->blocks.array.chunks == 1)
        return true;
    kt_context *ctx = sample->rows->ctx;
    size_t values = kt_ceil_div(sample->count, KT_BATCH_ROWS) * kt_values_in_a_batch(sample->rows);
    assert(!sample->batches);
    KT_TRY(kt_require_memory(ctx, (double)(values * sizeof(double)), "standardising"));
    KT_TRY(KT_NEW(ctx, sample->batches, values));
    kt_pass pass = {
        .on_batch = hold_batch, .user = sample, .nodes = sample->nodes, .count = sample->count};
    return kt_standard_rows_pass(sample->rows, &pass);
}

/* Adds one node from each of up to `wanted` equal stretches of these positions. */
static void draw_from(kt_row_sample *sample, const uint32_t *nodes, kt_slice positions,
                      size_t wanted) {
    size_t count = positions.end - positions.first;
    wanted = kt_min(wanted, count);
    uint64_t state = 1;
    for (size_t i = 0; i < wanted; i++) {
        kt_slice stretch = kt_slice_of(count, i, wanted);
        size_t at = positions.first + stretch.first;
        at += kt_random_below(&state, stretch.end - stretch.first);
        sample->nodes[sample->count++] = nodes ? nodes[at] : (uint32_t)at;
    }
}

/* Nodes are often numbered by age or by kind, so the first and the last are drawn from. */
bool kt_row_sample_draw(kt_row_sample *sample, const uint32_t *nodes, size_t count) {
    const kt_array *array = &sample->rows->blocks.array;
    size_t near_an_end = count / array->chunks;
    kt_row_sample_free(sample);
    KT_TRY(KT_NEW(sample->rows->ctx, sample->nodes, SAMPLED_ROWS));
    if (array->chunks <= SAMPLED_CHUNKS || near_an_end < SAMPLED_ROWS) {
        draw_from(sample, nodes, (kt_slice){.end = count}, SAMPLED_ROWS);
    } else {
        near_an_end -= kt_min(array->chunks, near_an_end / 2); /* the last chunk is the shortest */
        draw_from(sample, nodes, (kt_slice){.end = near_an_end}, SAMPLED_ROWS / 2);
        draw_from(sample, nodes, (kt_slice){count - near_an_end, count}, SAMPLED_ROWS / 2);
    }
    return load_rows(sample);
}

static int compare_nodes(const void *a, const void *b) {
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

bool kt_row_sample_extend(kt_row_sample *sample, const uint32_t *nodes, size_t count) {
    size_t capacity = sample->count;
    KT_TRY(KT_RESERVE(sample->rows->ctx, sample->nodes, capacity, sample->count + SAMPLED_ROWS));
    draw_from(sample, nodes, (kt_slice){.end = count}, SAMPLED_ROWS);
    qsort(sample->nodes, sample->count, sizeof *sample->nodes, compare_nodes);
    size_t distinct = 1;
    for (size_t i = 1; i < sample->count; i++)
        if (sample->nodes[i] != sample->nodes[i - 1])
            sample->nodes[distinct++] = sample->nodes[i];
    sample->count = distinct;
    return load_rows(sample);
}

void kt_row_sample_drop_rows(kt_row_sample *sample) {
    free(sample->batches);
    sample->batches = NULL;
}

void kt_row_sample_free(kt_row_sample *sample) {
    free(sample->nodes);
    free(sample->batches);
    *sample = (kt_row_sample){.rows = sample->rows};
}

/* Over its first `pass.count` rows, or all if that is 0. */
static bool pass_over_sample(const kt_row_sample *sample, kt_pass pass) {
    pass.nodes = sample->nodes;
    pass.count = pass.count ? pass.count : sample->count;
    pass.held = sample->batches;
    return kt_standard_rows_pass(sample->rows, &pass);
}

typedef struct {
    const kt_row_sample *sample;
    kt_duplicates duplicates;
    uint32_t *first_rows;
} census;

static void take_fingerprints(void *user, const kt_batch *batch) {
    const census *c = user;
    kt_duplicates_add_batch(&c->duplicates, batch, c->sample->rows->dimensions);
}

static bool take_census(census *c, double *distinct) {
    const kt_standard_rows *rows = c->sample->rows;
    KT_TRY(kt_duplicates_create(rows->ctx, c->sample->count, &c->duplicates));
    KT_TRY(pass_over_sample(c->sample, (kt_pass){.on_batch = take_fingerprints, .user = c}));
    KT_TRY(kt_duplicates_group(&c->duplicates, &c->first_rows));
    *distinct = kt_duplicates_estimate(&c->duplicates, rows->blocks.array.rows);
    return kt_broadcast(rows->ctx, distinct, sizeof *distinct, 0);
}

bool kt_row_sample_estimate_distinct(const kt_row_sample *sample, double *distinct) {
    census c = {.sample = sample};
    bool ok = take_census(&c, distinct);
    kt_duplicates_free(&c.duplicates);
    free(c.first_rows);
    return ok;
}

/* The axes. */

void kt_add_squares(const double *values, size_t count, double *sums) {
    for (const double *column = values; column < values + count * KT_BATCH_ROWS;
         column += KT_BATCH_ROWS)
#pragma omp simd
        for (size_t row = 0; row < KT_BATCH_ROWS; row++)
            sums[row] += column[row] * column[row];
}

static double largest_of(const double *values) {
    double largest = 0;
#pragma omp simd reduction(max : largest)
    for (size_t row = 0; row < KT_BATCH_ROWS; row++)
        largest = values[row] > largest ? values[row] : largest;
    return largest;
}

size_t kt_axes_needed(const kt_batch *rotated, size_t count, double dropped_length,
                      double *squares) {
    size_t needed = 1;
    for (size_t axis = count; axis-- > 0;) {
        kt_add_squares(rotated->scratch + axis * KT_BATCH_ROWS, 1, squares);
        if (needed == 1 && largest_of(squares) > dropped_length * dropped_length)
            needed = axis + 1;
    }
    return needed;
}

typedef struct {
    const kt_row_sample *sample;
    kt_axes *axes;
    double dropped_length;
    double *tail_products; /* see points/axes.h; NULL unless they are being summed */
    _Atomic double needed;
} fitter;

static void take_origin(void *user, const kt_batch *batch) {
    const fitter *f = user;
    kt_axes_start_at(f->axes, batch);
}

static void add_moments(void *user, const kt_batch *batch) {
    const fitter *f = user;
    kt_axes_add_batch(f->axes, batch);
}

static void measure_batch(void *user, const kt_batch *batch) {
    fitter *f = user;
    double squares[KT_BATCH_ROWS] = {0};
    kt_axes_rotate(f->axes, batch, f->axes->dimensions);
    size_t needed = kt_axes_needed(batch, f->axes->dimensions, f->dropped_length, squares);
    if (f->tail_products && needed > f->axes->resolved)
        kt_axes_add_tail(f->axes, batch);
    kt_raise_atomically(&f->needed, (double)needed);
}

static bool measure(fitter *f) {
    f->needed = 0;
    kt_pass pass = {.on_batch = measure_batch,
                    .user = f,
                    .totals = f->tail_products,
                    .total_count = f->tail_products ? kt_axes_tail_size(f->axes) : 0};
    return pass_over_sample(f->sample, pass);
}

static bool fit(fitter *f) {
    const kt_standard_rows *rows = f->sample->rows;
    kt_axes *axes = f->axes;
    KT_TRY(kt_axes_create(rows->ctx, rows->dimensions, axes));
    KT_TRY(pass_over_sample(f->sample, (kt_pass){.on_batch = take_origin, .user = f, .count = 1}));
    kt_pass moments = {.on_batch = add_moments,
                       .user = f,
                       .totals = axes->moments,
                       .total_count = kt_axes_moment_count(axes)};
    KT_TRY(pass_over_sample(f->sample, moments));
    KT_TRY(kt_axes_solve(axes, f->sample->count));

    if (kt_axes_tail_size(axes))
        KT_TRY(KT_NEW_ZEROED(rows->ctx, f->tail_products, kt_axes_tail_size(axes)));
    KT_TRY(measure(f));
    if (f->needed <= (double)axes->resolved)
        return true;
    KT_TRY(kt_axes_refine_tail(axes, f->tail_products));
    free(f->tail_products);
    f->tail_products = NULL;
    return measure(f);
}

bool kt_fit_axes(const kt_row_sample *sample, double dropped_length, kt_axes *axes,
                 size_t *needed) {
    fitter f = {.sample = sample, .axes = axes, .dropped_length = dropped_length};
    bool ok = fit(&f);
    free(f.tail_products);
    KT_TRY(ok);
    *needed = (size_t)f.needed;
    KT_TRY(kt_broadcast(axes->ctx, needed, sizeof *needed, 0));
    return kt_axes_broadcast(axes);
}
