#include "screen/dense_steps.h"

#include "base/memory.h"

enum {
    ROWS_IN_CACHE = 256
};

typedef struct {
    kt_context *ctx;
    kt_batch *batch;
    size_t nodes, bytes;
    GrB_Matrix x, y; /* they hold the batch's arrays during a product; see graph/product.c */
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
    if (batch->columns)
        batch->columns = kt_max(batch->columns, KT_NARROWEST_BATCH);
    return most;
}

static void find_parked(stepper *s) {
    const kt_entries *parked = &s->batch->parked;
    for (size_t i = 0; i < parked->count; i++) {
        kt_slice *own = &s->parked[parked->lanes[i]];
        if (own->end == 0)
            own->first = i;
        own->end = i + 1;
    }
}

/* Sets `values` to the parked frontiers of the lanes that have so many steps left, or more. It goes
 * by blocks of rows, since a lane at a time would miss the cache at every entry. */
static void fill_with_parked(const stepper *s, size_t steps_left, double *values) {
    const kt_batch *batch = s->batch;
    const kt_entries *parked = &batch->parked;
    kt_slice rest[KT_WIDEST_BATCH] = {0};
    for (size_t lane = 0; lane < kt_batch_lanes(batch); lane++)
        if (batch->steps_left[lane] >= steps_left)
            rest[lane] = s->parked[lane];
    for (size_t first = 0; first < s->nodes; first += ROWS_IN_CACHE) {
        size_t end = kt_min(first + ROWS_IN_CACHE, s->nodes);
        memset(values + first * batch->columns, 0, (end - first) * batch->columns * sizeof *values);
        for (size_t lane = 0; lane < kt_batch_lanes(batch); lane++) {
            size_t i = rest[lane].first;
            for (; i < rest[lane].end && parked->rows[i] < end; i++)
                values[parked->rows[i] * batch->columns + batch->column_of[lane]] =
                    parked->values[i];
            rest[lane].first = i;
        }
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
    find_parked(s);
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
    fill_with_parked(s, steps, batch->effects);
    for (size_t steps_left = steps; steps_left > 0; steps_left--) {
        if (steps_left > 1)
            fill_with_parked(s, steps_left - 1, batch->spare);
        else /* the sparse sums hold the parked frontiers themselves */
            memset(batch->spare, 0, s->bytes);
        KT_TRY(multiply(s));
        double *product = batch->spare;
        batch->spare = batch->effects;
        batch->effects = product;
        kt_batch_advance(batch->plan, lanes_at_work(batch, steps_left));
    }
    add_sparse_sums(batch);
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
