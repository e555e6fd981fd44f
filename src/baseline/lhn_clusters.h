/* Clusters by the LHN similarity. */
#ifndef KT_BASELINE_LHN_CLUSTERS_H
#define KT_BASELINE_LHN_CLUSTERS_H

#include "baseline/lhn.h"

/* Cuts the complete linkage on 1 − (S + Sᵀ) / 2 into `k` clusters, and gives each node a label
 * below the count of nodes. S is dense: this takes 8 n² bytes and n³ time. */
bool kt_lhn_clusters(kt_lhn *lhn, size_t k, uint32_t *labels);

#endif
