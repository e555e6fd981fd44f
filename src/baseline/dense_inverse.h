/* The inverse of a dense M-matrix, by Gauss–Jordan elimination in blocks. LAPACK's is one long
 * call, which cannot be stopped, and has the same bits on any threads only if it runs on one. */
#ifndef KT_BASELINE_DENSE_INVERSE_H
#define KT_BASELINE_DENSE_INVERSE_H

#include "base/context.h"

/* In place. An M-matrix needs no pivoting, and without it even the smallest entries are accurate.
 */
bool kt_invert_m_matrix(kt_context *ctx, double *matrix, size_t size);

#endif
