/* Makes the points from the trajectories, which are never in memory whole.
 *
 * The axes are fitted to a sample (points/fit.h). One pass over the store, which the ranks of a
 * team share, then takes each row's fingerprint, rotates it, and checks what is left beyond the
 * axes. The distinct rows are last put in k-d order.
 *
 * Two things cost a second pass. If most rows are duplicates, they are found first, so that only
 * the distinct ones take memory. And if some rows do not fit the axes, they join the sample. */
#ifndef KT_POINTS_STANDARDIZE_H
#define KT_POINTS_STANDARDIZE_H

#include "points/points.h"
#include "points/transform.h"
#include "store/array.h"

/* Free the points even on failure. */
bool kt_points_create(kt_context *ctx, const kt_array *trajectories, kt_metric metric,
                      kt_transform transform, kt_points *points);

#endif
