/* The few largest effects of the perturbations that rank highest, for a screen's page. They are
 * found anew, since the ranking is known only once all effects have gone by. */
#ifndef KT_SCREEN_LEADING_EFFECTS_H
#define KT_SCREEN_LEADING_EFFECTS_H

#include "screen/screening.h"

enum {
    KT_LEADING_EFFECTS = 12
};

typedef struct {
    size_t count;
    kt_keyed effects[KT_LEADING_EFFECTS]; /* see screen/effect_list.h */
} kt_few_effects;

typedef struct {
    size_t count; /* of perturbations: as many as take a second or so */
    kt_few_effects *by_rank;
} kt_leading_effects;

/* For a screening that has been run. Not in a team. Free `by_rank` even on failure. */
bool kt_find_leading_effects(const kt_screening *screening, kt_leading_effects *leading);

#endif
