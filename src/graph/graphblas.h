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

typedef struct {
    int threads;
    double chunk; /* the least work for which it starts another thread */
} kt_graphblas_threading;

/* Returns the setting before, which belongs to the program. */
kt_graphblas_threading kt_graphblas_swap_threading(kt_graphblas_threading wanted);

#endif
