/* The inner loops. The files in simd/ are compiled once for each instruction set, and the best that
 * the CPU has is chosen at run time. All sets give the same bits, but for the screen, whose answers
 * are only ever checked. */
#ifndef KT_CORR_KERNELS_H
#define KT_CORR_KERNELS_H

#include <kt/cluster.h>

#include "base/context.h"

enum {
    KT_TILE_ROWS = 128, /* trajectories standardised together */
    KT_PANEL_LANES = 16,
    KT_LEAD_AXES = 8 /* those that the tree searches by; rows are padded to a multiple */
};

/* A trajectory whose range is below this share of its size is constant but for rounding. */
#define KT_FLAT_RANGE 1e-12

typedef struct kt_index kt_index;
typedef struct kt_query kt_query;

/* Up to KT_PANEL_LANES points, by axis; unused lanes repeat a point. */
typedef struct {
    double *values;     /* [axis][lane] */
    size_t count, axes; /* fewer axes give a lower bound */
} kt_panel;

/* Some rows of an array of points. */
typedef struct {
    const double *coordinates;
    size_t stride;
    const uint32_t *ids;
    size_t count;
} kt_some_points;

typedef struct kt_kernels {
    const char *name;
    /* In place on tile[column][row]. One more column follows, 1 in flat rows and 0 in others. */
    void (*standardize)(double *tile, size_t columns, kt_metric metric);
    /* Two hashes a row, of its values rounded to multiples of `quantum`. */
    void (*fingerprint)(const double *tile, size_t columns, double quantum, uint64_t *first,
                        uint64_t *second);
    /* All distances are squared. */
    double (*distance)(const double *a, const double *b, size_t stride);
    /* Rounded in any way, so only for bounds. Those to `a` are not squared. */
    void (*distances)(kt_some_points points, const double *a, const double *b, double *to_a,
                      double *to_b);
    void (*fill_panel)(kt_panel *panel, kt_some_points points);
    /* The largest `distance` from the panel to the points. It may stop once that is above `enough`.
     */
    double (*farthest)(const kt_panel *panel, kt_some_points points, double enough);
    /* False if the query's budget ran out first. */
    bool (*search_tree)(const kt_index *index, kt_query *query);
    void (*search_tiles)(const kt_index *index, kt_query *const *queries, size_t count,
                         float *scratch);
} kt_kernels;

/* The sets that this CPU can run, best first; NULL past the last. */
const kt_kernels *kt_kernels_available(size_t rank);

static inline const kt_kernels *kt_kernels_of(const kt_context *ctx) {
    return kt_kernels_available(ctx->kernel_rank);
}

#endif
