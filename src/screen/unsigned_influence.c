#include "screen/unsigned_influence.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/progress.h"
#include "graph/product.h"

typedef struct {
    kt_context *ctx;
    const kt_spread *spread;
    kt_product *product;
    double *x, *sums; /* by row */
} iteration;

/* By Horner's rule: sums ← W (1 + sums). */
static bool iterate(iteration *it) {
    kt_context *ctx = it->ctx;
    size_t nodes = it->spread->graph->nodes, steps = it->spread->steps;
    KT_TRY(kt_require_memory(ctx, (double)(2 * nodes * sizeof(double)), "the screen"));
    KT_TRY(KT_NEW(ctx, it->x, nodes));
    KT_TRY(KT_NEW_ZEROED(ctx, it->sums, nodes));
    KT_TRY(kt_product_create(ctx, &it->spread->rows, nodes, &it->product));
    double *x = it->x, *sums = it->sums;
    for (size_t step = 0; step < steps && kt_proceed(ctx); step++) {
#pragma omp parallel for simd num_threads(ctx->threads) schedule(static)
        for (size_t row = 0; row < nodes; row++) {
            x[row] = 1 + sums[row];
            sums[row] = 0;
        }
        KT_TRY(kt_product_add(it->product, x, sums));
        kt_stage_progress(ctx, (double)(step + 1) / (double)steps);
    }
    return kt_proceed(ctx);
}

static void sum_over_members(const iteration *it, const kt_perturbations *all, double *influence) {
    const uint32_t *row_of = it->spread->graph->row_of;
#pragma omp parallel for num_threads(it->ctx->threads)                                             \
    schedule(dynamic, kt_grain(it->ctx, all->count))
    for (size_t number = 0; number < all->count; number++) {
        double sum = 0;
        for (size_t i = all->starts[number]; i < all->starts[number + 1]; i++)
            sum += it->sums[row_of[all->members[i]]];
        influence[number] = sum;
    }
}

bool kt_unsigned_influence(kt_context *ctx, const kt_spread *spread,
                           const kt_perturbations *perturbations, double *influence) {
    assert(!spread->is_signed);
    iteration it = {.ctx = ctx, .spread = spread};
    kt_stage_begin(ctx, "finding the influence");
    bool ok = iterate(&it);
    if (ok)
        sum_over_members(&it, perturbations, influence);
    kt_stage_end(ctx);
    kt_product_free(it.product);
    free(it.x);
    free(it.sums);
    return ok;
}
