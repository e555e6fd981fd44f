/* The farthest pair of two sets of points, exactly, by branch and bound.
 *
 * Give the sets A and B any centres p and q. For a in A and b in B,
 *
 *     |a − b|² = |a − q|² + |b − p|² − |p − q|² − 2 (a − p)·(b − q)
 *              ≤ |a − q|² + |b − p|² − |p − q|² + 2 |a − p| |b − q|.
 *
 * That bound needs only two numbers of each point: its radius, |a − p|, and its squared distance
 * across to the other centre, |a − q|². So one scan of each set shows which points could be in a
 * pair that beats the best so far, and the rest are pruned. Those left get new centres, which
 * tightens the bound. When that prunes too few, the larger set is split in two.
 *
 * It takes about linear time if the points vary mostly along a few axes. If they fill many, little
 * is pruned. So once it has fallen well behind what tiles would have done, it compares all pairs in
 * those. */
#ifndef KT_CLUSTER_FARTHEST_H
#define KT_CLUSTER_FARTHEST_H

#include "points/points.h"

typedef struct {
    kt_point_subset points;
    const double *center; /* on a sketch's axes; any will do, and the middle prunes best */
} kt_point_set;

typedef struct {
    double distance;
    kt_effort effort; /* that it took to find */
} kt_measurement;

/* The largest squared distance from a point of `a` to a point of `b`, or `known` if that is larger.
 * It may stop at any distance above `enough`. The points need their sketches. In a parallel region,
 * idle threads help. A failure shows in the context. */
kt_measurement kt_farthest(kt_context *ctx, const kt_points *points, kt_point_set a, kt_point_set b,
                           double known, double enough);

#endif
