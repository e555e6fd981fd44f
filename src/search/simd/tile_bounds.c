#include "search/simd/tile_bounds.h"

#include "search/simd/distances.h"
#include "search/tiles.h"

#include <math.h>

enum {
    /* The sums for a band of rows and a group of columns take 24 of AVX-512's 32 registers, or 12
     * of 16. That leaves room for the operands. */
    BAND_ROWS = VECTOR_BYTES == 64 ? 12 : 6,
    GROUP_COLUMNS = 2 * FLOATS
};

_Static_assert((int)BAND_ROWS <= (int)KT_TILE_BAND && KT_TILE_ROWS % BAND_ROWS == 0,
               "a tile has room for whole bands");
_Static_assert(KT_TILE_COLUMNS / GROUP_COLUMNS <= 32, "a set of groups is 32 bits");

/* A product that underflows is off by under 2⁻¹⁴⁹, and this is 10¹⁴ times as much. */
static const double UNDERFLOW_MARGIN = 1e-30;

/* More segments would drop pairs sooner, and spend more on testing them. */
static kt_slice segment_axes(const kt_tile *tile, size_t segment) {
    static const size_t starts[KT_TILE_SEGMENTS + 1] = {0, KT_FIRST_SEGMENT_AXES,
                                                        3 * KT_FIRST_SEGMENT_AXES, SIZE_MAX};
    return (kt_slice){.first = kt_min(starts[segment], tile->axes),
                      .end = kt_min(starts[segment + 1], tile->axes)};
}

/* Writes a point's coordinates on these axes, from the origin and times −2, and returns its squared
 * length on them. The zeros that pad the last axes come along. */
INLINED float round_point(const kt_tile *tile, const double *point, kt_slice axes, float *out) {
    const double *origin = tile->origin;
    float squares[KT_LEAD_AXES] = {0};
    for (size_t first = axes.first; first < axes.end; first += KT_LEAD_AXES)
#pragma omp simd
        for (size_t lane = 0; lane < KT_LEAD_AXES; lane++) {
            float value = (float)(point[first + lane] - origin[first + lane]);
            out[first + lane] = -2 * value;
            squares[lane] += value * value;
        }
    return ((squares[0] + squares[4]) + (squares[1] + squares[5])) +
           ((squares[2] + squares[6]) + (squares[3] + squares[7]));
}

/* The column nearest their mean, since one outlier can take the mean itself far from all. */
static void find_origin(kt_tile *tile) {
    double *origin = tile->origin;
    double share = 1 / (double)tile->column_count;
    memset(origin, 0, tile->stride * sizeof *origin);
    for (size_t column = 0; column < tile->column_count; column++) {
        const double *point = tile->columns[column];
#pragma omp simd
        for (size_t axis = 0; axis < tile->stride; axis++)
            origin[axis] += share * point[axis];
    }
    const double *nearest = tile->columns[0];
    double least = INFINITY;
    for (size_t column = 0; column < tile->column_count; column++) {
        double distance = distance_of(origin, tile->columns[column], tile->stride);
        nearest = distance < least ? tile->columns[column] : nearest;
        least = distance < least ? distance : least;
    }
    memcpy(origin, nearest, tile->stride * sizeof *origin);
}

static inline float *cells_of(const kt_tile *tile, size_t column) {
    size_t lane = column % GROUP_COLUMNS;
    return tile->cells + (column - lane) * tile->axes + lane;
}

/* Returns its squared length. A column that only fills the last group is infinitely far. */
static float set_column(kt_tile *tile, size_t column) {
    bool exists = column < tile->column_count;
    const double *point = exists ? tile->columns[column] : tile->origin;
    float shrinkage = (float)kt_tile_shrinkage(tile->axes), whole = 0;
    for (size_t segment = 0; segment < KT_TILE_SEGMENTS; segment++) {
        kt_slice axes = segment_axes(tile, segment);
        float length = round_point(tile, point, axes, tile->band);
        tile->column_terms[segment][column] = exists ? shrinkage * length : INFINITY;
        whole += length;
    }
    float *cells = cells_of(tile, column);
    for (size_t axis = 0; axis < tile->axes; axis++)
        cells[axis * GROUP_COLUMNS] = -0.5F * tile->band[axis];
    return whole;
}

void KERNEL(set_tile_columns)(kt_tile *tile, size_t count) {
    assert(count >= 1 && count <= KT_TILE_COLUMNS);
    tile->column_count = count;
    find_origin(tile);
    for (size_t column = 0; column < kt_ceil_div(count, GROUP_COLUMNS) * GROUP_COLUMNS; column++)
        tile->column_lengths[column] = set_column(tile, column);
}

/* BAND_ROWS rows, on one segment. If there are fewer, the last is repeated. */
typedef struct {
    size_t first_row, last_row;
    size_t segment;
    kt_slice axes;
    float terms[BAND_ROWS]; /* what each row adds to all its bounds */
} band;

INLINED void round_band(kt_tile *tile, band *b) {
    float shrinkage = (float)kt_tile_shrinkage(tile->axes);
    for (size_t i = 0; i < BAND_ROWS; i++) {
        size_t row = kt_min(b->first_row + i, b->last_row);
        const double *next = tile->rows[kt_min(row + BAND_ROWS, b->last_row)];
        for (size_t axis = b->axes.first; axis < b->axes.end; axis += KT_LEAD_AXES)
            __builtin_prefetch(next + axis);
        float length = round_point(tile, tile->rows[row], b->axes, tile->band + i * tile->stride);
        float *whole = &tile->row_lengths[b->first_row + i];
        *whole = (b->segment ? *whole : 0) + length;
        b->terms[i] = shrinkage * length + (b->segment ? 0 : tile->row_offsets[row]);
    }
}

/* Adds the segment to the bounds of the band and of the group that starts at `column`. Returns
 * whether any is still within the limit. */
INLINED bool add_segment(kt_tile *tile, const band *b, size_t column, float limit) {
    floats sums[BAND_ROWS][2] = {{{0}}};
    const float *cells = cells_of(tile, column), *rows = tile->band;
    size_t stride = tile->stride;
    for (size_t axis = b->axes.first; axis < b->axes.end; axis++) {
        floats first = load_floats(cells + axis * GROUP_COLUMNS);
        floats second = load_floats(cells + axis * GROUP_COLUMNS + FLOATS);
        UNROLLED
        for (size_t i = 0; i < BAND_ROWS; i++) {
            sums[i][0] = multiply_add(rows[i * stride + axis], first, sums[i][0]);
            sums[i][1] = multiply_add(rows[i * stride + axis], second, sums[i][1]);
        }
    }
    /* In the first segment, every row starts from the columns' offsets. */
    const float *before = b->segment ? tile->bounds[b->first_row] : tile->column_offsets;
    size_t row_step = b->segment ? KT_TILE_COLUMNS : 0;
    floats least = (floats){0} + INFINITY;
    UNROLLED
    for (size_t half = 0; half < 2; half++) {
        size_t at = column + half * FLOATS;
        floats lengths = load_floats(tile->column_terms[b->segment] + at);
        UNROLLED
        for (size_t i = 0; i < BAND_ROWS; i++) {
            floats bound = sums[i][half] + lengths + b->terms[i];
            bound += load_floats(before + i * row_step + at);
            store_floats(tile->bounds[b->first_row + i] + at, bound);
            least = smaller_floats(least, bound);
        }
    }
    return floats_within(least, limit) != 0;
}

INLINED void mark_within(kt_tile *tile, const band *b, size_t column, float limit) {
    for (size_t row = b->first_row; row < b->first_row + BAND_ROWS; row++) {
        const float *bounds = tile->bounds[row] + column;
        uint64_t first = floats_within(load_floats(bounds), limit);
        uint64_t second = floats_within(load_floats(bounds + FLOATS), limit);
        tile->within[row].words[column / 64] |= (first | second << FLOATS) << column % 64;
    }
}

static void compare_band(kt_tile *tile, band *b, float limit) {
    size_t group_count = kt_ceil_div(tile->column_count, GROUP_COLUMNS);
    unsigned groups = ~0U >> (32 - group_count); /* those with a pair within the limit so far */
    for (b->segment = 0; b->segment < KT_TILE_SEGMENTS && groups; b->segment++) {
        b->axes = segment_axes(tile, b->segment);
        if (b->axes.first == b->axes.end)
            break;
        round_band(tile, b);
        for (unsigned left = groups; left; left = without_lowest(left))
            if (!add_segment(tile, b, (size_t)lowest_lane(left) * GROUP_COLUMNS, limit))
                groups ^= 1U << lowest_lane(left);
    }
    memset(&tile->within[b->first_row], 0, BAND_ROWS * sizeof *tile->within);
    for (unsigned left = groups; left; left = without_lowest(left))
        mark_within(tile, b, (size_t)lowest_lane(left) * GROUP_COLUMNS, limit);
}

void KERNEL(compare_tile)(kt_tile *tile, size_t count, double limit) {
    assert(count >= 1 && count <= KT_TILE_ROWS);
    float with_margin = (float)(limit + KT_TILE_MARGIN * fabs(limit) + UNDERFLOW_MARGIN);
    for (size_t first = 0; first < count; first += BAND_ROWS) {
        band b = {.first_row = first, .last_row = count - 1};
        compare_band(tile, &b, with_margin);
    }
}

INLINED float largest_of(const float *values, kt_slice slice) {
    float largest = -INFINITY;
    size_t i = slice.first;
    if (slice.end - i >= FLOATS) {
        floats lanes = load_floats(values + slice.end - FLOATS);
        for (; i + FLOATS < slice.end; i += FLOATS)
            lanes = larger_floats(lanes, load_floats(values + i));
        return largest_float(lanes);
    }
    for (; i < slice.end; i++)
        largest = values[i] > largest ? values[i] : largest;
    return largest;
}

/* Only a pair whose bound is within the error of the largest bound can be the farthest. */
double KERNEL(farthest_in_tile)(const kt_tile *tile, kt_slice rows, kt_slice columns,
                                double known) {
    float largest[KT_TILE_ROWS]; /* by row */
    for (size_t row = rows.first; row < rows.end; row++)
        largest[row] = largest_of(tile->bounds[row], columns);
    double lengths =
        (double)largest_of(tile->column_lengths, columns) + largest_of(tile->row_lengths, rows);
    double error = 2 * (1 - kt_tile_shrinkage(tile->axes)) * lengths + UNDERFLOW_MARGIN;
    double needed = fmax(known, largest_of(largest, rows)) - error;
    for (size_t row = rows.first; row < rows.end; row++) {
        if (largest[row] < needed)
            continue;
        for (size_t column = columns.first; column < columns.end; column++) {
            if (tile->bounds[row][column] < needed)
                continue;
            double distance = distance_of(tile->rows[row], tile->columns[column], tile->stride);
            known = distance > known ? distance : known;
        }
    }
    return known;
}
