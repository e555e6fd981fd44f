/* One pass deals the listed entries into buckets, inside the arrays that GraphBLAS will be given.
 * Each bucket is then sorted and merged in cache, and written back closed up to the one before. */
#include "graph/rows.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/pipeline.h"
#include "base/sort.h"
#include "graph/bucket.h"

enum {
    MOST_BUCKETS = 2048,
    SMALLEST_BUCKET = 1 << 14,
    GRAIN_BITS = 9,
    GRAINS = (33 - GRAIN_BITS) << GRAIN_BITS
};

typedef struct {
    kt_context *ctx;
    kt_edges *edges;
    const kt_row_order *order;
    kt_rows *rows;
    size_t buckets, parts;
    size_t first_rows[MOST_BUCKETS + 1];
    uint16_t bucket_of_grain[GRAINS];
    uint64_t *next; /* [bucket][part] */
} builder;

/* Buckets are made of grains: single rows at first, where the hubs are, and ever longer runs after.
 * That keeps the table from rows to buckets small enough for the fastest cache. */
static inline size_t grain_of(size_t row) {
    unsigned shift = (unsigned)(63 - GRAIN_BITS - __builtin_clzll(row | 1U << GRAIN_BITS));
    return ((size_t)shift << GRAIN_BITS) + (row >> shift);
}

static size_t first_row_of(size_t grain) {
    size_t shift = kt_max(grain >> GRAIN_BITS, 1) - 1;
    return (grain - (shift << GRAIN_BITS)) << shift;
}

static void plan_buckets(builder *b) {
    const uint64_t *listed = b->order->listed + b->rows->first;
    size_t count = b->rows->count;
    size_t target = kt_max(SMALLEST_BUCKET, (listed[count] - listed[0]) / (MOST_BUCKETS - 1) + 1);
    b->buckets = 1;
    for (size_t grain = 0, row; (row = first_row_of(grain)) < count; grain++) {
        if (listed[row] - listed[b->first_rows[b->buckets - 1]] >= target)
            b->first_rows[b->buckets++] = row;
        b->bucket_of_grain[grain] = (uint16_t)(b->buckets - 1);
    }
    b->first_rows[b->buckets] = count;
}

/* Counts the entry or, when `storing`, stores it. Rows that are built elsewhere are skipped. */
static inline void deal(const builder *b, kt_rows rows, uint64_t *next, bool storing, uint64_t row,
                        uint64_t column, double weight) {
    if (row - rows.first >= rows.count)
        return;
    uint64_t at = next[b->bucket_of_grain[grain_of(row - rows.first)]]++;
    if (!storing)
        return;
    rows.columns[at] = row << 32 | column;
    if (rows.weights)
        rows.weights[at] = weight;
}

__attribute__((always_inline)) static inline void deal_part(const builder *b, size_t part,
                                                            uint64_t *next, bool storing) {
    const kt_rows rows = *b->rows;
    const kt_symmetry symmetry = b->edges->symmetry;
    const uint64_t mark = symmetry == KT_UNDIRECTED ? KT_ENTRY_MIRRORED : 0;
    size_t blocks = b->edges->block_count;
    for (size_t k = blocks * part / b->parts; k < blocks * (part + 1) / b->parts; k++) {
        const kt_edge_block block = b->edges->blocks[k];
        for (size_t i = 0; i < block.count; i++) {
            kt_edge edge = block.edges[i];
            double weight = storing && block.weights ? block.weights[i] : 1;
            deal(b, rows, next, storing, edge.from, edge.to, weight);
            if (symmetry != KT_DIRECTED && edge.from != edge.to)
                deal(b, rows, next, storing, edge.to, edge.from | mark, mark ? weight : -weight);
        }
        if (storing)
            kt_edge_block_free(&b->edges->blocks[k]);
    }
}

static void deal_into_buckets(const builder *b) {
#pragma omp parallel for num_threads(b->ctx->threads) schedule(dynamic)
    for (size_t part = 0; part < b->parts; part++) {
        uint64_t sizes[MOST_BUCKETS] = {0};
        deal_part(b, part, sizes, false);
        for (size_t bucket = 0; bucket < b->buckets; bucket++)
            b->next[bucket * b->parts + part] = sizes[bucket];
    }
    kt_prefix_sum(b->ctx, b->next, b->buckets * b->parts);
#pragma omp parallel for num_threads(b->ctx->threads) schedule(dynamic)
    for (size_t part = 0; part < b->parts; part++) {
        uint64_t next[MOST_BUCKETS] = {0};
        for (size_t bucket = 0; bucket < b->buckets; bucket++)
            next[bucket] = b->next[bucket * b->parts + part];
        deal_part(b, part, next, true);
    }
}

/* A merged bucket on its way back. */
typedef struct {
    _Alignas(64) kt_entries entries;
    size_t key_capacity, weight_capacity;
    size_t bucket, count, at;
    bool waiting;
    kt_tally tally; /* of all that came through here */
} scratch;

typedef struct {
    const builder *builder;
    scratch *spares;
    size_t slots, filled;
} merger;

static size_t merge_bucket(const builder *b, size_t index, scratch *spare) {
    const kt_rows *rows = b->rows;
    const uint64_t *listed = b->order->listed + rows->first;
    size_t first = b->first_rows[index], end = b->first_rows[index + 1];
    size_t offset = listed[first] - listed[0], count = listed[end] - listed[first];
    if (!KT_RESERVE(b->ctx, spare->entries.keys, spare->key_capacity, count) ||
        (rows->weights &&
         !KT_RESERVE(b->ctx, spare->entries.weights, spare->weight_capacity, count)))
        return 0;
    kt_bucket bucket = {
        .first_row = rows->first + first,
        .end_row = rows->first + end,
        .listed = b->order->listed,
        .nodes = b->order->nodes,
        .home = {rows->columns + offset, rows->weights ? rows->weights + offset : NULL},
        .spare = spare->entries,
        .starts = rows->starts + first};
    return kt_bucket_merge(&bucket, &spare->tally);
}

static void write_back(const builder *b, scratch *spare) {
    const kt_rows *rows = b->rows;
    if (!spare->waiting)
        return;
    memcpy(rows->columns + spare->at, spare->entries.keys, spare->count * sizeof *rows->columns);
    if (rows->weights)
        memcpy(rows->weights + spare->at, spare->entries.weights,
               spare->count * sizeof *rows->weights);
    for (size_t row = b->first_rows[spare->bucket]; row < b->first_rows[spare->bucket + 1]; row++)
        rows->starts[row] += spare->at;
    spare->waiting = false;
}

/* The copy is left to the slot's next user, which keeps it out of the turns. */
static void refill_slot(void *user, size_t bucket) {
    const merger *m = user;
    scratch *spare = &m->spares[bucket % m->slots];
    write_back(m->builder, spare);
    spare->bucket = bucket;
    spare->count = merge_bucket(m->builder, bucket, spare);
}

/* By its turn here, every earlier bucket has left the room that this one moves to. */
static void place_bucket(void *user, size_t bucket) {
    merger *m = user;
    scratch *spare = &m->spares[bucket % m->slots];
    spare->at = m->filled;
    spare->waiting = true;
    m->filled += spare->count;
}

static void add_tally(kt_tally *total, const kt_tally *part) {
    total->entries += part->entries;
    total->empty_rows += part->empty_rows;
    total->repeats += part->repeats;
    total->both_ways += part->both_ways;
    total->disagreeing += part->disagreeing;
    total->negative += part->negative;
    total->nonzero += part->nonzero;
    total->overflowed += part->overflowed;
    total->fingerprint += part->fingerprint;
}

static double largest_bucket_bytes(const builder *b) {
    const uint64_t *listed = b->order->listed + b->rows->first;
    size_t largest = 0;
    for (size_t bucket = 0; bucket < b->buckets; bucket++)
        largest =
            kt_max(largest, listed[b->first_rows[bucket + 1]] - listed[b->first_rows[bucket]]);
    return (double)largest * (b->rows->weights ? 16 : 8);
}

static void merge_buckets(const builder *b, kt_tally *tally) {
    double slot_bytes = largest_bucket_bytes(b);
    merger m = {b, .slots = kt_pipeline_slots(b->ctx, slot_bytes)};
    if (!kt_require_memory(b->ctx, slot_bytes, "building the matrix") ||
        !KT_NEW_ZEROED(b->ctx, m.spares, m.slots))
        return;
    kt_pipeline_run(b->ctx, &(kt_pipeline){&m, b->buckets, m.slots, refill_slot, place_bucket});
#pragma omp parallel for num_threads(b->ctx->threads) schedule(dynamic)
    for (size_t slot = 0; slot < m.slots; slot++) {
        write_back(b, &m.spares[slot]);
        free(m.spares[slot].entries.keys);
        free(m.spares[slot].entries.weights);
    }
    for (size_t slot = 0; slot < m.slots; slot++)
        add_tally(tally, &m.spares[slot].tally);
    b->rows->starts[b->rows->count] = m.filled;
    free(m.spares);
}

bool kt_rows_build(kt_context *ctx, kt_edges *edges, const kt_row_order *order, kt_rows *rows,
                   kt_tally *tally) {
    builder b = {ctx, edges, order, rows, .parts = kt_parts(ctx)};
    plan_buckets(&b);
    size_t listed = order->listed[rows->first + rows->count] - order->listed[rows->first];
    /* GraphBLAS wants room for one value even in an empty matrix. */
    if (!KT_NEW(ctx, rows->starts, rows->count + 1) || !KT_NEW(ctx, rows->columns, listed + 1) ||
        (edges->weighted && !KT_NEW(ctx, rows->weights, listed + 1)) ||
        !KT_NEW(ctx, b.next, b.buckets * b.parts))
        return false;
    deal_into_buckets(&b);
    merge_buckets(&b, tally);
    free(b.next);
    return kt_proceed(ctx);
}

void kt_rows_free(kt_rows *rows) {
    free(rows->starts);
    free(rows->columns);
    free(rows->weights);
    *rows = (kt_rows){0};
}

size_t kt_row_at_cost(const uint64_t *starts, size_t count, size_t row_cost, size_t cost) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = (low + high) / 2;
        if (starts[middle] + row_cost * middle < cost)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

double kt_rows_memory(const kt_edges *edges) {
    double listed = (double)kt_edges_count(edges) * (edges->symmetry == KT_DIRECTED ? 1 : 2);
    return listed * (edges->weighted ? 16 : 8) + 20 * (double)edges->nodes;
}
