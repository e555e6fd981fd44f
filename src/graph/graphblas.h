/* GraphBLAS itself: its header, starting it, and its errors. */
#ifndef KT_GRAPH_GRAPHBLAS_H
#define KT_GRAPH_GRAPHBLAS_H

#include "base/context.h"

#if __has_include(<GraphBLAS.h>)
#include <GraphBLAS.h>
#else
#include <suitesparse/GraphBLAS.h>
#endif

/* Starts GraphBLAS unless the program has. */
bool kt_graphblas_start(kt_context *ctx);
bool kt_graphblas_check(kt_context *ctx, GrB_Info info);
/* Sets GraphBLAS's thread count and returns the one before. */
int kt_graphblas_swap_threads(int threads);

#endif
