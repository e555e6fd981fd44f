/* The table of the clusters: the columns of clusters.tsv. */
#ifndef KT_STAGES_DESCRIBE_H
#define KT_STAGES_DESCRIBE_H

#include "cluster/cut.h"
#include "points/points.h"
#include "store/result.h"

/* Fills the result's table but for the stability, and records how much the degrees explain. */
bool kt_describe_clusters(kt_context *ctx, kt_result *result, kt_points *points, const kt_cut *cut);

/* The store does not have the table, so for an opened result this works it out again, to the same
 * bits. NULL on failure. */
const kt_cluster_table *kt_result_load_cluster_table(kt_context *ctx, kt_result *result);

#endif
