#include "krylov/iterate.h"

#include "base/memory.h"
#include "base/progress.h"
#include "krylov/vector.h"

#include <math.h>

enum {
    LARGEST_RING = KT_MOST_COLUMNS_A_WRITE + 1
};

/* A dot product below this share of the sum of its terms' sizes is only their rounding, some tens
 * of times 2⁻⁵³, as on a skew-symmetric matrix. λ is then 0. */
static const double CANCELLED = 1e-14;

typedef struct {
    kt_context *ctx;
    const kt_iteration *plan;
    size_t nodes;
    size_t active; /* the rows after these are empty, and so 0 from the first step on */
    kt_journal journal;
    /* The columns not yet stored, and room for the next product. Column c is ring[c % ring_size].
     */
    double *ring[LARGEST_RING];
    size_t ring_size;
    double *rise, *fall; /* by row: the sum of the steps up, and of those down */
    kt_step *steps;      /* by column */
    size_t step_capacity;
    size_t columns, stored; /* made, and of those written to the journal */
} state;

static double *vector_of(const state *s, size_t column) {
    return s->ring[column % s->ring_size];
}

/* The ring, `rise` and `fall`, and two chunks for each thread: one reordered and one compressed. */
static double memory_needed(const state *s) {
    double vectors = (double)(s->ring_size + 2) * (double)s->nodes * sizeof(double);
    return vectors + 2.0 * s->ctx->threads * (double)kt_chunk_size(&s->journal.chunks.array);
}

static bool allocate(state *s) {
    kt_context *ctx = s->ctx;
    s->ring_size = kt_journal_columns_a_write(&s->journal) + 1;
    if (memory_needed(s) > kt_spare_memory(ctx))
        s->ring_size = 2;
    assert(s->ring_size >= 2 && s->ring_size <= LARGEST_RING);
    KT_TRY(kt_require_memory(ctx, memory_needed(s), "iterating"));
    KT_TRY(KT_NEW_ZEROED(ctx, s->rise, s->nodes));
    KT_TRY(KT_NEW_ZEROED(ctx, s->fall, s->nodes));
    for (size_t i = 0; i < s->ring_size; i++)
        KT_TRY(KT_NEW_ZEROED(ctx, s->ring[i], s->nodes));
    return true;
}

static void normalize_start(const state *s, double norm) {
    double *start = vector_of(s, 0);
#pragma omp parallel for simd num_threads(s->ctx->threads) schedule(static)
    for (size_t row = 0; row < s->nodes; row++)
        start[row] /= norm;
}

/* One pass divides the product by `norm`, adds each row's change to its rise or fall, and clears
 * the room for the next product. In a ring of two, that room is the previous column. */
static void normalize_product(const state *s, double norm) {
    const double *previous = vector_of(s, s->columns - 1);
    double *product = vector_of(s, s->columns);
    double *room = vector_of(s, s->columns + 1);
    double *rise = s->rise, *fall = s->fall;
    /* Only the start has values in the empty rows. Once the ring has come round it has been
     * cleared. */
    size_t rows = s->columns < s->ring_size ? s->nodes : s->active;
#pragma omp parallel for simd num_threads(s->ctx->threads) schedule(static)
    for (size_t row = 0; row < rows; row++) {
        double value = product[row] / norm;
        double change = value - previous[row];
        double risen = 0.5 * (change + fabs(change)); /* max(change, 0), without a branch */
        rise[row] += risen;
        fall[row] += risen - change;
        product[row] = value;
        room[row] = 0;
    }
}

/* Takes the next vector of the ring as a column, divided by `norm`. */
static bool add_column(state *s, double norm, kt_step step) {
    KT_TRY(KT_RESERVE(s->ctx, s->steps, s->step_capacity, s->columns + 1));
    if (s->columns == 0)
        normalize_start(s, norm);
    else
        normalize_product(s, norm > 0 ? norm : 1);
    s->steps[s->columns++] = step;
    return true;
}

static bool store_columns(state *s) {
    double *vectors[LARGEST_RING];
    size_t first = s->stored;
    size_t count = s->columns - first;
    for (size_t i = 0; i < count; i++)
        vectors[i] = vector_of(s, first + i);
    s->stored = s->columns;
    return kt_journal_write(&s->journal, first, count, vectors, s->steps + first);
}

/* Takes up the columns of an earlier attempt. They have unit length already. */
static bool resume(state *s) {
    kt_step step;
    while (s->columns <= s->plan->most_steps) {
        if (!kt_journal_read(&s->journal, s->columns, vector_of(s, s->columns), &step))
            break;
        KT_TRY(add_column(s, 1, step));
    }
    s->stored = s->columns;
    if (s->columns) /* the column that was not whole may have been read in part */
        memset(vector_of(s, s->columns), 0, s->nodes * sizeof(double));
    return kt_proceed(s->ctx);
}

static bool start(state *s) {
    const uint32_t *row_of = s->plan->op->graph->row_of;
    const double *weights = s->plan->start;
    double *first = vector_of(s, 0);
#pragma omp parallel for num_threads(s->ctx->threads) schedule(static)
    for (size_t node = 0; node < s->nodes; node++) {
        if (weights)
            first[row_of[node]] = weights[node];
        else
            first[node] = 1; /* the same in any order */
    }
    double norm = kt_measure(s->ctx, first, first, s->nodes).norm;
    if (!isfinite(norm))
        return kt_fail(s->ctx, KT_ERROR_INPUT, "the start weights are too large; scale them down");
    return add_column(s, norm, (kt_step){.norm = norm});
}

/* Judges the last column, whose λ is `lambda` and whose product has the length `norm`. */
static bool should_stop(const state *s, double lambda, double norm, kt_stop_reason *reason) {
    size_t step = s->columns - 1;
    double change = fabs(s->steps[step].previous_lambda - lambda);
    /* λ is compared between two steps, and the start does not count as one. */
    if (step > 1 && change < s->plan->tolerance * fabs(lambda))
        *reason = KT_STOP_CONVERGED;
    else if (step == s->plan->most_steps)
        *reason = s->steps[step].norm == 0 ? KT_STOP_VANISHED : KT_STOP_MAX_ITER;
    else if (norm == 0 && !s->plan->pad)
        *reason = KT_STOP_VANISHED;
    else
        return false;
    return true;
}

static bool run_steps(state *s, kt_trace *trace) {
    for (;;) {
        bool ring_is_full = s->columns - s->stored + 1 == s->ring_size;
        if (ring_is_full)
            KT_TRY(store_columns(s));
        KT_TRY(kt_proceed(s->ctx));

        const double *last = vector_of(s, s->columns - 1);
        double *product = vector_of(s, s->columns);
        KT_TRY(kt_operator_apply(s->plan->op, last, product));
        kt_measures sums = kt_measure(s->ctx, last, product, s->active);
        double lambda = fabs(sums.dot) > CANCELLED * sums.dot_size ? sums.dot : 0;
        if (should_stop(s, lambda, sums.norm, &trace->stop)) {
            trace->eigenvalue = lambda;
            trace->residual = kt_residual(s->ctx, last, product, s->nodes, lambda, sums.norm);
            return true;
        }
        KT_TRY(add_column(s, sums.norm, (kt_step){.norm = sums.norm, .previous_lambda = lambda}));
        kt_stage_progress(s->ctx, (double)s->columns / (double)(s->plan->most_steps + 1));
    }
}

/* Gives each step's λ and norm at the true scale of the weights. */
static bool collect_steps(const state *s, kt_trace *trace) {
    int exponent = s->plan->op->exponent;
    trace->steps = s->columns - 1;
    KT_TRY(KT_NEW(s->ctx, trace->eigenvalues, trace->steps));
    KT_TRY(KT_NEW(s->ctx, trace->norms, s->columns));
    trace->eigenvalue = ldexp(trace->eigenvalue, exponent);
    trace->norms[0] = s->steps[0].norm;
    bool finite = isfinite(trace->eigenvalue);
    for (size_t step = 1; step <= trace->steps; step++) {
        trace->norms[step] = ldexp(s->steps[step].norm, exponent);
        if (!isfinite(trace->norms[step]))
            finite = false;
        trace->eigenvalues[step - 1] = step < trace->steps
                                           ? ldexp(s->steps[step + 1].previous_lambda, exponent)
                                           : trace->eigenvalue;
    }
    if (!finite)
        return kt_fail(s->ctx, KT_ERROR_INPUT,
                       "the eigenvalue is above 1.8e308; scale the weights down");
    return true;
}

/* δ is the distance travelled less the net change: rise + fall − |rise − fall|. That is twice the
 * smaller of the two, which no subtraction can spoil.
 *
 * The peak of memory is here, so the two outputs take over vectors that have done their work. */
static void collect_nodes(state *s, kt_trace *trace) {
    const uint32_t *row_of = s->plan->op->graph->row_of;
    double *delta_by_row = s->rise;
#pragma omp parallel for num_threads(s->ctx->threads) schedule(static)
    for (size_t row = 0; row < s->nodes; row++)
        delta_by_row[row] = 2 * (s->rise[row] < s->fall[row] ? s->rise[row] : s->fall[row]);

    trace->final = s->fall;
    s->fall = NULL;
    trace->delta = vector_of(s, s->columns); /* the last product */
    s->ring[s->columns % s->ring_size] = NULL;
    const double *last = vector_of(s, s->columns - 1);
#pragma omp parallel for num_threads(s->ctx->threads) schedule(static)
    for (size_t node = 0; node < s->nodes; node++) {
        trace->delta[node] = delta_by_row[row_of[node]];
        trace->final[node] = last[row_of[node]];
    }
}

static bool iterate(state *s, kt_trace *trace) {
    const kt_graph *graph = s->plan->op->graph;
    KT_TRY(kt_journal_open(s->ctx, &s->plan->destination, s->nodes, graph->row_of, &s->journal));
    KT_TRY(allocate(s));
    KT_TRY(resume(s));
    trace->resumed_columns = s->columns;
    if (s->columns == 0)
        KT_TRY(start(s));
    KT_TRY(run_steps(s, trace));
    KT_TRY(store_columns(s));
    KT_TRY(kt_journal_sync(&s->journal, s->columns));
    KT_TRY(collect_steps(s, trace));
    collect_nodes(s, trace);
    return true;
}

bool kt_iterate(kt_context *ctx, const kt_iteration *plan, kt_trace *trace) {
    const kt_graph *graph = plan->op->graph;
    state s = {.ctx = ctx,
               .plan = plan,
               .nodes = graph->nodes,
               .active = graph->nodes - graph->tally.empty_rows};
    *trace = (kt_trace){0};
    bool ok = iterate(&s, trace);
    kt_journal_close(&s.journal);
    for (size_t i = 0; i < LARGEST_RING; i++)
        free(s.ring[i]);
    free(s.rise);
    free(s.fall);
    free(s.steps);
    return ok;
}

void kt_trace_free(kt_trace *trace) {
    free(trace->eigenvalues);
    free(trace->norms);
    free(trace->delta);
    free(trace->final);
    *trace = (kt_trace){0};
}
