#include "screen/dense_steps.h"

#include "base/memory.h"

typedef struct {
    kt_context *ctx;
    kt_batch *batch;
    size_t nodes, bytes;
    GrB_Matrix x, y; /* they hold the batch's arrays during a product; see graph/product.c */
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
    if (batch->columns)
        batch->columns = kt_max(batch->columns, KT_NARROWEST_BATCH);
    return most;
}

/* Adds the entries of the lanes that have so many steps left, or more. */
static void add_entries(const kt_batch *batch, const kt_entries *entries, size_t steps_left) {
    for (size_t i = 0; i < entries->count; i++) {
        size_t lane = entries->lanes[i];
        if (batch->steps_left[lane] >= steps_left)
            batch->effects[entries->rows[i] * batch->columns + batch->column_of[lane]] +=
                entries->values[i];
    }
}

static bool lend(const stepper *s, GrB_Matrix matrix, void *values) {
    bool iso = false;
    return kt_graphblas_check(s->ctx, GxB_Matrix_pack_FullR(matrix, &values, s->bytes, iso, NULL));
}

/* If GraphBLAS has not left the array in its place, it has freed it or still holds it. */
static bool take_back(const stepper *s, GrB_Matrix matrix, double **values) {
    void *returned = NULL;
    GrB_Index bytes;
    bool iso;
    GrB_Info info = GxB_Matrix_unpack_FullR(matrix, &returned, &bytes, &iso, NULL);
    if (returned == *values)
        return true;
    *values = NULL;
    KT_TRY(kt_graphblas_check(s->ctx, info));
    return kt_fail(s->ctx, KT_ERROR_LIBRARY, "this GraphBLAS does not multiply in place");
}

/* spare += Wᵀ effects */
static bool multiply(const stepper *s) {
    kt_batch *batch = s->batch;
    KT_TRY(lend(s, s->x, batch->effects));
    if (lend(s, s->y, batch->spare)) {
        GrB_Info info = GrB_mxm(s->y, NULL, GrB_PLUS_FP64, GrB_PLUS_TIMES_SEMIRING_FP64,
                                batch->plan->backward, s->x, NULL);
        kt_graphblas_check(s->ctx, info);
        take_back(s, s->y, &batch->spare);
    }
    take_back(s, s->x, &batch->effects);
    return kt_proceed(s->ctx);
}

static bool prepare(stepper *s) {
    kt_batch *batch = s->batch;
    if (!batch->effects) {
        KT_TRY(KT_NEW(s->ctx, batch->effects, s->nodes * batch->plan->width));
        KT_TRY(KT_NEW(s->ctx, batch->spare, s->nodes * batch->plan->width));
    }
    s->bytes = s->nodes * batch->columns * sizeof(double);
    memset(batch->effects, 0, s->bytes);
    KT_TRY(kt_graphblas_check(s->ctx, GrB_Matrix_new(&s->x, GrB_FP64, s->nodes, batch->columns)));
    return kt_graphblas_check(s->ctx, GrB_Matrix_new(&s->y, GrB_FP64, s->nodes, batch->columns));
}

static size_t lanes_at_work(const kt_batch *batch, size_t steps_left) {
    size_t count = 0;
    for (size_t lane = 0; lane < kt_batch_lanes(batch); lane++)
        count += batch->steps_left[lane] >= steps_left;
    return count;
}

static bool take_steps(stepper *s, size_t steps) {
    kt_batch *batch = s->batch;
    KT_TRY(prepare(s));
    for (size_t steps_left = steps; steps_left > 0; steps_left--) {
        add_entries(batch, &batch->parked, steps_left);
        memset(batch->spare, 0, s->bytes);
        KT_TRY(multiply(s));
        double *product = batch->spare;
        batch->spare = batch->effects;
        batch->effects = product;
        kt_batch_advance(batch->plan, lanes_at_work(batch, steps_left));
    }
    add_entries(batch, &batch->sums, 1);
    return true;
}

bool kt_take_dense_steps(kt_batch *batch) {
    size_t steps = assign_columns(batch);
    if (steps == 0)
        return true;
    stepper s = {
        .ctx = batch->plan->ctx, .batch = batch, .nodes = batch->plan->spread->graph->nodes};
    bool ok = take_steps(&s, steps);
    GrB_Matrix_free(&s.x);
    GrB_Matrix_free(&s.y);
    return ok;
}
