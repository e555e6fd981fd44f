#include "krylov/operator.h"

#include "base/memory.h"
#include "base/team.h"
#include "graph/strengths.h"
#include "graph/triangles.h"
#include "store/record.h"

#include <math.h>

/* With huge weights, a vector's small values would underflow once they are divided by the degrees.
 * So the inverses are raised by this power of two, which changes no digit. */
static int exponent_of_inverses(const double *divisors, size_t count) {
    const int largest_safe = 500, most = 900;
    double least = INFINITY, greatest = 0;
    for (size_t i = 0; i < count; i++) {
        least = divisors[i] > 0 && divisors[i] < least ? divisors[i] : least;
        greatest = divisors[i] > greatest ? divisors[i] : greatest;
    }
    if (ilogb(greatest) <= largest_safe)
        return 0;
    return (int)fmax(0, fmin(most, (ilogb(least) + ilogb(greatest)) / 2.0));
}

/* One over each degree, or over its square root; 0 for a node without edges. */
static bool invert_degrees(kt_operator *op, kt_strength_finder *sum, bool root, double **diagonal) {
    size_t nodes = op->graph->nodes;
    KT_TRY(KT_NEW_ZEROED(op->ctx, *diagonal, nodes));
    double *values = *diagonal;
    sum(op->ctx, op->graph, values);
    KT_TRY(kt_combine(op->ctx, values, nodes, KT_SUM_REAL));
    int raised_by = root ? 0 : exponent_of_inverses(values, nodes);
    double numerator = ldexp(1, raised_by);
    op->exponent -= raised_by;
#pragma omp parallel for num_threads(op->ctx->threads) schedule(static)
    for (size_t row = 0; row < nodes; row++) {
        double divisor = root ? sqrt(values[row]) : values[row];
        values[row] = divisor > 0 ? numerator / divisor : 0;
        if (isinf(values[row]))
            kt_set_error(op->ctx, KT_ERROR_INPUT, "a node's weights are too small to divide by");
    }
    return kt_proceed(op->ctx);
}

static bool prepare_walk(kt_operator *op) {
    op->exponent = 0; /* the degrees have the weights' scale, and cancel it */
    return invert_degrees(op, kt_in_strengths, false, &op->before);
}

static bool prepare_normalized(kt_operator *op) {
    op->exponent = 0;
    KT_TRY(invert_degrees(op, kt_in_strengths, true, &op->before));
    return invert_degrees(op, kt_out_strengths, true, &op->after);
}

static bool prepare_triangles(kt_operator *op) {
    op->weights = kt_triangle_weights(op->ctx, op->graph);
    return op->weights;
}

/* New rows go at the end, since a row's place is its kind. */
static const kt_operator_type TYPES[] = {
    {.name = "adjacency", .formula = "A"},
    {.name = "walk", .formula = "A D^-1", .prepare = prepare_walk},
    {.name = "normalized", .formula = "D^-1/2 A D^-1/2", .prepare = prepare_normalized},
    {.name = "triangles", .formula = "A weighted by triangles", .prepare = prepare_triangles},
};

_Static_assert(KT_COUNT_OF(TYPES) <= KT_MOST_OPERATORS, "a record has room for every part");

const kt_operator_type *kt_operator_type_at(size_t index) {
    return index < KT_COUNT_OF(TYPES) ? &TYPES[index] : NULL;
}

kt_operator_kind kt_operators_named(const char *names) {
    kt_operator_kind kinds = 0;
    while (*names) {
        kt_span name = {.text = names, .length = strcspn(names, "+")};
        for (size_t index = 0; index < KT_COUNT_OF(TYPES); index++)
            if (kt_span_equal(name, kt_span_of(TYPES[index].name)))
                kinds |= 1U << index;
        names += name.length + (names[name.length] == '+');
    }
    return kinds;
}

bool kt_operator_create(kt_context *ctx, kt_graph *graph, kt_operator_kind kind, kt_operator *op) {
    assert(__builtin_popcount(kind) == 1 && kind < 1U << KT_COUNT_OF(TYPES));
    *op = (kt_operator){
        .ctx = ctx, .graph = graph, .rows = graph->rows, .exponent = graph->weight_exponent};
    const kt_operator_type *type = &TYPES[__builtin_ctz(kind)];
    if (type->prepare)
        KT_TRY(type->prepare(op));
    if (op->weights)
        op->rows.weights = op->weights;
    if (op->before)
        KT_TRY(KT_NEW(ctx, op->scaled, graph->nodes));
    return kt_blocked_product_create(ctx, &op->rows, graph->nodes, &op->product);
}

void kt_operator_free(kt_operator *op) {
    kt_blocked_product_free(&op->product);
    free(op->weights);
    free(op->before);
    free(op->after);
    free(op->scaled);
    *op = (kt_operator){0};
}

static void scale(const kt_operator *op, const double *diagonal, const double *x, double *scaled) {
#pragma omp parallel for simd num_threads(op->ctx->threads) schedule(static)
    for (size_t row = 0; row < op->graph->nodes; row++)
        scaled[row] = diagonal[row] * x[row];
}

bool kt_operator_apply(kt_operator *op, const double *x, double *y) {
    kt_context *ctx = op->ctx;
    if (op->before) {
        scale(op, op->before, x, op->scaled);
        x = op->scaled;
    }
    KT_TRY(kt_blocked_product_apply(&op->product, x, y + op->rows.first));
    KT_TRY(kt_share(ctx, y, sizeof *y, op->graph->bounds));
    if (op->after)
        scale(op, op->after, y, y);
    return true;
}
