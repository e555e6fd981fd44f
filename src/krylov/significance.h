/* A Monte Carlo test of each node's δ against its δ in random graphs. */
#ifndef KT_KRYLOV_SIGNIFICANCE_H
#define KT_KRYLOV_SIGNIFICANCE_H

#include "base/context.h"

/* All arrays are by node. */
typedef struct {
    size_t nodes, draws;
    const double *observed;
    uint32_t *at_least;     /* the draws that have reached the observed value */
    double *mean, *squares; /* of the draws, and of their deviations from that mean */
} kt_significance;

/* It borrows `observed`. Free it even on failure. */
bool kt_significance_create(kt_context *ctx, const double *observed, size_t nodes,
                            kt_significance *test);
void kt_significance_free(kt_significance *test);

/* Takes in the δ of one random graph. */
void kt_significance_add(const kt_context *ctx, kt_significance *test, const double *drawn);

/* Each of these fills an array by node. z is in standard deviations from the draws' mean. If the
 * draws do not vary, it is 0 for a node that equals them, and NaN for any other. */
void kt_z_scores(const kt_significance *test, double *z);
/* One-sided: (1 + at_least) / (1 + draws). */
void kt_p_values(const kt_significance *test, double *p);
/* Those, adjusted as by Benjamini and Hochberg, "Controlling the false discovery rate" (1995). */
bool kt_q_values(kt_context *ctx, const kt_significance *test, double *q);

#endif
