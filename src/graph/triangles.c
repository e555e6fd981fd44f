/* Each entry intersects the rows of its two ends. The longer row is marked in a bitmap, once for
 * all the entries that it *leads*, and the shorter is looked up in that. So an entry costs only its
 * shorter row. In a team, each rank in turn shows the others its rows, so none holds more than two
 * ranks' shares. */
#include "graph/triangles.h"

#include "base/memory.h"
#include "base/prefix_sum.h"
#include "base/team.h"

#include <omp.h>

enum {
    ROWS_A_TURN = 8, /* few, since the hubs all come first */
    WORD_BITS = 64
};

typedef struct {
    kt_context *ctx;
    const kt_rows *own;
    kt_rows others; /* in which the entries at hand end; without a team, the same rows */
    /* If the whole of a symmetric matrix is here, one count serves both entries of an edge. */
    bool mirrors;
    double *weights;
    uint64_t *bitmaps; /* [thread][words]; all 0 between rows */
    size_t words;
    /* Otherwise: for each of the others' rows, the own rows whose entries it leads. */
    uint64_t *led_starts;
    uint32_t *led;
} counter;

typedef struct {
    size_t row;
    const uint64_t *at, *end;
} neighbors;

static neighbors neighbors_of(const kt_rows *rows, size_t row) {
    const uint64_t *starts = rows->starts + (row - rows->first);
    return (neighbors){
        .row = row, .at = rows->columns + starts[0], .end = rows->columns + starts[1]};
}

/* The first place that holds `column` or more, or else the end. */
static const uint64_t *first_from(neighbors list, uint64_t column) {
    while (list.at < list.end) {
        const uint64_t *middle = list.at + (list.end - list.at) / 2;
        if (*middle < column)
            list.at = middle + 1;
        else
            list.end = middle;
    }
    return list.at;
}

/* The part of an own row that ends in the others' rows. */
static neighbors entries_at_hand(const counter *c, neighbors row) {
    return (neighbors){.row = row.row,
                       .at = first_from(row, c->others.first),
                       .end = first_from(row, c->others.first + c->others.count)};
}

/* Of two different rows, exactly one leads. */
static bool leads(neighbors a, neighbors b) {
    return a.end - a.at != b.end - b.at ? a.end - a.at > b.end - b.at : a.row <= b.row;
}

/* Marks a row, or clears its marks. Loops close no triangles, here and below. */
static uint64_t *flip_marks(const counter *c, neighbors row) {
    uint64_t *bitmap = c->bitmaps + (size_t)omp_get_thread_num() * c->words;
    for (; row.at < row.end; row.at++)
        bitmap[*row.at / WORD_BITS] ^= (uint64_t)(*row.at != row.row) << *row.at % WORD_BITS;
    return bitmap;
}

static size_t count_marked(const uint64_t *bitmap, neighbors row) {
    size_t count = 0;
    for (; row.at < row.end; row.at++)
        count += bitmap[*row.at / WORD_BITS] >> *row.at % WORD_BITS & (*row.at != row.row);
    return count;
}

static void weigh(const counter *c, const uint64_t *entry, size_t triangles) {
    size_t i = (size_t)(entry - c->own->columns);
    c->weights[i] = kt_weight_at(c->own, i) * (double)(1 + triangles);
}

/* A hub's row can take long, so each entry checks for a request to stop. */
static void weigh_from_own_row(const counter *c, size_t row) {
    neighbors from = neighbors_of(c->own, row), entries = entries_at_hand(c, from);
    const uint64_t *bitmap = flip_marks(c, from);
    for (; entries.at < entries.end && kt_proceed(c->ctx); entries.at++) {
        neighbors to = neighbors_of(&c->others, *entries.at);
        if (!leads(from, to))
            continue;
        size_t triangles = to.row == row ? 0 : count_marked(bitmap, to);
        weigh(c, entries.at, triangles);
        if (c->mirrors)
            weigh(c, first_from(to, row), triangles);
    }
    flip_marks(c, from);
}

static void weigh_from_other_row(const counter *c, size_t row) {
    const uint64_t *led = c->led_starts + (row - c->others.first);
    if (led[0] == led[1])
        return;
    neighbors to = neighbors_of(&c->others, row);
    const uint64_t *bitmap = flip_marks(c, to);
    for (size_t i = led[0]; i < led[1] && kt_proceed(c->ctx); i++) {
        neighbors from = neighbors_of(c->own, c->led[i]);
        weigh(c, first_from(from, row), count_marked(bitmap, from));
    }
    flip_marks(c, to);
}

/* One pass of a counting sort. Each row's place moves on with every entry that it leads. */
static void place_led_entries(const counter *c, uint64_t *places, uint32_t *led) {
    const kt_rows *own = c->own;
    for (size_t row = own->first; row < own->first + own->count && kt_proceed_at(c->ctx, row);
         row++) {
        neighbors from = neighbors_of(own, row), entries = entries_at_hand(c, from);
        for (; entries.at < entries.end; entries.at++) {
            if (leads(from, neighbors_of(&c->others, *entries.at)))
                continue;
            uint64_t place = places[*entries.at - c->others.first]++;
            if (led)
                led[place] = (uint32_t)row;
        }
    }
}

/* The starts lie one place on at first. Placing moves each to its row's end, the next one's start.
 */
static bool list_led_entries(counter *c) {
    size_t rows = c->others.count;
    KT_TRY(KT_NEW_ZEROED(c->ctx, c->led_starts, rows + 1));
    place_led_entries(c, c->led_starts + 1, NULL);
    KT_TRY(kt_proceed(c->ctx));
    uint64_t count = kt_prefix_sum(c->ctx, c->led_starts + 1, rows);
    KT_TRY(KT_NEW(c->ctx, c->led, count));
    place_led_entries(c, c->led_starts + 1, c->led);
    return kt_proceed(c->ctx);
}

static void weigh_entries_at_hand(counter *c) {
    const kt_rows *own = c->own, *others = &c->others;
#pragma omp parallel for num_threads(c->ctx->threads) schedule(dynamic, ROWS_A_TURN)
    for (size_t row = own->first; row < own->first + own->count; row++)
        weigh_from_own_row(c, row);
    if (!c->mirrors && list_led_entries(c)) {
#pragma omp parallel for num_threads(c->ctx->threads) schedule(dynamic, ROWS_A_TURN)
        for (size_t row = others->first; row < others->first + others->count; row++)
            weigh_from_other_row(c, row);
    }
    free(c->led_starts);
    free(c->led);
    c->led_starts = NULL;
    c->led = NULL;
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

static double memory_needed(const counter *c, size_t nodes) {
    size_t entries = c->own->starts[c->own->count];
    size_t for_led = c->mirrors ? 0 : entries * sizeof *c->led + nodes * sizeof *c->led_starts;
    return (double)(entries * sizeof *c->weights + for_led +
                    (size_t)c->ctx->threads * c->words * sizeof *c->bitmaps);
}

static bool weigh_entries(counter *c, size_t nodes) {
    kt_context *ctx = c->ctx;
    KT_TRY(kt_require_memory(ctx, memory_needed(c, nodes), "counting triangles"));
    KT_TRY(KT_NEW(ctx, c->weights,
                  c->own->starts[c->own->count] + 1)); /* GraphBLAS wants room for at least one */
    KT_TRY(KT_NEW_ZEROED(ctx, c->bitmaps, (size_t)ctx->threads * c->words));
    for (size_t rank = 0; rank < kt_ranks(ctx); rank++) {
        c->others = (kt_rows){0};
        if (show_rows(ctx, c->own, rank, &c->others))
            weigh_entries_at_hand(c);
        if (rank != kt_rank(ctx))
            kt_rows_free(&c->others);
        KT_TRY(kt_proceed(ctx));
    }
    return true;
}

double *kt_triangle_weights(kt_context *ctx, const kt_graph *graph) {
    size_t cache_lines = kt_ceil_div(graph->nodes, (size_t)WORD_BITS * KT_DOUBLES_A_CACHE_LINE);
    counter c = {.ctx = ctx,
                 .own = &graph->rows,
                 .mirrors = !graph->directed && !ctx->team,
                 .words = cache_lines * KT_DOUBLES_A_CACHE_LINE};
    bool ok = weigh_entries(&c, graph->nodes);
    free(c.bitmaps);
    if (ok)
        return c.weights;
    free(c.weights);
    return NULL;
}
