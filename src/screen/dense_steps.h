/* The remaining steps of a batch's parked perturbations, each a column of a dense matrix X.
 *
 * One that is parked with the frontier f and r steps left still has to gain Σ_{k=1..r} (Wᵀ)^k f. By
 * Horner's rule that is x ← Wᵀ (f + x), r times from x = 0, which needs no third matrix for the
 * sum. A column with fewer steps left joins later, so that all end together.
 *
 * The product is a loop of kt's own, unlike those of the sparse steps. Its time is spent waiting
 * for rows of X, which GrB_mxm does not prefetch, and so a screen took over twice as long with it.
 */
#ifndef KT_SCREEN_DENSE_STEPS_H
#define KT_SCREEN_DENSE_STEPS_H

#include "screen/batch.h"

/* Sets the batch's `columns`, which is 0 if none is parked. Otherwise `effects` then has the whole
 * effects of the parked, with those of their sparse steps. */
bool kt_take_dense_steps(kt_batch *batch);

#endif
