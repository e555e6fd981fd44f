/* How loops are divided among the threads. No result may depend on these.
 *
 * Threads with equal shares of a loop do not finish together: page faults, cache misses and other
 * jobs on the machine delay some more than others. So long loops are scheduled dynamically. Loops
 * over the iteration's vectors are the exception: a static schedule keeps each thread on the pages
 * that it touched first, which lie in its own NUMA node. */
#ifndef KT_BASE_PARALLEL_H
#define KT_BASE_PARALLEL_H

#include "base/context.h"

/* A turn is the run of iterations that a thread takes at a time in a dynamic loop. This is its size
 * for a loop of `count` cheap iterations of equal cost. */
static inline size_t kt_grain(const kt_context *ctx, size_t count) {
    const size_t turns_per_thread = 64; /* more even out the load, but each costs an atomic step */
    const size_t smallest_turn = 256;
    return kt_max(smallest_turn, count / (turns_per_thread * (size_t)ctx->threads));
}

/* How many parts to cut work into when each part keeps a table of its own. More parts even out the
 * load, but their tables cost memory and time. */
static inline size_t kt_parts(const kt_context *ctx) {
    const size_t parts_per_thread = 4, fewest_parts = 32;
    size_t threads = (size_t)ctx->threads;
    return threads == 1 ? 1 : kt_max(fewest_parts, parts_per_thread * threads);
}

/* The items from `first` up to, but without, `end`. */
typedef struct {
    size_t first, end;
} kt_slice;

/* One of `parts` nearly equal runs of `count` items. */
static inline kt_slice kt_slice_of(size_t count, size_t part, size_t parts) {
    return (kt_slice){.first = count * part / parts, .end = count * (part + 1) / parts};
}

/* The `num_tasks` for a taskloop over `parts`. libgomp runs a whole taskloop on one thread if it
 * would bring the queue above 64 tasks a thread, so this leaves room for four such loops. */
static inline size_t kt_tasks(const kt_context *ctx, size_t parts) {
    const size_t tasks_per_thread = 16;
    return kt_min(parts, tasks_per_thread * (size_t)ctx->threads);
}

/* Raises a maximum that many threads share. */
static inline void kt_raise_atomically(_Atomic double *largest, double value) {
    double known = *largest;
    while (value > known && !atomic_compare_exchange_weak(largest, &known, value))
        continue;
}

/* Lowers a minimum that many threads share. */
static inline void kt_lower_atomically(uint64_t *least, uint64_t value) {
    uint64_t known = __atomic_load_n(least, __ATOMIC_RELAXED);
    while (value < known) /* a failed exchange updates `known` */
        if (__atomic_compare_exchange_n(least, &known, value, true, __ATOMIC_RELAXED,
                                        __ATOMIC_RELAXED))
            return;
}

#endif
