/* GraphBLAS itself: its header, starting it, and its errors. */
#ifndef KT_GRAPH_GRAPHBLAS_H
#define KT_GRAPH_GRAPHBLAS_H

#include "base/context.h"

#if __has_include(<GraphBLAS.h>)
#include <GraphBLAS.h>
#else
#include <suitesparse/GraphBLAS.h>
#endif

/* Starts GraphBLAS, unless kt or the calling program has. It is never finalised, since it could not
 * be started again. */
bool kt_graphblas_start(kt_context *ctx);
/* True for GrB_SUCCESS; any other value is recorded as an error. */
bool kt_graphblas_check(kt_context *ctx, GrB_Info info);

/* Between these, each call to GraphBLAS runs on its caller's thread alone. The setting is global,
 * and belongs to the calling program, so the last context to end puts it back. */
void kt_graphblas_begin_serial(void);
void kt_graphblas_end_serial(void);

#endif
