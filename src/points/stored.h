/* A result's points in its store. They are kept with the tree, so that a later cut, another
 * linkage and the correlations need no other pass over the trajectories. */
#ifndef KT_POINTS_STORED_H
#define KT_POINTS_STORED_H

#include "points/points.h"
#include "points/transform.h"
#include "store/result.h"

/* Also notes their shape in the result's record. After either of these the coordinates may be the
 * store's own, so they must not be changed. */
bool kt_points_save(kt_context *ctx, kt_points *points, kt_result *result);
/* Of a clustered result. Free the points even on failure. */
bool kt_points_load(kt_context *ctx, const kt_result *result, kt_points *points);

/* Loads the points if standardising in this way would give the same. Otherwise it leaves them with
 * no coordinates, which is no failure. */
bool kt_points_reuse(kt_context *ctx, const kt_result *result, kt_metric metric,
                     kt_transform transform, kt_points *points);

#endif
