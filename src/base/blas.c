#include "base/blas.h"

#include "base/address_space.h"
#include "base/memory.h"

#include <math.h>
#include <omp.h>
#include <pthread.h>
#include <semaphore.h>

enum {
    /* Debian's OpenBLAS has 128 buffers, and keeps up to 64 for its own threads. */
    MOST_CALLERS = 60,
    /* A buffer is 128 MiB on x86-64, and less elsewhere. */
    BUFFER_BYTES = 129 << 20,
    /* Under a limit, further buffers get only one part in so many of what is left. */
    SHARE_OF_BUFFERS = 8
};

/* OpenBLAS's own pool of buffers, which keeps what it has once mapped. Another BLAS has none. */
__attribute__((weak)) void *blas_memory_alloc(int position);
__attribute__((weak)) void blas_memory_free(void *buffer);

/* The buffers belong to the process, and so to all contexts. */
static struct {
    pthread_mutex_t lock;
    size_t callers; /* that may be inside at once; 0 until the first reservation */
    sem_t turns;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* The threads that had turns are not in the child. */
static void reset_in_child(void) {
    pthread_mutex_init(&pool.lock, NULL);
    sem_init(&pool.turns, 0, (unsigned)pool.callers);
}

__attribute__((constructor)) static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, reset_in_child);
}

/* Maps the buffers now, while there is known to be room, and returns how many callers they serve.
 */
static size_t map_buffers(size_t wanted) {
    double spare = kt_spare_address_space();
    if (isinf(spare))
        return MOST_CALLERS;
    if (!kt_can_map(BUFFER_BYTES))
        return 0;
    if (!blas_memory_alloc || !blas_memory_free)
        return 1;
    size_t count = kt_min(wanted, (size_t)fmax(1, spare / SHARE_OF_BUFFERS / BUFFER_BYTES));
    void *buffers[MOST_CALLERS];
    for (size_t i = 0; i < count; i++)
        buffers[i] = blas_memory_alloc(0);
    for (size_t i = 0; i < count; i++)
        blas_memory_free(buffers[i]);
    return count;
}

bool kt_blas_reserve(kt_context *ctx) {
    pthread_mutex_lock(&pool.lock);
    if (!pool.callers) {
        kt_memory_trim();
        pool.callers = map_buffers(kt_min((size_t)ctx->threads, MOST_CALLERS));
        sem_init(&pool.turns, 0, (unsigned)pool.callers);
    }
    bool reserved = pool.callers > 0;
    pthread_mutex_unlock(&pool.lock);
    return reserved || kt_fail_for_address_space(ctx, BUFFER_BYTES, "OpenBLAS");
}

void kt_blas_enter(void) {
    assert(omp_get_level() > 0);
    omp_set_num_threads(1);       /* until the end of the region */
    while (sem_wait(&pool.turns)) /* a signal has cut the wait short */
        continue;
}

void kt_blas_leave(void) {
    sem_post(&pool.turns);
}

bool kt_blas_run(kt_context *ctx, void (*work)(void *user), void *user) {
    KT_TRY(kt_blas_reserve(ctx));
#pragma omp parallel num_threads(1)
    {
        kt_blas_enter();
        work(user);
        kt_blas_leave();
    }
    return true;
}
