/* Without negative weights no effect is negative, so a node's influence is the plain sum of its
 * effects. That is its element of Σ W^k 1, and one iteration gives it for all nodes. A set's is
 * the sum of its members'. */
#ifndef KT_SCREEN_UNSIGNED_INFLUENCE_H
#define KT_SCREEN_UNSIGNED_INFLUENCE_H

#include "screen/perturbations.h"
#include "screen/spread.h"

/* `influence` is by perturbation. */
bool kt_unsigned_influence(kt_context *ctx, const kt_spread *spread,
                           const kt_perturbations *perturbations, double *influence);

#endif
