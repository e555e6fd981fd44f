/* A block's leading eigenpair, and its linear systems, by the Krylov–Schur method. This is for
 * blocks that are too large for elimination, or have negative weights. */
#ifndef KT_CENTRALITY_ITERATIVE_H
#define KT_CENTRALITY_ITERATIVE_H

#include "centrality/block.h"
#include "centrality/eigenpair.h"

/* The vectors are filled only if the value is established, and real. */
bool kt_eigenpair_by_iteration(const kt_block *block, kt_eigenvalue *leading,
                               const kt_eigenvectors *vectors);

/* Solves (λ I − A) x = b, for a λ above the real part of every eigenvalue. `b` must not be zero. */
bool kt_solve_by_iteration(const kt_block *block, kt_wide lambda, const kt_wide *b, kt_wide *x,
                           bool *solved);

#endif
