/* Each entry intersects two sorted rows. It looks the columns of the shorter up in the longer, so a
 * hub costs its neighbours only a logarithm of its degree. In a team, each rank in turn shows the
 * others its rows, so none holds more than two ranks' shares. */
#include "graph/triangles.h"

#include "base/memory.h"
#include "base/team.h"

/* The first place from `at` on that holds `column` or more, or else `end`. It is a galloping
 * search, whose time follows the distance moved: leaps that double, and then a bisection of the
 * last. */
static const uint64_t *gallop_to(const uint64_t *at, const uint64_t *end, uint64_t column) {
    size_t leap = 1;
    while (leap < (size_t)(end - at) && at[leap] < column) {
        at += leap;
        leap *= 2;
    }
    const uint64_t *limit = at + kt_min(leap, (size_t)(end - at));
    while (at < limit) {
        const uint64_t *middle = at + (limit - at) / 2;
        if (*middle < column)
            at = middle + 1;
        else
            limit = middle;
    }
    return at;
}

typedef struct {
    const uint64_t *at, *end;
} neighbors;

static neighbors neighbors_of(const kt_rows *rows, size_t row) {
    const uint64_t *starts = rows->starts + (row - rows->first);
    return (neighbors){.at = rows->columns + starts[0], .end = rows->columns + starts[1]};
}

/* Row `a` is among `own`, and `b` among `others`. Loops close no triangles. */
static size_t count_common_neighbors(const kt_rows *own, size_t a, const kt_rows *others,
                                     size_t b) {
    if (a == b)
        return 0;
    neighbors of_a = neighbors_of(own, a), of_b = neighbors_of(others, b);
    bool a_is_shorter = of_a.end - of_a.at < of_b.end - of_b.at;
    neighbors shorter = a_is_shorter ? of_a : of_b, longer = a_is_shorter ? of_b : of_a;
    size_t count = 0;
    for (; shorter.at < shorter.end; shorter.at++) {
        uint64_t column = *shorter.at;
        longer.at = gallop_to(longer.at, longer.end, column);
        if (longer.at < longer.end && *longer.at == column && column != a && column != b)
            count++;
    }
    return count;
}

/* Weighs the row's entries that lead to `others`. A hub's row can take long, so each entry checks
 * for a request to stop. */
static void weigh_row(kt_context *ctx, const kt_rows *own, size_t row, const kt_rows *others,
                      double *weights) {
    neighbors entries = neighbors_of(own, row);
    const uint64_t *at = gallop_to(entries.at, entries.end, others->first);
    for (; at < entries.end && *at < others->first + others->count && kt_proceed(ctx); at++) {
        size_t i = (size_t)(at - own->columns);
        size_t triangles = count_common_neighbors(own, row, others, *at);
        weights[i] = (own->weights ? own->weights[i] : 1) * (double)(1 + triangles);
    }
}

/* `*shown` borrows the sender's own arrays. Any other rank frees them, even on failure. */
static bool show_rows(kt_context *ctx, const kt_rows *own, size_t rank, kt_rows *shown) {
    uint64_t shape[] = {own->first, own->count, own->starts[own->count]};
    KT_TRY(kt_broadcast(ctx, shape, sizeof shape, rank));
    size_t count = shape[1], entries = shape[2];
    *shown = (kt_rows){.first = shape[0], .count = count};
    if (rank == kt_rank(ctx)) {
        *shown = *own;
    } else {
        double bytes = (double)((count + entries) * sizeof(uint64_t));
        KT_TRY(kt_require_memory(ctx, bytes, "counting triangles"));
        KT_TRY(KT_NEW(ctx, shown->starts, count + 1));
        KT_TRY(KT_NEW(ctx, shown->columns, entries));
    }
    KT_TRY(kt_broadcast(ctx, shown->starts, (count + 1) * sizeof *shown->starts, rank));
    return kt_broadcast(ctx, shown->columns, entries * sizeof *shown->columns, rank);
}

static bool weigh_entries(kt_context *ctx, const kt_rows *rows, double **weights) {
    size_t entries = rows->starts[rows->count];
    KT_TRY(kt_require_memory(ctx, (double)(entries * sizeof **weights), "counting triangles"));
    KT_TRY(KT_NEW(ctx, *weights, entries + 1)); /* GraphBLAS wants room for at least one */
    for (size_t rank = 0; rank < kt_ranks(ctx); rank++) {
        kt_rows others = {0};
        if (show_rows(ctx, rows, rank, &others)) {
            /* Small chunks, since the hubs all come first. */
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, 8)
            for (size_t row = rows->first; row < rows->first + rows->count; row++)
                weigh_row(ctx, rows, row, &others, *weights);
        }
        if (rank != kt_rank(ctx))
            kt_rows_free(&others);
        KT_TRY(kt_proceed(ctx));
    }
    return true;
}

double *kt_triangle_weights(kt_context *ctx, const kt_rows *rows) {
    double *weights = NULL;
    if (weigh_entries(ctx, rows, &weights))
        return weights;
    free(weights);
    return NULL;
}
