#include "krylov/significance.h"

#include "base/memory.h"

#include <math.h>

/* Values of δ this near each other are taken as equal, so that rounding makes no finding. δ sums
 * differences of values up to 1, so even a δ that is truly 0 has some. */
static double rounding_of(double delta) {
    return 1e-13 + 1e-9 * delta;
}

bool kt_significance_create(kt_context *ctx, const double *observed, size_t nodes,
                            kt_significance *test) {
    *test = (kt_significance){.nodes = nodes, .observed = observed};
    KT_TRY(kt_require_memory(ctx, (double)(nodes * (sizeof(uint32_t) + 2 * sizeof(double))),
                             "testing against chance"));
    KT_TRY(KT_NEW_ZEROED(ctx, test->at_least, nodes));
    KT_TRY(KT_NEW_ZEROED(ctx, test->mean, nodes));
    return KT_NEW_ZEROED(ctx, test->squares, nodes);
}

void kt_significance_free(kt_significance *test) {
    free(test->at_least);
    free(test->mean);
    free(test->squares);
    *test = (kt_significance){0};
}

/* By Welford's update, which loses no digits where the draws hardly vary. */
void kt_significance_add(const kt_context *ctx, kt_significance *test, const double *drawn) {
    test->draws++;
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t node = 0; node < test->nodes; node++) {
        double observed = test->observed[node];
        if (drawn[node] >= observed - rounding_of(observed))
            test->at_least[node]++;
        double deviation = drawn[node] - test->mean[node];
        test->mean[node] += deviation / (double)test->draws;
        test->squares[node] += deviation * (drawn[node] - test->mean[node]);
    }
}

void kt_z_scores(const kt_significance *test, double *z) {
    for (size_t node = 0; node < test->nodes; node++) {
        double excess = test->observed[node] - test->mean[node];
        double deviation = sqrt(test->squares[node] / (double)kt_max(1, test->draws - 1));
        double rounding = rounding_of(test->mean[node]);
        if (deviation > rounding)
            z[node] = excess / deviation;
        else
            z[node] = fabs(excess) <= rounding ? 0 : NAN;
    }
}

static double p_value_of(const kt_significance *test, size_t at_least) {
    return (double)(1 + at_least) / (double)(1 + test->draws);
}

void kt_p_values(const kt_significance *test, double *p) {
    for (size_t node = 0; node < test->nodes; node++)
        p[node] = p_value_of(test, test->at_least[node]);
}

/* There are only draws + 1 different p-values, so counting the nodes of each ranks them. */
bool kt_q_values(kt_context *ctx, const kt_significance *test, double *q) {
    struct {
        size_t nodes;
        double q;
    } * levels; /* by `at_least` */
    KT_TRY(KT_NEW_ZEROED(ctx, levels, test->draws + 1));
    for (size_t node = 0; node < test->nodes; node++)
        levels[test->at_least[node]].nodes++;
    double lowest = 1;
    size_t rank =
        test->nodes; /* of the last node with the p-value at hand, from the highest down */
    for (size_t level = test->draws + 1; rank > 0 && level-- > 0;) {
        lowest = fmin(lowest, p_value_of(test, level) * (double)test->nodes / (double)rank);
        levels[level].q = lowest;
        rank -= levels[level].nodes;
    }
    for (size_t node = 0; node < test->nodes; node++)
        q[node] = levels[test->at_least[node]].q;
    free(levels);
    return true;
}
