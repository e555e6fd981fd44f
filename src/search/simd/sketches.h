/* Farthest pairs by way of the sketches of search/sketch.h. Every bound allows for the worst
 * rounding, and only the pairs that may be the farthest are measured in double precision.
 * search/kernels.h says what each kernel does. */
#ifndef KT_SEARCH_SIMD_SKETCHES_H
#define KT_SEARCH_SIMD_SKETCHES_H

#include "search/kernels.h"
#include "search/simd/vectors.h"

void KERNEL(pack)(kt_packed_points *packed, kt_point_subset points);
bool KERNEL(any_farther)(const kt_packed_points *packed, const float *place, double distance);
kt_range KERNEL(bound_farthest)(const kt_packed_points *packed, kt_point_subset points,
                                double enough);
double KERNEL(farthest)(const kt_packed_points *packed, kt_point_subset points, double known,
                        double enough);
double KERNEL(sketch_center_distances)(kt_point_subset points, const double *own,
                                       const double *other, double *radii, double *to_other);

#endif
