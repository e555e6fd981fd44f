#include "cluster/greedy.h"

#include "base/hash.h"
#include "base/memory.h"

#include <math.h>

#define NO_PART UINT32_MAX
#define NO_PAIR UINT32_MAX

enum {
    LOOKAHEAD = 16 /* cells of the table to prefetch at once */
};

/* A part is one of the clusters that the list was made of. */
typedef struct {
    kt_keyed pair;
    /* For complete linkage: the last part of each end that the pair's linkage takes in. */
    uint32_t measured_to[2];
} entry;

typedef struct {
    kt_forest *forest;
    kt_context *ctx;
    const kt_pair_list *list;
    bool is_complete;

    /* The queue: the rest of the list, and a heap of the entries that went back. */
    size_t next;
    entry *heap;
    size_t heap_count, heap_capacity;

    /* By id. A cluster's parts are a linked list that starts at its id. */
    uint32_t *parent, *next_part, *last_part;

    /* For complete linkage: a hash table of places in the list, by the pairs' ends. */
    uint32_t *table;
    size_t table_size;
} merger;

/* The queue. */

static bool put_back(merger *m, entry added) {
    if (m->heap_count == m->heap_capacity) /* it grows by half */
        KT_TRY(
            kt_require_memory_often(m->ctx, (double)(m->heap_count * sizeof added) / 2, "linking"));
    KT_TRY(KT_RESERVE(m->ctx, m->heap, m->heap_capacity, m->heap_count + 1));
    size_t at = m->heap_count++;
    for (; at > 0 && kt_before(added.pair, m->heap[(at - 1) / 2].pair); at = (at - 1) / 2)
        m->heap[at] = m->heap[(at - 1) / 2];
    m->heap[at] = added;
    return true;
}

static entry take_from_heap(merger *m) {
    entry *heap = m->heap;
    size_t count = --m->heap_count, at = 0;
    entry first = heap[0], last = heap[count];
    while (2 * at + 1 < count) {
        size_t child = 2 * at + 1;
        /* A branch on which child is lower could not be predicted. */
        child += child + 1 < count && kt_before(heap[child + 1].pair, heap[child].pair);
        if (!kt_before(heap[child].pair, last.pair))
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = last;
    return first;
}

static bool is_empty(const merger *m) {
    return m->next == m->list->count && m->heap_count == 0;
}

static entry take_first(merger *m) {
    const kt_pair_list *list = m->list;
    if (m->next == list->count ||
        (m->heap_count && kt_before(m->heap[0].pair, list->pairs[m->next])))
        return take_from_heap(m);
    kt_keyed pair = list->pairs[m->next++];
    return (entry){.pair = pair,
                   .measured_to = {kt_lower_end(pair.value), kt_upper_end(pair.value)}};
}

/* Complete linkage, from the list. */

static size_t first_cell(const merger *m, uint64_t ends) {
    return (size_t)((__uint128_t)kt_mix(ends) * m->table_size >> 64);
}

static size_t next_cell(const merger *m, size_t cell) {
    return cell + 1 == m->table_size ? 0 : cell + 1;
}

static bool make_table(merger *m) {
    const kt_pair_list *list = m->list;
    m->table_size = list->count + list->count / 2 + 1;
    KT_TRY(KT_NEW(m->ctx, m->table, m->table_size));
    memset(m->table, 0xff, m->table_size * sizeof *m->table); /* NO_PAIR */
    for (size_t i = 0; i < list->count && kt_proceed_at(m->ctx, i); i++) {
        uint64_t ahead = list->pairs[kt_min(i + LOOKAHEAD, list->count - 1)].value;
        __builtin_prefetch(&m->table[first_cell(m, ahead)]);
        size_t cell = first_cell(m, list->pairs[i].value);
        while (m->table[cell] != NO_PAIR)
            cell = next_cell(m, cell);
        m->table[cell] = (uint32_t)i;
    }
    return kt_proceed(m->ctx);
}

/* Pairs of parts that wait to be looked up together, so that their cache misses overlap. */
typedef struct {
    uint64_t ends[LOOKAHEAD];
    size_t count;
    double largest; /* of those looked up so far; infinite if one is past the limit */
} lookups;

static void look_up(const merger *m, lookups *l) {
    const kt_keyed *pairs = m->list->pairs;
    for (size_t i = 0; i < l->count; i++) {
        uint32_t likely = m->table[first_cell(m, l->ends[i])];
        __builtin_prefetch(&pairs[likely == NO_PAIR ? 0 : likely]);
    }
    for (size_t i = 0; i < l->count && !isinf(l->largest); i++) {
        size_t cell = first_cell(m, l->ends[i]);
        while (m->table[cell] != NO_PAIR && pairs[m->table[cell]].value != l->ends[i])
            cell = next_cell(m, cell);
        uint32_t place = m->table[cell];
        double distance = place == NO_PAIR ? INFINITY : kt_real_of_key(pairs[place].key);
        l->largest = distance > l->largest ? distance : l->largest;
    }
    l->count = 0;
}

/* Takes in the pairs of the parts from `first` on with those from `others` up to `others_end`. */
static void take_in(const merger *m, lookups *l, uint32_t first, uint32_t others,
                    uint32_t others_end) {
    for (uint32_t part = first; part != NO_PART; part = m->next_part[part])
        for (uint32_t other = others; other != others_end; other = m->next_part[other]) {
            if (isinf(l->largest))
                return;
            l->ends[l->count++] = kt_pack_ends(part, other);
            __builtin_prefetch(&m->table[first_cell(m, kt_pack_ends(part, other))]);
            if (l->count == LOOKAHEAD)
                look_up(m, l);
        }
}

/* Only the parts that have joined since the entry was measured can have raised it. */
static double complete_linkage(const merger *m, entry e) {
    uint32_t a = kt_lower_end(e.pair.value), b = kt_upper_end(e.pair.value);
    uint32_t new_in_a = m->next_part[e.measured_to[0]], new_in_b = m->next_part[e.measured_to[1]];
    lookups l = {.largest = kt_real_of_key(e.pair.key)};
    take_in(m, &l, new_in_a, b, NO_PART);
    take_in(m, &l, new_in_b, a, new_in_a);
    look_up(m, &l);
    return l.largest;
}

/* Merging. */

static bool merge(merger *m, kt_keyed pair) {
    uint32_t absorbed = kt_lower_end(pair.value), into = kt_upper_end(pair.value);
    KT_TRY(kt_forest_merge(m->forest, 0, absorbed, into, kt_real_of_key(pair.key)));
    m->forest->alive--;
    m->parent[absorbed] = into;
    m->next_part[m->last_part[into]] = absorbed;
    m->last_part[into] = m->last_part[absorbed];
    return true;
}

static bool handle_entry(merger *m, entry e) {
    uint32_t a = kt_lower_end(e.pair.value), b = kt_upper_end(e.pair.value);
    /* Of the entries of all pairs of parts, that of the two clusters' own ids is enough. */
    if (m->is_complete && (m->parent[a] != a || m->parent[b] != b))
        return true;
    a = kt_root_of(m->parent, a);
    b = kt_root_of(m->parent, b);
    if (a == b)
        return true;
    double distance =
        m->is_complete ? complete_linkage(m, e) : kt_linkage_of_centroids(m->forest, a, b);
    kt_keyed pair = kt_pair_of(distance, a, b);
    if (!kt_before(e.pair, pair)) /* rounding can even make it earlier */
        return merge(m, pair);
    if (kt_before(m->list->limit, pair))
        return true;
    return put_back(m, (entry){.pair = pair, .measured_to = {m->last_part[a], m->last_part[b]}});
}

static bool run(merger *m) {
    size_t count = m->forest->linking.points->count;
    KT_TRY(KT_NEW(m->ctx, m->parent, count));
    KT_TRY(KT_NEW(m->ctx, m->next_part, count));
    KT_TRY(KT_NEW(m->ctx, m->last_part, count));
    for (uint32_t id = 0; id < count; id++) {
        m->parent[id] = id;
        m->next_part[id] = NO_PART;
        m->last_part[id] = id;
    }
    if (m->is_complete)
        KT_TRY(make_table(m));
    kt_keyed previous = {0};
    for (size_t step = 0; m->forest->alive > 1 && !is_empty(m); step++) {
        KT_TRY(kt_proceed_at(m->ctx, step));
        entry e = take_first(m);
        if (kt_before(previous, e.pair)) /* several entries may have gone back as the same one */
            KT_TRY(handle_entry(m, e));
        previous = e.pair;
    }
    return true;
}

bool kt_merge_greedily(kt_forest *forest, const kt_pair_list *list) {
    assert(list->count > 0 && list->count < NO_PAIR);
    merger m = {.forest = forest,
                .ctx = forest->linking.ctx,
                .list = list,
                .is_complete = forest->linking.linkage == KT_COMPLETE};
    bool ok = run(&m);
    free(m.heap);
    free(m.parent);
    free(m.next_part);
    free(m.last_part);
    free(m.table);
    return ok;
}
