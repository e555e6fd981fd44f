/* The effects of many perturbations. Each thread follows one batch of them at a time
 * (screen/batch.h), and the batches are handed on in order, so the effects are never all in memory.
 */
#ifndef KT_SCREEN_EFFECTS_H
#define KT_SCREEN_EFFECTS_H

#include "base/parallel.h"
#include "base/text.h"
#include "screen/effect_list.h"
#include "screen/perturbations.h"
#include "screen/spread.h"

/* Where the largest effects go. */
typedef struct {
    void *user;
    size_t top;          /* how many of each perturbation, from 1 to the nodes */
    double effect_bytes; /* about what `encode` makes of one */
    /* Adds a perturbation's effects to `bytes`. Many threads call it at once. */
    void (*encode)(void *user, size_t perturbation, const kt_effect_list *list, kt_text *bytes);
    /* Gets those bytes in the order of the perturbations, on one thread at a time. */
    void (*take)(void *user, const kt_text *bytes);
} kt_effect_sink;

/* Follows the perturbations in `share`, and sets their elements of `influence`. Either that or the
 * sink may be NULL. */
bool kt_find_effects(kt_context *ctx, const kt_spread *spread,
                     const kt_perturbations *perturbations, kt_slice share,
                     const kt_effect_sink *sink, double *influence);

#endif
