/* The all-pairs kernel. A tile is a matrix product in single precision, which bounds the squared
 * distance of each of its rows from each of its columns, both of which are points. It finds the
 * pairs for which
 *
 *     |row − column|² + the row's offset + the column's offset ≤ a limit,
 *
 * and perhaps some more. It tests every pair, so it costs more than a k-d tree that prunes, and far
 * less than one that does not.
 *
 * The columns are set once, and many rows then stream past them. Both are rounded to floats only
 * after one of the columns is subtracted, so a tight cloud far from 0 keeps its digits. The axes
 * come in segments, and pairs that are past the limit after one of them skip the rest. */
#ifndef KT_SEARCH_TILES_H
#define KT_SEARCH_TILES_H

#include "search/kernels.h"

enum {
    KT_TILE_COLUMNS = 256, /* more would repay rounding a row better, and outgrow the L2 cache */
    KT_TILE_ROWS = 96,
    KT_TILE_SEGMENTS = 3,
    KT_FIRST_SEGMENT_AXES = 16,
    KT_TILE_BAND = 12 /* the most rows that any instruction set multiplies at once */
};

/* A set of a tile's columns. */
typedef struct {
    uint64_t words[KT_TILE_COLUMNS / 64];
} kt_column_set;

struct kt_tile {
    /* kt_tile_compare's answer, by row. A bound includes the offsets, and is set for `within`. */
    _Alignas(64) float bounds[KT_TILE_ROWS][KT_TILE_COLUMNS];
    kt_column_set within[KT_TILE_ROWS];

    /* The caller sets these. An offset is 0 at first, and must come from kt_tile_offset. */
    const double *columns[KT_TILE_COLUMNS], *rows[KT_TILE_ROWS];
    float column_offsets[KT_TILE_COLUMNS], row_offsets[KT_TILE_ROWS];

    /* The rest is the kernel's own. Its lengths are squared, and from the origin. */
    float column_terms[KT_TILE_SEGMENTS][KT_TILE_COLUMNS]; /* lengths times kt_tile_shrinkage */
    float column_lengths[KT_TILE_COLUMNS], row_lengths[KT_TILE_ROWS];
    const kt_kernels *kernels;
    size_t axes, stride, column_count;
    double *origin;
    float *cells; /* the columns: two vectors of them for each axis in turn, then the next two */
    float *band;  /* [KT_TILE_BAND][stride]: the rows under way, times −2 */
};

/* For points with this many axes. Release it with free(). NULL on failure. */
kt_tile *kt_tile_create(kt_context *ctx, size_t axes);
/* In bytes. */
size_t kt_tile_memory(size_t axes);

/* Takes up the first `count` of `columns`. */
static inline void kt_tile_set_columns(kt_tile *tile, size_t count) {
    tile->kernels->set_tile_columns(tile, count);
}

/* Compares the first `count` of `rows` with all columns. */
static inline void kt_tile_compare(kt_tile *tile, size_t count, double limit) {
    tile->kernels->compare_tile(tile, count, limit);
}

/* The largest squared distance from one of these rows to one of these columns, exactly; or `known`
 * if that is larger. All those pairs must be `within`, and have no offsets. */
static inline double kt_tile_farthest(const kt_tile *tile, kt_slice rows, kt_slice columns,
                                      double known) {
    return tile->kernels->farthest_in_tile(tile, rows, columns, known);
}

/* The margin on an offset or a limit, as a share of it. With v = 2⁻²⁴, either is rounded by v to a
 * float, and an offset goes through 3 additions in each segment. That is 10v of the 16v here. */
#define KT_TILE_MARGIN 1e-6

static inline float kt_tile_offset(double offset) {
    return (float)(offset - KT_TILE_MARGIN * __builtin_fabs(offset));
}

/* For a and b from the origin, a tile takes |a − b|² as σ |a|² + σ |b|² − 2 a·b. This factor σ
 * keeps that from ever being too high.
 *
 * Let v = 2⁻²⁴, S = |a|² + |b|², and n be the axes. A term is rounded twice as a and b become
 * floats, once as it is formed, and at most n times as it is summed. So 2 a·b is off by (n + 3) v
 * S, and the two lengths, which are also multiplied by a rounded σ, by (n + 5) v S. The 9 additions
 * that join them have results below 2S, and add 18 v S. In all that is (2n + 26) v S, and 1 − σ is
 * twice as much, which covers the errors of second order up to a million axes. So a bound is
 * below the distance, and by less than 2 (1 − σ) S. */
static inline double kt_tile_shrinkage(size_t axes) {
    return 1 - 0x1p-22 * (double)(axes + 13);
}

static inline bool kt_has_column(const kt_column_set *set, size_t column) {
    return set->words[column / 64] >> column % 64 & 1;
}

static inline void kt_add_column(kt_column_set *set, size_t column) {
    set->words[column / 64] |= UINT64_C(1) << column % 64;
}

static inline void kt_intersect_columns(kt_column_set *set, const kt_column_set *other) {
    for (size_t word = 0; word < KT_COUNT_OF(set->words); word++)
        set->words[word] &= other->words[word];
}

/* Removes the set's lowest column and returns it, or KT_TILE_COLUMNS if there is none. */
static inline size_t kt_take_column(kt_column_set *set) {
    for (size_t word = 0; word < KT_COUNT_OF(set->words); word++) {
        uint64_t bits = set->words[word];
        if (bits) {
            set->words[word] = bits & (bits - 1);
            return 64 * word + (size_t)__builtin_ctzll(bits);
        }
    }
    return KT_TILE_COLUMNS;
}

#endif
