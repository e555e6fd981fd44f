/* Complete linkage on a full matrix of distances, for the small graphs that LHN can cluster. */
#ifndef KT_BASELINE_DENSE_LINKAGE_H
#define KT_BASELINE_DENSE_LINKAGE_H

#include "base/context.h"

/* Cuts into `k` clusters, and gives each row the lowest row of its cluster. The distances must be
 * finite and symmetric, and are overwritten. */
bool kt_link_densely(kt_context *ctx, double *distances, size_t size, size_t k,
                     uint32_t *cluster_of);

#endif
