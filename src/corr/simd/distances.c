/* Squared distances in double precision, as differences squared: 1 − dot would lose near
 * neighbours. Also the table of this instruction set's kernels. */
#include "corr/simd/vectors.h"

enum {
    PARTS = KT_LEAD_AXES / DOUBLES,
    LOOKAHEAD = 16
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

/* Sums each of the vectors across its lanes, all at once. */
INLINED doubles sum_each(doubles *vectors) {
    UNROLLED
    for (size_t count = DOUBLES / 2; count; count /= 2) {
        UNROLLED
        for (size_t i = 0; i < count; i++)
            vectors[i] = even_lanes(vectors[2 * i], vectors[2 * i + 1]) +
                         odd_lanes(vectors[2 * i], vectors[2 * i + 1]);
    }
    return vectors[0];
}

static void distances(kt_some_points points, const double *a, const double *b, double *to_a,
                      double *to_b) {
    size_t first = 0;
    for (; first + DOUBLES <= points.count; first += DOUBLES) {
        doubles sums[2][DOUBLES] = {{{0}}};
        size_t ahead = kt_min(first + LOOKAHEAD, points.count - DOUBLES);
        for (size_t axis = 0; axis < points.stride; axis += DOUBLES) {
            UNROLLED
            for (size_t i = 0; i < DOUBLES; i++) {
                __builtin_prefetch(point_at(points, ahead + i) + axis);
                doubles values = load_doubles(point_at(points, first + i) + axis);
                doubles from_a = values - load_doubles(a + axis),
                        from_b = values - load_doubles(b + axis);
                sums[0][i] += from_a * from_a;
                sums[1][i] += from_b * from_b;
            }
        }
        doubles totals[2] = {sum_each(sums[0]), sum_each(sums[1])};
        totals[0] = square_roots(totals[0]);
        memcpy(to_a + first, &totals[0], sizeof *totals);
        memcpy(to_b + first, &totals[1], sizeof *totals);
    }
    for (; first < points.count; first++) {
        to_a[first] = __builtin_sqrt(distance_of(point_at(points, first), a, points.stride));
        to_b[first] = distance_of(point_at(points, first), b, points.stride);
    }
}

/* distance_of for a vector of the panel's lanes, with its additions in the same order. */
INLINED doubles lane_distances(const double *lanes, size_t axes, const double *point) {
    doubles sums[KT_LEAD_AXES] = {{0}};
    for (size_t first = 0; first < axes; first += KT_LEAD_AXES) {
        UNROLLED
        for (size_t part = 0; part < KT_LEAD_AXES; part++) {
            doubles gap =
                load_doubles(lanes + (first + part) * KT_PANEL_LANES) - point[first + part];
            sums[part] += gap * gap;
        }
    }
    return ((sums[0] + sums[4]) + (sums[2] + sums[6])) +
           ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

INLINED double largest_lane(doubles lanes) {
    double result = 0;
    for (int lane = 0; lane < DOUBLES; lane++)
        result = lanes[lane] > result ? lanes[lane] : result;
    return result;
}

static double farthest(const kt_panel *panel, kt_some_points points, double enough) {
    doubles largest = {0};
    for (size_t i = 0; i < points.count; i++) {
        for (size_t lane = 0; lane < panel->count; lane += DOUBLES)
            largest = larger(
                largest, lane_distances(panel->values + lane, panel->axes, point_at(points, i)));
        if (doubles_within(largest, enough) != (1U << DOUBLES) - 1)
            break;
    }
    return largest_lane(largest);
}

static void fill_panel(kt_panel *panel, kt_some_points points) {
    panel->count = points.count;
    panel->axes = points.stride;
    for (size_t lane = 0; lane < points.count; lane += DOUBLES)
        for (size_t axis = 0; axis < points.stride; axis += DOUBLES) {
            doubles square[DOUBLES];
            UNROLLED
            for (size_t row = 0; row < DOUBLES; row++)
                square[row] =
                    load_doubles(point_at(points, kt_min(lane + row, points.count - 1)) + axis);
            transpose(square);
            UNROLLED
            for (size_t row = 0; row < DOUBLES; row++)
                memcpy(panel->values + (axis + row) * KT_PANEL_LANES + lane, &square[row],
                       sizeof *square);
        }
}

#define QUOTED(name) #name
#define NAME_OF(isa) QUOTED(isa)

const kt_kernels KERNEL(kernels) = {.name = NAME_OF(KT_ISA),
                                    .standardize = KERNEL(standardize),
                                    .fingerprint = KERNEL(fingerprint),
                                    .distance = distance,
                                    .distances = distances,
                                    .fill_panel = fill_panel,
                                    .farthest = farthest,
                                    .search_tree = KERNEL(search_tree),
                                    .search_tiles = KERNEL(search_tiles)};
