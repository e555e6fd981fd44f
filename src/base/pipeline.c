#include "base/pipeline.h"

#include "base/memory.h"

#include <math.h>
#include <pthread.h>

/* Both trade memory against how far the threads can run ahead of a slow one. */
enum {
    MOST_SLOTS_PER_THREAD = 4,
    BYTES_PER_THREAD = 4 << 20
};

size_t kt_pipeline_slots(const kt_context *ctx, double slot_bytes) {
    if (ctx->threads == 1)
        return 1;
    double size = fmax(slot_bytes, 1);
    double per_thread = fmin(MOST_SLOTS_PER_THREAD, fmax(1, BYTES_PER_THREAD / size));
    double affordable = kt_spare_memory(ctx) / 2 / size; /* half is left for all else */
    return (size_t)fmax(1, fmin(ctx->threads * per_thread, affordable));
}

typedef struct {
    kt_context *ctx;
    const kt_pipeline *plan;
    pthread_mutex_t lock; /* guards all below, and is let go for each callback */
    pthread_cond_t slot_freed;
    bool *made;          /* by slot: whether its item is ready to be taken */
    size_t begun, taken; /* the items from `taken` up to `begun` hold slots */
    bool taking;         /* whether a thread is in take_what_is_made */
} pipeline_state;

/* After a failure the callback is skipped but the item still moves on, so no thread hangs. */
static void call_unlocked(pipeline_state *s, void (*callback)(void *user, size_t item),
                          size_t item) {
    pthread_mutex_unlock(&s->lock);
    if (kt_proceed(s->ctx))
        callback(s->plan->user, item);
    pthread_mutex_lock(&s->lock);
}

/* This also takes the items that other threads finish meanwhile. */
static void take_what_is_made(pipeline_state *s) {
    s->taking = true;
    while (s->made[s->taken % s->plan->slots]) {
        assert(s->taken < s->begun);
        call_unlocked(s, s->plan->take, s->taken);
        s->made[s->taken % s->plan->slots] = false;
        s->taken++;
        pthread_cond_signal(&s->slot_freed);
    }
    s->taking = false;
}

static void work(pipeline_state *s) {
    pthread_mutex_lock(&s->lock);
    while (s->begun < s->plan->items && kt_proceed(s->ctx)) {
        bool slots_full = s->begun - s->taken == s->plan->slots;
        if (slots_full) {
            pthread_cond_wait(&s->slot_freed, &s->lock);
            continue;
        }
        size_t item = s->begun++;
        call_unlocked(s, s->plan->make, item);
        s->made[item % s->plan->slots] = true;
        if (!s->taking)
            take_what_is_made(s);
    }
    pthread_cond_broadcast(&s->slot_freed); /* no more items will be begun, so wake all to leave */
    pthread_mutex_unlock(&s->lock);
}

bool kt_pipeline_run(kt_context *ctx, const kt_pipeline *pipeline) {
    assert(pipeline->slots > 0 || pipeline->items == 0);
    pipeline_state s = {.ctx = ctx,
                        .plan = pipeline,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .slot_freed = PTHREAD_COND_INITIALIZER};
    KT_TRY(KT_NEW_ZEROED(ctx, s.made, pipeline->slots));
#pragma omp parallel num_threads(pipeline->threads ? pipeline->threads : ctx->threads)
    work(&s);
    pthread_cond_destroy(&s.slot_freed);
    pthread_mutex_destroy(&s.lock);
    free(s.made);
    return kt_proceed(ctx);
}
