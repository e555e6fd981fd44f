#include "graph/scaling.h"

#include "base/parallel.h"
#include "base/team.h"

#include <float.h>
#include <math.h>

/* The binary exponents between which the largest weight needs no scaling. */
enum {
    /* Then 2^31 weights, in a row's sum or a norm, stay below 2^1022. */
    LARGEST_SAFE_EXPONENT = 990,
    SAFE_TERMS_EXPONENT = 31,
    /* Far above underflow, so that squares of products are safe too, yet below any usual weight. */
    SMALLEST_SAFE_EXPONENT = -64
};

/* The power of two to divide all weights by, from the binary exponents of the extreme ones. Huge
 * weights come down no further than they must, which keeps the smallest from underflow. */
static int scaling_exponent(int largest, int smallest, size_t entries) {
    if (largest < SMALLEST_SAFE_EXPONENT)
        return largest;
    if (largest <= LARGEST_SAFE_EXPONENT)
        return 0;
    int usual = largest - LARGEST_SAFE_EXPONENT;
    if (smallest - usual >= DBL_MIN_EXP)
        return usual;
    /* A small graph has fewer weights to a sum, and so can go closer to overflow. */
    int headroom = SAFE_TERMS_EXPONENT - 1 - ilogb((double)entries);
    return (int)fmax(0, usual - fmax(0, headroom));
}

static bool find_extreme_weights(kt_context *ctx, const kt_rows *rows, int *largest,
                                 int *smallest) {
    const double *weights = rows->weights;
    double high = 0, low = DBL_MAX;
#pragma omp parallel for simd num_threads(ctx->threads) schedule(static) reduction(max             \
                                                                                   : high)         \
    reduction(min                                                                                  \
              : low)
    for (size_t i = 0; i < rows->starts[rows->count]; i++) {
        double size = fabs(weights[i]);
        high = size > high ? size : high;
        low = size < low && size > 0 ? size : low;
    }
    double extremes[] = {high, -low};
    KT_TRY(kt_combine(ctx, extremes, KT_COUNT_OF(extremes), KT_MAX_REAL));
    assert(extremes[0] > 0 && isfinite(extremes[0]));
    *largest = ilogb(extremes[0]);
    *smallest = ilogb(extremes[1]);
    return true;
}

bool kt_scale_weights(kt_context *ctx, kt_graph *graph) {
    if (!graph->weighted)
        return true;
    int largest, smallest;
    KT_TRY(find_extreme_weights(ctx, &graph->rows, &largest, &smallest));
    graph->weight_span = largest - smallest;
    int exponent = scaling_exponent(largest, smallest, graph->tally.entries);
    if (!exponent)
        return true;
    graph->weight_exponent += exponent;
    double *weights = graph->rows.weights;
    size_t count = graph->rows.starts[graph->rows.count];
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, count))
    for (size_t i = 0; i < count; i++)
        weights[i] = ldexp(weights[i], -exponent);
    return true;
}
