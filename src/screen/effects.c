#include "screen/effects.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/pipeline.h"
#include "base/progress.h"
#include "graph/transpose.h"
#include "screen/dense_steps.h"
#include "screen/sparse_steps.h"

#include <omp.h>

enum {
    /* A multiplication in a sparse product, with its share of the sorting, takes as long as so many
     * in a dense one. This is tuned, and a change to it changes last bits. */
    SPARSE_COST = 128,
    LEAST_SPARSE_BUDGET = 64,
    BYTES_A_SPARSE_ENTRY = 160, /* in three lists, two matrices, and GraphBLAS's workspace */
    WIDTH_WORTH_A_THREAD = 8,   /* narrower batches are so slow that fewer threads do better */
    SLOTS_A_THREAD = 4          /* batches differ much in cost, and must be taken in order */
};

/* Of the spare memory. The estimates are rough, and other jobs may share the machine. */
static const double MEMORY_SHARE = 0.6;

typedef struct {
    _Alignas(KT_CACHE_LINE) kt_batch batch;
    kt_effect_list lists[KT_WIDEST_BATCH]; /* by lane */
    double influence[KT_WIDEST_BATCH];
} worker;

typedef struct {
    _Alignas(KT_CACHE_LINE) kt_text bytes;
} slot;

typedef struct {
    kt_context *ctx;
    kt_batch_plan plan;
    kt_slice share;
    const kt_effect_sink *sink;
    double *influence;
    uint32_t *node_of; /* by row */

    worker *workers; /* by thread */
    size_t worker_count;
    slot *slots;
    size_t slot_count;
} finder;

static size_t wanted_effects(const finder *f) {
    return f->sink ? f->sink->top : 0;
}

static bool take_in(const finder *f, worker *w, size_t lane, size_t row, double effect) {
    w->influence[lane] += fabs(effect);
    if (!kt_effect_list_wants(&w->lists[lane], effect))
        return true;
    return kt_effect_list_add(f->ctx, &w->lists[lane], f->node_of[row], effect);
}

static bool take_in_sparse_lanes(const finder *f, worker *w) {
    const kt_entries *sums = &w->batch.sums;
    for (size_t i = 0; i < sums->count; i++)
        if (!w->batch.steps_left[sums->lanes[i]])
            KT_TRY(take_in(f, w, sums->lanes[i], sums->rows[i], sums->values[i]));
    return true;
}

static bool take_in_dense_lanes(const finder *f, worker *w) {
    const kt_batch *batch = &w->batch;
    size_t lane_of[KT_WIDEST_BATCH], parked = 0;
    for (size_t lane = 0; lane < kt_batch_lanes(batch); lane++)
        if (batch->steps_left[lane])
            lane_of[parked++] = lane;
    for (size_t row = 0; parked && row < f->plan.spread->graph->nodes; row++)
        for (size_t column = 0; column < parked; column++)
            KT_TRY(
                take_in(f, w, lane_of[column], row, batch->effects[row * batch->columns + column]));
    return true;
}

static bool follow_batch(finder *f, worker *w) {
    kt_batch *batch = &w->batch;
    KT_TRY(kt_take_sparse_steps(batch));
    size_t steps_done = 0;
    for (size_t lane = 0; lane < kt_batch_lanes(batch); lane++) {
        steps_done += f->plan.spread->steps - batch->steps_left[lane];
        w->influence[lane] = 0;
        kt_effect_list_begin(&w->lists[lane], wanted_effects(f));
    }
    kt_batch_advance(&f->plan, steps_done);
    KT_TRY(kt_take_dense_steps(batch));
    KT_TRY(take_in_sparse_lanes(f, w));
    return take_in_dense_lanes(f, w);
}

static void make_batch(void *user, size_t number) {
    finder *f = user;
    worker *w = &f->workers[omp_get_thread_num()];
    size_t first = f->share.first + number * f->plan.width;
    w->batch.plan = &f->plan;
    w->batch.perturbations =
        (kt_slice){.first = first, .end = kt_min(first + f->plan.width, f->share.end)};
    if (!follow_batch(f, w))
        return;
    size_t lanes = kt_batch_lanes(&w->batch);
    if (f->influence)
        memcpy(f->influence + first, w->influence, lanes * sizeof *f->influence);
    kt_text *bytes = &f->slots[number % f->slot_count].bytes;
    bytes->ctx = f->ctx;
    bytes->length = 0;
    for (size_t lane = 0; f->sink && lane < lanes; lane++) {
        kt_effect_list_end(&w->lists[lane]);
        f->sink->encode(f->sink->user, first + lane, &w->lists[lane], bytes);
    }
}

static void take_batch(void *user, size_t number) {
    const finder *f = user;
    const kt_text *bytes = &f->slots[number % f->slot_count].bytes;
    if (bytes->length)
        f->sink->take(f->sink->user, bytes);
}

/* GraphBLAS keeps a copy of its own, since the threads share it. */
static bool copy_matrices(finder *f) {
    kt_context *ctx = f->ctx;
    const kt_rows *rows = &f->plan.spread->rows;
    size_t nodes = rows->count, entries = rows->starts[nodes];
    const size_t copies = 2; /* that one, and the transpose */
    KT_TRY(kt_require_memory(ctx, (double)(copies * (2 * entries + nodes) * sizeof(double)),
                             "finding the effects"));
    GrB_Info info = GrB_Matrix_import_FP64(&f->plan.forward, GrB_FP64, nodes, nodes, rows->starts,
                                           rows->columns, rows->weights, nodes + 1, entries,
                                           entries, GrB_CSR_FORMAT);
    KT_TRY(kt_graphblas_check(ctx, info));
    info = GxB_Matrix_Option_set(f->plan.forward, GxB_SPARSITY_CONTROL, GxB_SPARSE);
    KT_TRY(kt_graphblas_check(ctx, info));
    KT_TRY(kt_graphblas_check(ctx, GrB_Matrix_wait(f->plan.forward, GrB_MATERIALIZE)));
    return kt_rows_transpose(ctx, rows, &f->plan.backward);
}

/* The sparse steps together may cost about half of one dense step. */
static size_t sparse_budget_of(const kt_rows *rows) {
    size_t dense_step = rows->count + rows->starts[rows->count];
    return kt_max(LEAST_SPARSE_BUDGET, kt_min(dense_step / SPARSE_COST, rows->count / 2));
}

/* Growing arrays count double. */
static double bytes_a_lane_at_work(const finder *f) {
    size_t nodes = f->plan.spread->graph->nodes;
    return (double)(2 * nodes * sizeof(double) + f->plan.sparse_budget * BYTES_A_SPARSE_ENTRY +
                    2 * kt_effect_list_most(wanted_effects(f), nodes) * sizeof(kt_keyed));
}

static double bytes_a_lane_in_slot(const finder *f) {
    return f->sink ? 2 * (double)f->sink->top * f->sink->effect_bytes : 0;
}

/* Gives every thread a batch if there are enough perturbations. If memory is short the batches get
 * narrower, then fewer threads work, and at last the one batch that is left gets narrower still. */
static bool size_batches(finder *f) {
    kt_context *ctx = f->ctx;
    double a_lane = bytes_a_lane_at_work(f) + bytes_a_lane_in_slot(f);
    KT_TRY(kt_require_memory(ctx, a_lane, "finding the effects"));
    double memory = MEMORY_SHARE * kt_spare_memory(ctx);
    size_t count = f->share.end - f->share.first, threads = (size_t)ctx->threads;
    size_t lanes = (size_t)fmax(0, fmin(memory / a_lane, (double)(threads * KT_WIDEST_BATCH)));
    size_t workers = kt_max(1, kt_min(threads, lanes / WIDTH_WORTH_A_THREAD));
    size_t width = kt_min(kt_min(lanes / workers, KT_WIDEST_BATCH), kt_ceil_div(count, workers));
    f->plan.width = kt_max(width, 1);
    f->worker_count = kt_min(workers, kt_ceil_div(count, f->plan.width));

    double at_work = (double)(f->worker_count * f->plan.width) * bytes_a_lane_at_work(f);
    double affordable =
        (memory - at_work) / fmax(1, (double)f->plan.width * bytes_a_lane_in_slot(f));
    f->slot_count = (size_t)fmax((double)f->worker_count,
                                 fmin(affordable, (double)(SLOTS_A_THREAD * f->worker_count)));
    if (workers < kt_min(threads, kt_ceil_div(count, f->plan.width)))
        kt_note(ctx, "the memory has room for only %zu of the %zu threads", workers, threads);
    return true;
}

static void warn_of_hours(kt_context *ctx, double hours) {
    kt_warn(ctx,
            "the effects will take about %.1f hours; `--nodes` perturbs fewer, and `kt-screen-mpi` "
            "divides them among machines",
            hours);
}

static bool find(finder *f) {
    kt_context *ctx = f->ctx;
    KT_TRY(copy_matrices(f));
    f->node_of = kt_graph_nodes_by_row(ctx, f->plan.spread->graph);
    KT_TRY(f->node_of);
    KT_TRY(size_batches(f));
    KT_TRY(KT_NEW_ZEROED(ctx, f->workers, f->worker_count));
    KT_TRY(KT_NEW_ZEROED(ctx, f->slots, f->slot_count));
    kt_pipeline pipeline = {.user = f,
                            .items = kt_ceil_div(f->share.end - f->share.first, f->plan.width),
                            .slots = f->slot_count,
                            .threads = (int)f->worker_count,
                            .make = make_batch,
                            .take = take_batch};
    return kt_pipeline_run(ctx, &pipeline);
}

static void release(finder *f) {
    for (size_t i = 0; f->workers && i < f->worker_count; i++) {
        kt_batch_free(&f->workers[i].batch);
        for (size_t lane = 0; lane < KT_WIDEST_BATCH; lane++)
            free(f->workers[i].lists[lane].effects);
    }
    for (size_t i = 0; f->slots && i < f->slot_count; i++)
        free(f->slots[i].bytes.bytes);
    free(f->workers);
    free(f->slots);
    free(f->node_of);
    GrB_Matrix_free(&f->plan.forward);
    kt_rows_free(&f->plan.backward);
}

bool kt_find_effects(kt_context *ctx, const kt_spread *spread,
                     const kt_perturbations *perturbations, kt_slice share,
                     const kt_effect_sink *sink, double *influence) {
    if (share.first == share.end)
        return true;
    finder f = {.ctx = ctx,
                .plan = {.ctx = ctx,
                         .spread = spread,
                         .perturbations = perturbations,
                         .sparse_budget = sparse_budget_of(&spread->rows),
                         .steps_in_all = (share.end - share.first) * spread->steps},
                .share = share,
                .sink = sink,
                .influence = influence};
    KT_TRY(kt_graphblas_start(ctx));
    kt_stage_begin(ctx, "finding the effects");
    kt_stage_if_long(ctx, warn_of_hours);
    kt_graphblas_begin_serial();
    bool ok = find(&f);
    release(&f);
    kt_graphblas_end_serial();
    kt_stage_end(ctx);
    return ok;
}
