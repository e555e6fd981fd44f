/* The order of a screen's perturbations, and how much of it degree alone would give. */
#ifndef KT_SCREEN_RANKING_H
#define KT_SCREEN_RANKING_H

#include <kt/screen.h>

#include "base/context.h"

/* Sets the table's `ranking` and `rank_correlation` from its influence and degrees. */
bool kt_rank_perturbations(kt_context *ctx, kt_screen_table *table);

#endif
