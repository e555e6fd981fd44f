#include "graph/graphblas.h"

#include <stdlib.h>

static GrB_Info start_once(void) {
    GrB_Scalar probe = NULL;
    if (GrB_Scalar_new(&probe, GrB_BOOL) == GrB_SUCCESS)
        return GrB_Scalar_free(&probe);
#if GxB_IMPLEMENTATION_MAJOR >= 8
    /* Otherwise GrB_init makes hundreds of folders under $HOME, for a compiler that kt never
     * needs. None can be made under this path. */
    bool ours = !getenv("GRAPHBLAS_CACHE_PATH") && !setenv("GRAPHBLAS_CACHE_PATH", "/dev/null", 0);
    GrB_Info info = GrB_init(GrB_NONBLOCKING);
    if (ours)
        unsetenv("GRAPHBLAS_CACHE_PATH");
    if (info == GrB_SUCCESS)
        info = GxB_Global_Option_set_INT32(GxB_JIT_C_CONTROL, GxB_JIT_OFF);
    return info;
#else
    return GrB_init(GrB_NONBLOCKING);
#endif
}

bool kt_graphblas_start(kt_context *ctx) {
    GrB_Info info;
#pragma omp critical(kt_graphblas_start)
    info = start_once();
    return kt_graphblas_check(ctx, info);
}

bool kt_graphblas_check(kt_context *ctx, GrB_Info info) {
    if (info == GrB_OUT_OF_MEMORY)
        return kt_fail(ctx, KT_ERROR_MEMORY, "out of memory in GraphBLAS");
    return info == GrB_SUCCESS ||
           kt_fail(ctx, KT_ERROR_LIBRARY, "GraphBLAS failed with status %d", (int)info);
}

kt_graphblas_threading kt_graphblas_swap_threading(kt_graphblas_threading wanted) {
    kt_graphblas_threading before = wanted;
    GxB_Global_Option_get(GxB_GLOBAL_NTHREADS, &before.threads);
    GxB_Global_Option_get(GxB_GLOBAL_CHUNK, &before.chunk);
    GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, wanted.threads);
    GxB_Global_Option_set(GxB_GLOBAL_CHUNK, wanted.chunk);
    return before;
}
