#include "search/simd/table.h"

#include "search/simd/distances.h"
#include "search/simd/kd_search.h"
#include "search/simd/sketches.h"
#include "search/simd/standardize.h"
#include "search/simd/tile_bounds.h"

/* In two steps, so that KT_ISA is expanded before it is quoted. */
#define QUOTED(name) #name
#define NAME_OF(isa) QUOTED(isa)

const kt_kernels KERNEL(kernels) = {
    .name = NAME_OF(KT_ISA),
    .standardize = KERNEL(standardize),
    .fingerprint = KERNEL(fingerprint),
    .distance = KERNEL(distance),
    .center_distances = KERNEL(center_distances),
    .sketch_center_distances = KERNEL(sketch_center_distances),
    .largest_sum = KERNEL(largest_sum),
    .find_sum = KERNEL(find_sum),
    .pack = KERNEL(pack),
    .any_farther = KERNEL(any_farther),
    .bound_farthest = KERNEL(bound_farthest),
    .farthest = KERNEL(farthest),
    .search_kd_tree = KERNEL(search_kd_tree),
    .set_tile_columns = KERNEL(set_tile_columns),
    .compare_tile = KERNEL(compare_tile),
    .farthest_in_tile = KERNEL(farthest_in_tile),
};
