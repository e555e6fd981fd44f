#include "corr/kernels.h"

extern const kt_kernels kt_kernels_baseline, kt_kernels_avx2, kt_kernels_avx512;

const kt_kernels *kt_kernels_available(size_t rank) {
    const kt_kernels *sets[3];
    size_t count = 0;
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        sets[count++] = &kt_kernels_avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        sets[count++] = &kt_kernels_avx2;
#endif
    sets[count++] = &kt_kernels_baseline;
    return rank < count ? sets[rank] : NULL;
}

void kt_panel_fill(kt_panel *panel, kt_some_points points) {
    panel->count = points.count;
    size_t lanes = points.count > KT_PANEL_LANES / 2 ? KT_PANEL_LANES : KT_PANEL_LANES / 2;
    for (size_t lane = 0; lane < lanes; lane++) {
        const double *point =
            points.coordinates + points.ids[lane < points.count ? lane : 0] * points.stride;
        for (size_t axis = 0; axis < panel->axes; axis++)
            panel->values[axis * KT_PANEL_LANES + lane] = point[axis];
    }
}
