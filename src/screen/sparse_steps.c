#include "screen/sparse_steps.h"

typedef struct {
    kt_context *ctx;
    kt_batch *batch;
    GrB_Matrix frontier, sums;
    size_t work[KT_WIDEST_BATCH]; /* by lane: the multiplications up to and with the next step */
} stepper;

static void append(kt_entries *entries, GrB_Index lane, GrB_Index row, double value) {
    entries->lanes[entries->count] = lane;
    entries->rows[entries->count] = row;
    entries->values[entries->count++] = value;
}

static bool list_perturbed(const stepper *s) {
    kt_batch *batch = s->batch;
    const kt_perturbations *all = batch->plan->perturbations;
    const uint64_t *starts = all->starts + batch->perturbations.first;
    const uint32_t *row_of = batch->plan->spread->graph->row_of;
    size_t lanes = kt_batch_lanes(batch);
    batch->frontier.count = 0;
    KT_TRY(kt_entries_reserve(s->ctx, &batch->frontier, starts[lanes] - starts[0]));
    for (size_t lane = 0; lane < lanes; lane++)
        for (size_t i = starts[lane]; i < starts[lane + 1]; i++)
            append(&batch->frontier, lane, row_of[all->members[i]], 1);
    return true;
}

/* Waiting sorts each row, which fixes the order of every later sum. */
static bool list_entries(kt_context *ctx, GrB_Matrix matrix, kt_entries *entries) {
    GrB_Index count;
    KT_TRY(kt_graphblas_check(ctx, GrB_Matrix_wait(matrix, GrB_MATERIALIZE)));
    KT_TRY(kt_graphblas_check(ctx, GrB_Matrix_nvals(&count, matrix)));
    KT_TRY(kt_entries_reserve(ctx, entries, count));
    entries->count = count;
    return kt_graphblas_check(ctx, GrB_Matrix_extractTuples_FP64(entries->lanes, entries->rows,
                                                                 entries->values, &count, matrix));
}

/* Takes out of the listed frontier the lanes that the next step would bring over the budget. */
static bool park_large_frontiers(stepper *s, size_t steps_left) {
    kt_batch *batch = s->batch;
    kt_entries *frontier = &batch->frontier;
    const uint64_t *starts = batch->plan->spread->rows.starts;
    size_t count = frontier->count;
    for (size_t i = 0; i < count; i++)
        s->work[frontier->lanes[i]] += starts[frontier->rows[i] + 1] - starts[frontier->rows[i]];
    frontier->count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t lane = frontier->lanes[i];
        kt_entries *target = frontier;
        if (s->work[lane] > batch->plan->sparse_budget) {
            target = &batch->parked;
            batch->steps_left[lane] = steps_left;
            KT_TRY(kt_entries_reserve(s->ctx, target, target->count + 1));
        }
        append(target, lane, frontier->rows[i], frontier->values[i]);
    }
    return true;
}

static bool rebuild_frontier(const stepper *s) {
    const kt_entries *listed = &s->batch->frontier;
    KT_TRY(kt_graphblas_check(s->ctx, GrB_Matrix_clear(s->frontier)));
    return kt_graphblas_check(s->ctx,
                              GrB_Matrix_build_FP64(s->frontier, listed->lanes, listed->rows,
                                                    listed->values, listed->count, GrB_PLUS_FP64));
}

static bool take_step(const stepper *s) {
    GrB_Info info = GrB_mxm(s->frontier, NULL, NULL, GrB_PLUS_TIMES_SEMIRING_FP64, s->frontier,
                            s->batch->plan->forward, NULL);
    KT_TRY(kt_graphblas_check(s->ctx, info));
    KT_TRY(list_entries(s->ctx, s->frontier, &s->batch->frontier));
    info = GrB_Matrix_eWiseAdd_BinaryOp(s->sums, NULL, NULL, GrB_PLUS_FP64, s->sums, s->frontier,
                                        NULL);
    return kt_graphblas_check(s->ctx, info);
}

static bool take_steps(stepper *s) {
    kt_batch *batch = s->batch;
    const kt_spread *spread = batch->plan->spread;
    KT_TRY(kt_sparse_matrix_create(s->ctx, KT_WIDEST_BATCH, spread->graph->nodes, &s->frontier));
    KT_TRY(kt_sparse_matrix_create(s->ctx, KT_WIDEST_BATCH, spread->graph->nodes, &s->sums));
    KT_TRY(list_perturbed(s));
    KT_TRY(rebuild_frontier(s));
    KT_TRY(list_entries(s->ctx, s->frontier, &batch->frontier)); /* now in order of row */
    for (size_t step = 0; step < spread->steps; step++) {
        KT_TRY(kt_proceed(s->ctx));
        size_t listed = batch->frontier.count;
        KT_TRY(park_large_frontiers(s, spread->steps - step));
        if (batch->frontier.count == 0)
            break;
        if (batch->frontier.count < listed)
            KT_TRY(rebuild_frontier(s));
        KT_TRY(take_step(s));
    }
    return list_entries(s->ctx, s->sums, &batch->sums);
}

bool kt_take_sparse_steps(kt_batch *batch) {
    stepper s = {.ctx = batch->plan->ctx, .batch = batch};
    batch->parked.count = 0;
    memset(batch->steps_left, 0, sizeof batch->steps_left);
    bool ok = take_steps(&s);
    GrB_Matrix_free(&s.frontier);
    GrB_Matrix_free(&s.sums);
    return ok;
}
