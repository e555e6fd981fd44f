/* A result's features: its trajectories as the clustering compares them, but on their own columns
 * and in their own units. */
#ifndef KT_POINTS_FEATURES_H
#define KT_POINTS_FEATURES_H

#include "points/standard_rows.h"
#include "store/result.h"

/* By the result's own options. Close the rows with kt_standard_rows_close, even on failure. */
bool kt_features_open(kt_context *ctx, const kt_result *result, kt_standard_rows *rows);

/* Writes the features of these nodes to `values`, one node after another. */
bool kt_features_read(kt_standard_rows *rows, kt_slice nodes, double *values);

#endif
