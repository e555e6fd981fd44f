/* Every call to BLAS or LAPACK goes through here, for two reasons. They round differently on more
 * threads, so they are held to one. And OpenBLAS maps a large buffer for each caller that is inside
 * it at once; if that fails, as under `ulimit -v`, it tries again for ever. */
#ifndef KT_BASE_BLAS_H
#define KT_BASE_BLAS_H

#include "base/context.h"

/* Makes sure of room for the buffers, or fails. Call it before a parallel region that uses BLAS. */
bool kt_blas_reserve(kt_context *ctx);
/* For the threads of such a region, around their calls. The first may wait for a turn. */
void kt_blas_enter(void);
void kt_blas_leave(void);

/* All three around `work`, outside a parallel region. */
bool kt_blas_run(kt_context *ctx, void (*work)(void *user), void *user);

#endif
