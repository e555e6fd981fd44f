#include "base/pipeline.h"

#include "base/memory.h"

#include <math.h>
#include <pthread.h>

enum {
    SLOTS_A_THREAD = 4,
    BYTES_A_THREAD = 4 << 20
};

size_t kt_pipeline_slots(const kt_context *ctx, double slot_bytes) {
    double size = fmax(slot_bytes, 1);
    double wanted = ctx->threads * fmin(SLOTS_A_THREAD, fmax(1, BYTES_A_THREAD / size));
    return ctx->threads == 1 ? 1 : (size_t)fmax(1, fmin(wanted, kt_spare_memory(ctx) / 2 / size));
}

typedef struct {
    kt_context *ctx;
    const kt_pipeline *plan;
    pthread_mutex_t lock; /* guards all below, and is let go for each callback */
    pthread_cond_t slot_freed;
    bool *made; /* by slot */
    size_t begun, taken;
    bool taking;
} flow;

static void call_unlocked(flow *f, void (*callback)(void *user, size_t item), size_t item) {
    pthread_mutex_unlock(&f->lock);
    if (kt_proceed(f->ctx))
        callback(f->plan->user, item);
    pthread_mutex_lock(&f->lock);
}

static void take_what_is_made(flow *f) {
    f->taking = true;
    while (f->made[f->taken % f->plan->slots]) {
        call_unlocked(f, f->plan->take, f->taken);
        f->made[f->taken++ % f->plan->slots] = false;
        pthread_cond_signal(&f->slot_freed);
    }
    f->taking = false;
}

static void work(flow *f) {
    pthread_mutex_lock(&f->lock);
    while (f->begun < f->plan->items && kt_proceed(f->ctx)) {
        if (f->begun == f->taken + f->plan->slots) {
            pthread_cond_wait(&f->slot_freed, &f->lock);
            continue;
        }
        size_t item = f->begun++;
        call_unlocked(f, f->plan->make, item);
        f->made[item % f->plan->slots] = true;
        if (!f->taking)
            take_what_is_made(f);
    }
    pthread_cond_broadcast(&f->slot_freed); /* those who wait have nothing left to wait for */
    pthread_mutex_unlock(&f->lock);
}

bool kt_pipeline_run(kt_context *ctx, const kt_pipeline *pipeline) {
    flow f = {ctx, pipeline, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER};
    if (!KT_NEW_ZEROED(ctx, f.made, pipeline->slots))
        return false;
#pragma omp parallel num_threads(ctx->threads)
    work(&f);
    pthread_cond_destroy(&f.slot_freed);
    pthread_mutex_destroy(&f.lock);
    free(f.made);
    return kt_proceed(ctx);
}
