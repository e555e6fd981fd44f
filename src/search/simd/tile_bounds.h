/* The arithmetic of the tiles. search/tiles.h says what each kernel does. */
#ifndef KT_SEARCH_SIMD_TILE_BOUNDS_H
#define KT_SEARCH_SIMD_TILE_BOUNDS_H

#include "search/kernels.h"
#include "search/simd/vectors.h"

void KERNEL(set_tile_columns)(kt_tile *tile, size_t count);
void KERNEL(compare_tile)(kt_tile *tile, size_t count, double limit);
double KERNEL(farthest_in_tile)(const kt_tile *tile, kt_slice rows, kt_slice columns, double known);

#endif
