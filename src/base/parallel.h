/* How loops are divided among the threads. No result may depend on these.
 *
 * Equal shares end unequally: page faults, cache misses and other jobs on the machine do not fall
 * alike on every thread. So long loops hand out their turns as they go, but for those over the
 * iteration's vectors, whose pages lie near the thread that first touched them. */
#ifndef KT_BASE_PARALLEL_H
#define KT_BASE_PARALLEL_H

#include "base/context.h"

/* The items that a thread takes at a time in a loop of light, like turns. */
static inline size_t kt_grain(const kt_context *ctx, size_t count) {
    return kt_max(256, count / (64 * (size_t)ctx->threads));
}

/* For work in which each part keeps a table of its own, so that parts cost memory and time. */
static inline size_t kt_parts(const kt_context *ctx) {
    size_t threads = (size_t)ctx->threads;
    return threads == 1 ? 1 : kt_max(32, 4 * threads);
}

/* libgomp runs a whole taskloop on one thread if it would bring the queue above 64 a thread. */
static inline size_t kt_tasks(const kt_context *ctx, size_t parts) {
    return kt_min(parts, 16 * (size_t)ctx->threads);
}

#endif
