#include "search/simd/sketches.h"

#include "search/simd/distances.h"

#include <math.h>

enum {
    PARTS = KT_SKETCH_SIZE / FLOATS, /* the vectors that hold a sketch */
    LOOKAHEAD = 24,                  /* sketches to prefetch ahead */
    PARTIAL_SUMS = 3                 /* so that an addition need not wait for the one before */
};

/* The margin on a bound from two sketches, as a share of its length, beside kt_sketch_error.
 *
 * Let v = 2⁻²⁴. A term of the squared bound is off by 2v for its difference, v for its square, and
 * v for each of at most 7 additions. All terms are positive, so the sum is off by 10v, and its root
 * by 5v. Taking the root, or making a limit a float, adds v, and kt_sketch_error leaves v to this
 * margin. That is 7v of the 32v here. The rest dwarfs the rounding of the distance in double
 * precision, which is what the bounds must enclose. */
static const double RELATIVE_ERROR = 0x1p-19;

INLINED const float *sketch_at(kt_point_subset points, size_t i) {
    return points.sketches + (size_t)points.ids[i] * KT_SKETCH_SIZE;
}

/* Whether the second half of each sketch is all zeros, and need not be read. */
INLINED bool is_short(kt_point_subset points) {
    return points.stride <= KT_LEAD_AXES;
}

/* Past the end, it repeats the last. */
INLINED const float *sketch_or_last(kt_point_subset points, size_t i) {
    return sketch_at(points, kt_min(i, points.count - 1));
}

/* Lane i of the result is the sum of the lanes of vectors[i]. It overwrites the vectors. */
INLINED floats sum_each(floats vectors[FLOATS]) {
    UNROLLED
    for (size_t round = 1; round < FLOATS; round *= 2) {
        UNROLLED
        for (size_t i = 0; i < FLOATS / 2 / round; i++)
            vectors[i] = even_floats(vectors[2 * i], vectors[2 * i + 1], round) +
                         odd_floats(vectors[2 * i], vectors[2 * i + 1], round);
    }
    return vectors[0];
}

/* Dealing the even values to the front and the odd ones to the back rotates the bits of a value's
 * position by one. After log₂ FLOATS rounds, its row and its column have changed places. */
INLINED void transpose(floats matrix[FLOATS]) {
    UNROLLED
    for (size_t round = 1; round < FLOATS; round *= 2) {
        floats dealt[FLOATS];
        UNROLLED
        for (size_t i = 0; i < FLOATS / 2; i++) {
            dealt[i] = even_floats(matrix[2 * i], matrix[2 * i + 1], round);
            dealt[FLOATS / 2 + i] = odd_floats(matrix[2 * i], matrix[2 * i + 1], round);
        }
        UNROLLED
        for (size_t i = 0; i < FLOATS; i++)
            matrix[i] = dealt[i];
    }
}

void KERNEL(pack)(kt_packed_points *packed, kt_point_subset points) {
    assert(points.count >= 1 && points.count <= KT_MOST_PACKED);
    floats longest = {0};
    for (size_t lane = 0; lane < points.count; lane += FLOATS) {
        floats square_lengths = {0};
        for (size_t axis = 0; axis < KT_SKETCH_SIZE; axis += FLOATS) {
            if (axis >= KT_LEAD_AXES && is_short(points)) {
                store_floats(&packed->sketches[KT_SKETCH_REMAINDER][lane], (floats){0});
                break;
            }
            floats matrix[FLOATS];
            UNROLLED
            for (size_t row = 0; row < FLOATS; row++)
                matrix[row] = load_floats(sketch_or_last(points, lane + row) + axis);
            transpose(matrix);
            UNROLLED
            for (size_t row = 0; row < FLOATS; row++) {
                memcpy(&packed->sketches[axis + row][lane], &matrix[row], sizeof *matrix);
                square_lengths = add_square(matrix[row], square_lengths);
            }
        }
        longest = larger_floats(longest, square_lengths);
    }
    packed->points = points;
    packed->error = kt_sketch_error(sqrtf(largest_float(longest)));
}

/* These two widen a lower and an upper bound, as computed from sketches, into sure ones. */
INLINED double widen_down(const kt_packed_points *packed, float lower) {
    double length = sqrtf(lower) * (1 - RELATIVE_ERROR) - packed->error;
    return length > 0 ? length * length : 0;
}

INLINED double widen_up(const kt_packed_points *packed, float upper) {
    double length = sqrtf(upper) * (1 + RELATIVE_ERROR) + packed->error;
    return length * length;
}

/* A pair whose computed lower bound is above this is surely farther apart than `distance`. */
INLINED float surely_above(const kt_packed_points *packed, double distance) {
    double length = (sqrt(distance) + packed->error) * (1 + RELATIVE_ERROR);
    return (float)(length * length);
}

/* A pair whose computed upper bound is at most this is surely no farther apart than `distance`.
 * It is negative if no bound can show that. */
INLINED float surely_below(const kt_packed_points *packed, double distance) {
    double length = (sqrt(distance) - packed->error) * (1 - RELATIVE_ERROR);
    return length > 0 ? (float)(length * length) : -1;
}

/* From a vector of packed points, starting at `lane`, to a sketch, along the first `axes`. */
INLINED floats partial_distances(const kt_packed_points *packed, size_t lane, const float *sketch,
                                 size_t axes) {
    floats sums[PARTIAL_SUMS] = {{0}};
    UNROLLED
    for (size_t axis = 0; axis < axes; axis++) {
        floats gap = load_floats(&packed->sketches[axis][lane]) - sketch[axis];
        sums[axis % PARTIAL_SUMS] = add_square(gap, sums[axis % PARTIAL_SUMS]);
    }
    return sums[0] + sums[1] + sums[2];
}

INLINED floats sketch_distances(const kt_packed_points *packed, size_t lane, const float *sketch) {
    if (is_short(packed->points))
        return partial_distances(packed, lane, sketch, KT_LEAD_AXES);
    return partial_distances(packed, lane, sketch, KT_SKETCH_AXES);
}

INLINED floats remainders(const kt_packed_points *packed, size_t lane) {
    return load_floats(&packed->sketches[KT_SKETCH_REMAINDER][lane]);
}

INLINED bool any_above(floats values, float limit) {
    return floats_within(values, limit) != (1U << FLOATS) - 1;
}

bool KERNEL(any_farther)(const kt_packed_points *packed, const float *place, double distance) {
    floats largest = {0};
    for (size_t lane = 0; lane < packed->points.count; lane += FLOATS)
        largest = larger_floats(largest, partial_distances(packed, lane, place, KT_LEAD_AXES));
    return distance < 0 || any_above(largest, surely_above(packed, distance));
}

kt_range KERNEL(bound_farthest)(const kt_packed_points *packed, kt_point_subset points,
                                double enough) {
    floats lower = {0}, upper = {0};
    float limit = surely_above(packed, enough);
    for (size_t i = 0; i < points.count; i++)
        __builtin_prefetch(sketch_at(points, i));
    for (size_t i = 0; i < points.count; i++) {
        const float *sketch = sketch_at(points, i);
        for (size_t lane = 0; lane < packed->points.count; lane += FLOATS) {
            floats partial = sketch_distances(packed, lane, sketch);
            floats aligned = remainders(packed, lane) - sketch[KT_SKETCH_REMAINDER];
            floats opposed = remainders(packed, lane) + sketch[KT_SKETCH_REMAINDER];
            lower = larger_floats(lower, add_square(aligned, partial));
            upper = larger_floats(upper, add_square(opposed, partial));
        }
        if (any_above(lower, limit))
            return (kt_range){.least = INFINITY, .most = INFINITY};
    }
    return (kt_range){.least = widen_down(packed, largest_float(lower)),
                      .most = widen_up(packed, largest_float(upper))};
}

/* A bit for each packed point whose computed upper bound to the sketch is above `limit`. */
INLINED unsigned lanes_above(const kt_packed_points *packed, const float *sketch, float limit) {
    unsigned within = 0;
    for (size_t lane = 0; lane < packed->points.count; lane += FLOATS) {
        floats partial = sketch_distances(packed, lane, sketch);
        floats opposed = remainders(packed, lane) + sketch[KT_SKETCH_REMAINDER];
        within |= floats_within(add_square(opposed, partial), limit) << lane;
    }
    unsigned in_use = (1U << packed->points.count) - 1;
    return in_use & ~within;
}

double KERNEL(farthest)(const kt_packed_points *packed, kt_point_subset points, double known,
                        double enough) {
    float limit = surely_below(packed, known);
    for (size_t i = 0; i < points.count && known <= enough; i++) {
        __builtin_prefetch(sketch_or_last(points, i + LOOKAHEAD));
        double before = known;
        unsigned may_be_farther = lanes_above(packed, sketch_at(points, i), limit);
        for (unsigned left = may_be_farther; left; left = without_lowest(left)) {
            const double *mine = point_at(packed->points, lowest_lane(left));
            double distance = distance_of(mine, point_at(points, i), points.stride);
            known = distance > known ? distance : known;
        }
        if (known > before)
            limit = surely_below(packed, known);
    }
    return known;
}

/* A vector whose lanes add up to the squared distance of two sketches. */
INLINED floats squared_gaps(const float *a, const float *b, size_t parts) {
    floats sums = {0};
    UNROLLED
    for (size_t part = 0; part < parts; part++)
        sums = add_square(load_floats(a + part * FLOATS) - load_floats(b + part * FLOATS), sums);
    return sums;
}

INLINED double scan_sketches(kt_point_subset points, size_t parts, const double *own,
                             const double *other, double *radii, double *to_other) {
    float own_sketch[KT_SKETCH_SIZE] = {0}, other_sketch[KT_SKETCH_SIZE] = {0};
    for (size_t axis = 0; axis < kt_min(KT_SKETCH_AXES, points.stride); axis++) {
        own_sketch[axis] = (float)own[axis];
        other_sketch[axis] = (float)other[axis];
    }
    floats largest_ends = {0}; /* of the sketches' last vectors, whose last lane is the remainder */
    for (size_t first = 0; first < points.count; first += FLOATS) {
        floats own_sums[FLOATS], other_sums[FLOATS]; /* by point */
        UNROLLED
        for (size_t i = 0; i < FLOATS; i++) {
            __builtin_prefetch(sketch_or_last(points, first + i + LOOKAHEAD));
            const float *sketch = sketch_or_last(points, first + i);
            own_sums[i] = squared_gaps(sketch, own_sketch, parts);
            other_sums[i] = squared_gaps(sketch, other_sketch, parts);
            if (parts == PARTS)
                largest_ends =
                    larger_floats(largest_ends, load_floats(sketch + KT_SKETCH_SIZE - FLOATS));
        }
        floats from_own = float_roots(sum_each(own_sums)), from_other = sum_each(other_sums);
        store_widened(radii + first, from_own, points.count - first);
        store_widened(to_other + first, from_other, points.count - first);
    }
    return largest_ends[FLOATS - 1];
}

double KERNEL(sketch_center_distances)(kt_point_subset points, const double *own,
                                       const double *other, double *radii, double *to_other) {
    if (PARTS > 1 && is_short(points))
        return scan_sketches(points, PARTS / 2, own, other, radii, to_other);
    return scan_sketches(points, PARTS, own, other, radii, to_other);
}
