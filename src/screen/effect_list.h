/* The largest effects of one perturbation, chosen as they go by. */
#ifndef KT_SCREEN_EFFECT_LIST_H
#define KT_SCREEN_EFFECT_LIST_H

#include "base/sort.h"

#include <math.h>

/* An effect is a record that sorts by falling size, and then by node. Its value has the node above
 * one bit for the sign. */
static inline uint32_t kt_affected_node(kt_keyed effect) {
    return (uint32_t)(effect.value >> 1);
}

static inline double kt_signed_effect(kt_keyed effect) {
    double size = -kt_real_of_key(effect.key);
    return effect.value & 1 ? -size : size;
}

/* Begin with it zeroed, and free `effects` at the end. */
typedef struct {
    kt_keyed *effects;
    size_t count, capacity;
    size_t wanted;
    double least; /* no smaller size can be among those wanted */
} kt_effect_list;

/* Empties it. With 0 wanted, it takes none. */
void kt_effect_list_begin(kt_effect_list *list, size_t wanted);

static inline bool kt_effect_list_wants(const kt_effect_list *list, double effect) {
    return fabs(effect) >= list->least;
}

/* For an effect that it wants. */
bool kt_effect_list_add(kt_context *ctx, kt_effect_list *list, uint32_t node, double effect);
/* Leaves those wanted, in order. */
void kt_effect_list_end(kt_effect_list *list);

/* The most that a list holds at once, of so many nodes. */
size_t kt_effect_list_most(size_t wanted, size_t nodes);

#endif
