#include "baseline/lhn.h"

#include "base/memory.h"

static bool invert_degrees(kt_context *ctx, const kt_rows *rows, kt_wide **inverses) {
    KT_TRY(KT_NEW(ctx, *inverses, rows->count));
    for (size_t row = 0; row < rows->count; row++) {
        double degree = 0;
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
            degree += kt_weight_at(rows, i);
        (*inverses)[row] =
            degree > 0 ? kt_wide_divide(KT_WIDE_ONE, kt_wide_of(degree)) : KT_WIDE_ZERO;
    }
    return true;
}

bool kt_lhn_prepare(kt_context *ctx, const kt_graph *graph, kt_wide eigenvalue, double alpha,
                    kt_lhn *lhn) {
    *lhn = (kt_lhn){.ctx = ctx, .graph = graph, .z = kt_wide_divide(eigenvalue, kt_wide_of(alpha))};
    KT_TRY(kt_block_of_graph(ctx, graph, &lhn->matrix));
    KT_TRY(kt_envelope_plan(&lhn->matrix, &lhn->envelope));
    KT_TRY(invert_degrees(ctx, &lhn->matrix.rows, &lhn->out));
    return invert_degrees(ctx, &lhn->matrix.transposed, &lhn->in);
}

void kt_lhn_free(kt_lhn *lhn) {
    kt_envelope_free(&lhn->envelope);
    kt_block_free(&lhn->matrix);
    free(lhn->out);
    free(lhn->in);
}

bool kt_lhn_needs_wide_numbers(const kt_lhn *lhn) {
    const int most_span = 64;
    return lhn->graph->weight_span > most_span;
}

bool kt_lhn_factor(kt_lhn *lhn) {
    bool above;
    KT_TRY(kt_envelope_factor(&lhn->envelope, lhn->z, &above));
    if (!above)
        return kt_fail(lhn->ctx, KT_ERROR_INPUT,
                       "the LHN series does not converge; lower `--alpha`");
    return true;
}

/* (I − A / z)⁻¹ is z (z I − A)⁻¹, and a row of it is a column of the same for Aᵀ. */
void kt_lhn_walks_from(const kt_lhn *lhn, size_t row, kt_wide *walks) {
    for (size_t other = 0; other < lhn->graph->nodes; other++)
        walks[other] = other == row ? lhn->z : KT_WIDE_ZERO;
    kt_envelope_solve(&lhn->envelope, true, walks);
}
