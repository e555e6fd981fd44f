#include "perturb/response.h"

#include "base/memory.h"
#include "base/progress.h"
#include "perturb/column_pair.h"
#include "points/points.h"
#include "search/kernels.h"

enum {
    LARGEST_SCALE_EXPONENT = 1000 /* keeps the scale of a subnormal trajectory finite */
};

/* What standardises one trajectory. */
typedef struct {
    double first, low, high;
    /* Both are measured from `first`, so that a nearly flat trajectory keeps its digits. */
    union {
        double sum;  /* during the first pass */
        double mean; /* after it */
    };
    double scale; /* 0 if it is flat */
    double square_length;
} moments;

typedef struct {
    kt_context *ctx;
    const kt_match *match;
    kt_diff_table *table;
    kt_column_pair pair;
    moments (*rows)[KT_SIDES]; /* by shared node */
    double *square_distances;  /* summed in the room of the table's `distance`, which they become */
} comparer;

typedef enum {
    RANGES,
    LENGTHS,
    DISTANCES,
    PASSES
} pass;

static void add_to_range(moments *row, double value, bool first) {
    if (first)
        *row = (moments){.first = value, .low = value, .high = value};
    row->low = value < row->low ? value : row->low;
    row->high = value > row->high ? value : row->high;
    row->sum += value - row->first;
}

static double centred(const moments *row, double value) {
    return ((value - row->first) - row->mean) * row->scale;
}

static void take_column(const comparer *c, pass which, bool first, size_t step) {
    const kt_match *match = c->match;
    kt_diff_table *table = c->table;
#pragma omp parallel for num_threads(c->ctx->threads) schedule(static)
    for (size_t i = 0; i < match->count; i++) {
        double before = kt_shared_value(&c->pair, KT_BASE, i);
        double after = kt_shared_value(&c->pair, KT_OTHER, i);
        moments *base = &c->rows[i][KT_BASE], *other = &c->rows[i][KT_OTHER];
        if (which == RANGES) {
            add_to_range(base, before, first);
            add_to_range(other, after, first);
            if (fabs(after - before) > fabs(table->max_change[i])) {
                table->max_change[i] = after - before;
                table->step[i] = (uint32_t)step;
            }
            continue;
        }
        double a = centred(base, before), b = centred(other, after);
        if (which == LENGTHS) {
            base->square_length += a * a;
            other->square_length += b * b;
        } else {
            c->square_distances[i] += (a - b) * (a - b);
        }
    }
}

/* A power of two brings the values near 1, so that their squares neither vanish nor overflow. */
static void end_range(moments *row, size_t columns) {
    row->mean = row->sum / (double)columns;
    double size = fmax(row->high, -row->low);
    if (row->high - row->low > KT_FLAT_RANGE * size) {
        int exponent = -ilogb(size);
        row->scale =
            ldexp(1, exponent < LARGEST_SCALE_EXPONENT ? exponent : LARGEST_SCALE_EXPONENT);
    }
}

static void end_length(moments *row) {
    if (row->scale != 0)
        row->scale /= sqrt(row->square_length);
}

/* As among the points, r is 1 for two flat trajectories, and 0 for a flat one and another. */
static double one_minus_r(const moments *rows, double square_distance) {
    if ((rows[KT_BASE].scale == 0) != (rows[KT_OTHER].scale == 0))
        return 1;
    return kt_height_of(square_distance, KT_CORRELATION, 1);
}

static void end_pass(const comparer *c, pass which) {
#pragma omp parallel for num_threads(c->ctx->threads) schedule(static)
    for (size_t i = 0; i < c->match->count; i++) {
        moments *rows = c->rows[i];
        if (which == RANGES) {
            end_range(&rows[KT_BASE], c->match->columns);
            end_range(&rows[KT_OTHER], c->match->columns);
        } else if (which == LENGTHS) {
            end_length(&rows[KT_BASE]);
            end_length(&rows[KT_OTHER]);
        } else {
            c->table->distance[i] = one_minus_r(rows, c->square_distances[i]);
        }
    }
}

static bool run_pass(const comparer *c, pass which) {
    const kt_match *match = c->match;
    size_t seen = 0;
    for (const kt_shared_part *part = match->parts; part < match->parts + match->part_count;
         part++) {
        for (size_t step = 0; step < part->columns; step++) {
            KT_TRY(kt_column_pair_load(&c->pair, part, step));
            take_column(c, which, seen == 0, step);
            kt_stage_progress(c->ctx,
                              ((double)which + (double)seen / (double)match->columns) / PASSES);
            seen++;
        }
    }
    end_pass(c, which);
    return true;
}

static bool allocate(comparer *c) {
    kt_context *ctx = c->ctx;
    const kt_match *match = c->match;
    size_t bytes_a_shared_node = sizeof *c->rows + 2 * sizeof(double) + sizeof(uint32_t);
    size_t bytes = match->count * bytes_a_shared_node + kt_column_pair_bytes(match);
    KT_TRY(kt_require_memory(ctx, (double)bytes, "comparing"));
    KT_TRY(KT_NEW(ctx, c->rows, match->count));
    KT_TRY(KT_NEW_ZEROED(ctx, c->table->distance, match->count));
    c->square_distances = c->table->distance;
    KT_TRY(KT_NEW_ZEROED(ctx, c->table->max_change, match->count));
    KT_TRY(KT_NEW_ZEROED(ctx, c->table->step, match->count));
    return kt_column_pair_open(ctx, match, &c->pair);
}

static bool measure(comparer *c) {
    KT_TRY(allocate(c));
    for (pass which = RANGES; which < PASSES; which++)
        KT_TRY(run_pass(c, which));
    return kt_column_pair_unchanged(&c->pair);
}

bool kt_measure_response(kt_context *ctx, const kt_match *match, kt_diff_table *table) {
    comparer c = {.ctx = ctx, .match = match, .table = table};
    bool ok = measure(&c);
    kt_column_pair_close(&c.pair);
    free(c.rows);
    return ok;
}
