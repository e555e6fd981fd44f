/* Items made in parallel and taken in order. Unlike OpenMP's ordered loop, a thread whose item is
 * early does not wait for its turn: it leaves the item in a slot and makes another. */
#ifndef KT_BASE_PIPELINE_H
#define KT_BASE_PIPELINE_H

#include "base/context.h"

typedef struct {
    void *user;
    size_t items;
    size_t slots; /* an item has the slot `item % slots` from its making until it is taken */
    void (*make)(void *user, size_t item);
    void (*take)(void *user, size_t item); /* by any thread, but one at a time */
} kt_pipeline;

/* Enough to ride out a thread's usual delays; fewer, down to 1, if they are large or memory is
 * short. The caller requires the memory for them. */
size_t kt_pipeline_slots(const kt_context *ctx, double slot_bytes);

/* Ends early after an error or a request to stop. */
bool kt_pipeline_run(kt_context *ctx, const kt_pipeline *pipeline);

#endif
