/* The limits of `ulimit -v` and `ulimit -d`, which Grid Engine and others set. They count all that
 * is mapped, used or not: libraries, threads' stacks and OpenBLAS's buffers too. */
#ifndef KT_BASE_ADDRESS_SPACE_H
#define KT_BASE_ADDRESS_SPACE_H

#include "base/context.h"

/* The bytes left under the tighter of the two; infinite if neither is set. */
double kt_spare_address_space(void);
/* Finds out by trying. */
bool kt_can_map(size_t bytes);
/* Records that `purpose` needs `bytes` more than is mapped now, and returns false. */
bool kt_fail_for_address_space(kt_context *ctx, double bytes, const char *purpose);

#endif
