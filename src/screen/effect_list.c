#include "screen/effect_list.h"

#include "base/memory.h"

#include <float.h>

void kt_effect_list_begin(kt_effect_list *list, size_t wanted) {
    list->count = 0;
    list->wanted = wanted;
    list->least = wanted ? DBL_TRUE_MIN : INFINITY; /* zeros are never listed */
}

/* Cutting the list down only when it has doubled makes that cost a constant for each effect. */
static size_t longest_list(size_t wanted) {
    const size_t slack = 64;
    return 2 * wanted + slack;
}

static void keep_wanted(kt_effect_list *list) {
    if (list->count <= list->wanted)
        return;
    kt_select_rank(list->effects, list->count, list->wanted);
    list->count = list->wanted;
    list->least = fabs(kt_signed_effect(kt_last_of(list->effects, list->count)));
}

bool kt_effect_list_add(kt_context *ctx, kt_effect_list *list, uint32_t node, double effect) {
    if (list->count == longest_list(list->wanted))
        keep_wanted(list);
    KT_TRY(KT_RESERVE(ctx, list->effects, list->capacity, list->count + 1));
    list->effects[list->count++] = (kt_keyed){.key = kt_key_of_real(-fabs(effect)),
                                              .value = (uint64_t)node << 1 | (effect < 0)};
    return true;
}

void kt_effect_list_end(kt_effect_list *list) {
    keep_wanted(list);
    if (list->count)
        kt_sort_serially(list->effects, list->count);
}

size_t kt_effect_list_most(size_t wanted, size_t nodes) {
    return wanted ? kt_min(longest_list(wanted), nodes) : 0;
}
