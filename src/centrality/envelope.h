/* Solves (z I − A) x = b for a matrix A without negative weights, by Gaussian elimination within
 * the envelope of A: George and Liu, "Computer Solution of Large Sparse Positive Definite Systems"
 * (1981), chapter 4. That is quick for small graphs, and for long, thin ones of any size.
 *
 * If z is above the largest eigenvalue, z I − A is an M-matrix. It then needs no pivoting, and only
 * its diagonal has a subtraction. So even the smallest entry of x is accurate, whatever the
 * weights. Sparse solvers such as KLU work in doubles, whose range is too short for that. */
#ifndef KT_CENTRALITY_ENVELOPE_H
#define KT_CENTRALITY_ENVELOPE_H

#include "base/wide.h"
#include "centrality/block.h"

/* Rows are eliminated in the order of their "ranks". The factors are (I − L) D (I − U). */
typedef struct {
    const kt_block *block;
    uint32_t *row_at, *rank_of;
    /* By rank i: where row i of L and column i of U start in their arrays. Both end at the
     * diagonal. */
    size_t *starts;
    double work; /* about as many products as factoring takes, at most */
    kt_wide *lower, *upper, *pivots;
} kt_envelope;

/* Finds the order and its cost. Free the envelope even on failure. */
bool kt_envelope_plan(const kt_block *block, kt_envelope *envelope);
void kt_envelope_free(kt_envelope *envelope);

/* Whether factoring takes about as long as an iterative method at best; or a few seconds at most.
 */
bool kt_envelope_is_cheap(const kt_envelope *envelope);
bool kt_envelope_is_affordable(const kt_envelope *envelope);

/* Sets `*above` to whether z is above the largest eigenvalue. Only then are there factors. */
bool kt_envelope_factor(kt_envelope *envelope, kt_wide z, bool *above);
/* Replaces b, by row of the block, with x; for Aᵀ if `transposed`. Safe in parallel regions. */
void kt_envelope_solve(const kt_envelope *envelope, bool transposed, kt_wide *b);

#endif
