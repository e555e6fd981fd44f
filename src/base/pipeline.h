/* Items made in parallel and taken in order. Unlike OpenMP's ordered loop, a thread whose item is
 * early does not wait for its turn: it leaves the item in a slot and makes another. The slots are
 * the caller's own buffers, used as a ring. */
#ifndef KT_BASE_PIPELINE_H
#define KT_BASE_PIPELINE_H

#include "base/context.h"

typedef struct {
    void *user; /* passed to both callbacks, which report failures through the context */
    size_t items;
    size_t slots; /* an item has the slot `item % slots` from its making until it is taken */
    int threads;  /* if not all of the context's are to work; else 0 */
    void (*make)(void *user, size_t item); /* by many threads at once */
    void (*take)(void *user, size_t item); /* by any thread, but one at a time and in order */
} kt_pipeline;

/* How many slots of this size to have: enough that one delayed thread does not stall the others;
 * fewer, down to 1, if they are large or memory is short. The caller budgets for them. */
size_t kt_pipeline_slots(const kt_context *ctx, double slot_bytes);

/* Ends early, and returns false, after an error or a request to stop. */
bool kt_pipeline_run(kt_context *ctx, const kt_pipeline *pipeline);

#endif
