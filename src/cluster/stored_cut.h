/* The clusters that a result holds, with their members. */
#ifndef KT_CLUSTER_STORED_CUT_H
#define KT_CLUSTER_STORED_CUT_H

#include "cluster/cut.h"
#include "store/result.h"

/* Of a clustered result. It has heights unless the clusters were refined. Free it even on failure.
 */
bool kt_cut_load(kt_context *ctx, kt_result *result, kt_cut *cut);

#endif
