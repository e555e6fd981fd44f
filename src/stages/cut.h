/* The stage that cuts the tree into clusters, and refines them if it is asked to. */
#ifndef KT_STAGES_CUT_H
#define KT_STAGES_CUT_H

#include "cluster/cut.h"
#include "points/points.h"
#include "store/result.h"

/* From `result->linkage`, by the options in the record, to which it adds. Free the cut even on
 * failure. */
bool kt_find_clusters(kt_context *ctx, kt_result *result, const kt_points *points, kt_cut *cut);

/* The same, and saves the clusters in the cut store. They also stay at hand, with their table. */
bool kt_cut_result(kt_context *ctx, kt_result *result, kt_points *points);

#endif
