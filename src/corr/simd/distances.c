/* Squared distances in double precision, as differences squared: 1 − dot would lose near
 * neighbours. Also the table of this instruction set's kernels. */
#include "corr/simd/vectors.h"

enum {
    PARTS = KT_LEAD_AXES / DOUBLES,
    LOOKAHEAD = 8
};

INLINED double distance_of(const double *a, const double *b, size_t stride) {
    doubles sums[PARTS] = {{0}};
    for (size_t axis = 0; axis < stride; axis += KT_LEAD_AXES) {
        UNROLLED
        for (size_t part = 0; part < PARTS; part++) {
            doubles gap =
                load_doubles(a + axis + part * DOUBLES) - load_doubles(b + axis + part * DOUBLES);
            sums[part] += gap * gap;
        }
    }
    /* The same order of additions at every width. */
    typedef double pair __attribute__((vector_size(16)));
    pair pairs[4];
    memcpy(pairs, sums, sizeof pairs);
    pair total = (pairs[0] + pairs[2]) + (pairs[1] + pairs[3]);
    return total[0] + total[1];
}

static double distance(const double *a, const double *b, size_t stride) {
    return distance_of(a, b, stride);
}

INLINED const double *point_at(kt_some_points points, size_t i) {
    return points.coordinates + points.ids[i] * points.stride;
}

static void distances(kt_some_points points, const double *a, const double *b, double *to_a,
                      double *to_b) {
    for (size_t i = 0; i < points.count; i++) {
        const double *ahead = point_at(points, kt_min(i + LOOKAHEAD, points.count - 1));
        for (size_t axis = 0; axis < points.stride; axis += KT_LEAD_AXES)
            __builtin_prefetch(ahead + axis);
        to_a[i] = distance_of(point_at(points, i), a, points.stride);
        to_b[i] = distance_of(point_at(points, i), b, points.stride);
    }
}

/* Two points at a time, since each sum is a chain that would leave the CPU waiting. */
INLINED double farthest_of(const kt_panel *panel, size_t vectors, kt_some_points points,
                           double enough) {
    doubles largest = {0};
    for (size_t i = 0; i < points.count; i += 2) {
        const double *first = point_at(points, i),
                     *second = point_at(points, kt_min(i + 1, points.count - 1));
        doubles sums[2][KT_PANEL_LANES / DOUBLES] = {{{0}}};
        for (size_t axis = 0; axis < panel->axes; axis++) {
            UNROLLED
            for (size_t v = 0; v < vectors; v++) {
                doubles lanes = load_doubles(panel->values + axis * KT_PANEL_LANES + v * DOUBLES);
                doubles to_first = lanes - first[axis], to_second = lanes - second[axis];
                sums[0][v] += to_first * to_first;
                sums[1][v] += to_second * to_second;
            }
        }
        UNROLLED
        for (size_t v = 0; v < vectors; v++)
            largest = larger(largest, larger(sums[0][v], sums[1][v]));
        if (doubles_within(largest, enough) != (1U << DOUBLES) - 1)
            break;
    }
    double result = 0;
    for (int lane = 0; lane < DOUBLES; lane++)
        result = largest[lane] > result ? largest[lane] : result;
    return result;
}

static double farthest(const kt_panel *panel, kt_some_points points, double enough) {
    return panel->count > KT_PANEL_LANES / 2
               ? farthest_of(panel, KT_PANEL_LANES / DOUBLES, points, enough)
               : farthest_of(panel, KT_PANEL_LANES / DOUBLES / 2, points, enough);
}

#define QUOTED(name) #name
#define NAME_OF(isa) QUOTED(isa)

const kt_kernels KERNEL(kernels) = {.name = NAME_OF(KT_ISA),
                                    .standardize = KERNEL(standardize),
                                    .fingerprint = KERNEL(fingerprint),
                                    .distance = distance,
                                    .distances = distances,
                                    .farthest = farthest,
                                    .search_tree = KERNEL(search_tree),
                                    .search_tiles = KERNEL(search_tiles)};
