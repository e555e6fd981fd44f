#include "graph/graphblas.h"

#include <pthread.h>
#include <stdlib.h>

/* GraphBLAS's settings belong to the process, and so to all contexts. */
static struct {
    pthread_mutex_t lock;
    size_t serial_users;
    int32_t callers_threads; /* what the program had, while there are such users */
} shared = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* The threads that held them are not in the child. */
static void reset_in_child(void) {
    pthread_mutex_init(&shared.lock, NULL);
    if (shared.serial_users)
        GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, shared.callers_threads);
    shared.serial_users = 0;
}

__attribute__((constructor)) static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, reset_in_child);
}

#if GxB_IMPLEMENTATION_MAJOR >= 8
/* These versions compile kernels at run time, which kt never needs. GrB_init would make hundreds of
 * folders for that under $HOME, so it is pointed at a path under which none can be made. */
static GrB_Info initialize(void) {
    const char *variable = "GRAPHBLAS_CACHE_PATH";
    bool set_by_user = getenv(variable);
    if (!set_by_user)
        setenv(variable, "/dev/null", 0);
    GrB_Info info = GrB_init(GrB_NONBLOCKING);
    if (!set_by_user)
        unsetenv(variable);
    if (info != GrB_SUCCESS)
        return info;
    return GxB_Global_Option_set_INT32(GxB_JIT_C_CONTROL, GxB_JIT_OFF);
}
#else
static GrB_Info initialize(void) {
    return GrB_init(GrB_NONBLOCKING);
}
#endif

/* GraphBLAS cannot be asked whether it was started, but until then every call fails. */
static GrB_Info start_once(void) {
    GrB_Scalar probe = NULL;
    if (GrB_Scalar_new(&probe, GrB_BOOL) == GrB_SUCCESS)
        return GrB_Scalar_free(&probe);
    return initialize();
}

bool kt_graphblas_start(kt_context *ctx) {
    pthread_mutex_lock(&shared.lock);
    GrB_Info info = start_once();
    pthread_mutex_unlock(&shared.lock);
    return kt_graphblas_check(ctx, info);
}

bool kt_graphblas_check(kt_context *ctx, GrB_Info info) {
    if (info == GrB_OUT_OF_MEMORY)
        return kt_fail(ctx, KT_ERROR_MEMORY, "out of memory in GraphBLAS");
    if (info != GrB_SUCCESS)
        return kt_fail(ctx, KT_ERROR_LIBRARY, "GraphBLAS failed with status %d", (int)info);
    return true;
}

void kt_graphblas_begin_serial(void) {
    pthread_mutex_lock(&shared.lock);
    if (shared.serial_users++ == 0) {
        GxB_Global_Option_get(GxB_GLOBAL_NTHREADS, &shared.callers_threads);
        GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, 1);
    }
    pthread_mutex_unlock(&shared.lock);
}

void kt_graphblas_end_serial(void) {
    pthread_mutex_lock(&shared.lock);
    if (--shared.serial_users == 0)
        GxB_Global_Option_set(GxB_GLOBAL_NTHREADS, shared.callers_threads);
    pthread_mutex_unlock(&shared.lock);
}
