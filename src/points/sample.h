/* Reduces the points to a sample, for a tree that is not exact. */
#ifndef KT_POINTS_SAMPLE_H
#define KT_POINTS_SAMPLE_H

#include "points/points.h"

/* Keeps the points of `sample` nodes, which are drawn at random, and gives every other node
 * the nearest of them. The points must have no sketches yet. On failure they are as they were. */
bool kt_points_sample(kt_context *ctx, kt_points *points, size_t sample, uint64_t seed);

#endif
