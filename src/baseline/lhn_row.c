/* By elimination where that is cheap, and otherwise by the series Σ (Aᵀ / z)^j e. */
#include "baseline/lhn_row.h"

#include "base/memory.h"
#include "base/messages.h"
#include "graph/product.h"
#include "krylov/vector.h"

#include <float.h>

enum {
    MOST_TERMS = 1000000 /* the terms shrink like α^j, so this is enough for any α up to 0.999 */
};

/* The first term of the series has length 1. One of this length is far below its rounding. But wide
 * weights can make much of any term, so with those the series runs to the end of the doubles. */
static const double NEGLIGIBLE_TERM = 1e-20, VANISHING_TERM = 1e-300;

typedef struct {
    kt_context *ctx;
    kt_lhn *lhn;
    size_t size;
    kt_wide *walks; /* the row of (I − A / z)⁻¹ */
    kt_product *transpose;
    double *term, *product, *sum;
} row_finder;

static bool fail_for_range(const row_finder *f, const char *verb, const char *advice) {
    return kt_fail(f->ctx, KT_ERROR_INPUT,
                   "%s: the LHN similarities %s the range of double precision; %s",
                   f->lhn->graph->path, verb, advice);
}

static bool sum_series(const row_finder *f) {
    double *term = f->term, *product = f->product, *sum = f->sum;
    double factor = kt_wide_ratio(KT_WIDE_ONE, f->lhn->z);
    double negligible = kt_lhn_needs_wide_numbers(f->lhn) ? VANISHING_TERM : NEGLIGIBLE_TERM;
    for (size_t terms = 0; terms < MOST_TERMS; terms++) {
        double length = kt_norm(f->ctx, term, f->size);
        if (!(length < DBL_MAX / MOST_TERMS))
            return fail_for_range(f, "overflow", "lower `--alpha`");
        if (length <= negligible)
            return true;
        KT_TRY(kt_proceed(f->ctx));
        KT_TRY(kt_product_add(f->transpose, term, product));
#pragma omp parallel for simd num_threads(f->ctx->threads) schedule(static)
        for (size_t row = 0; row < f->size; row++) {
            sum[row] += term[row];
            term[row] = factor * product[row];
            product[row] = 0;
        }
    }
    return kt_fail(f->ctx, KT_ERROR_INPUT, "the LHN series does not converge; lower `--alpha`");
}

static bool count_by_series(row_finder *f, size_t row) {
    KT_TRY(KT_NEW_ZEROED(f->ctx, f->term, f->size));
    KT_TRY(KT_NEW_ZEROED(f->ctx, f->product, f->size));
    KT_TRY(KT_NEW_ZEROED(f->ctx, f->sum, f->size));
    KT_TRY(kt_product_create(f->ctx, &f->lhn->matrix.transposed, f->size, &f->transpose));
    f->term[row] = 1;
    KT_TRY(sum_series(f));
    for (size_t other = 0; other < f->size; other++)
        f->walks[other] = kt_wide_of(f->sum[other]);
    return true;
}

static bool count_walks(row_finder *f, size_t row) {
    const kt_envelope *envelope = &f->lhn->envelope;
    bool eliminate = kt_lhn_needs_wide_numbers(f->lhn) ? kt_envelope_is_affordable(envelope)
                                                       : kt_envelope_is_cheap(envelope);
    KT_TRY(KT_NEW(f->ctx, f->walks, f->size));
    if (!eliminate)
        return count_by_series(f, row);
    KT_TRY(kt_lhn_factor(f->lhn));
    kt_lhn_walks_from(f->lhn, row, f->walks);
    return true;
}

static bool find_row(row_finder *f, size_t node, double *similarities) {
    const kt_graph *graph = f->lhn->graph;
    size_t row = graph->row_of[node];
    KT_TRY(count_walks(f, row));
    double largest = 0;
    size_t underflows = 0;
    for (size_t other = 0; other < f->size; other++) {
        size_t column = graph->row_of[other];
        kt_wide stored = kt_lhn_similarity(f->lhn, row, column, f->walks[column]);
        similarities[other] =
            kt_wide_to_real(kt_wide_shift(stored, -2 * (int64_t)graph->weight_exponent));
        largest = fmax(largest, similarities[other]);
        underflows += stored.fraction > 0 && similarities[other] < DBL_MIN;
    }
    if (isinf(largest))
        return fail_for_range(f, "overflow",
                              "they go with the inverse square of the weights, so scale those up");
    if (underflows && largest < DBL_MIN)
        return fail_for_range(
            f, "underflow", "they go with the inverse square of the weights, so scale those down");
    if (underflows)
        kt_note(f->ctx, "%zu of the similarities are below 2e-308, and lose digits or become 0",
                underflows);
    return true;
}

bool kt_lhn_row(kt_lhn *lhn, size_t node, double *similarities) {
    assert(node < lhn->graph->nodes);
    row_finder f = {.ctx = lhn->ctx, .lhn = lhn, .size = lhn->graph->nodes};
    bool ok = find_row(&f, node, similarities);
    kt_product_free(f.transpose);
    free(f.walks);
    free(f.term);
    free(f.product);
    free(f.sum);
    return ok;
}
