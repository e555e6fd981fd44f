#include "cluster/greedy.h"

#include "base/hash.h"
#include "base/heap.h"
#include "base/memory.h"

#include <math.h>

#define NO_PART UINT32_MAX
#define NO_PAIR UINT32_MAX

/* A part is one of the clusters that the list was made of. */
typedef struct {
    kt_forest *forest;
    kt_context *ctx;
    const kt_pair_list *list;
    bool is_complete;

    /* The queue: the rest of the list, and a heap of the entries that went back. */
    size_t next;
    kt_keyed *heap;
    size_t heap_count, heap_capacity;

    /* By id. A cluster's parts are a linked list that starts at its id. */
    uint32_t *parent, *next_part, *last_part;

    /* For complete linkage: a hash table of places in the list, by the pairs' ends. */
    uint32_t *table;
    size_t table_size;
} merger;

static size_t first_cell(const merger *m, uint64_t ends) {
    return (size_t)((__uint128_t)kt_mix(ends) * m->table_size >> 64);
}

static size_t next_cell(const merger *m, size_t cell) {
    return cell + 1 == m->table_size ? 0 : cell + 1;
}

static bool make_table(merger *m) {
    const size_t lookahead = 16;
    const kt_pair_list *list = m->list;
    m->table_size = list->count + list->count / 2 + 1;
    KT_TRY(KT_NEW(m->ctx, m->table, m->table_size));
    memset(m->table, 0xff, m->table_size * sizeof *m->table); /* NO_PAIR */
    for (size_t i = 0; i < list->count && kt_proceed_at(m->ctx, i); i++) {
        uint64_t ahead = list->pairs[kt_min(i + lookahead, list->count - 1)].value;
        __builtin_prefetch(&m->table[first_cell(m, ahead)]);
        size_t cell = first_cell(m, list->pairs[i].value);
        while (m->table[cell] != NO_PAIR)
            cell = next_cell(m, cell);
        m->table[cell] = (uint32_t)i;
    }
    return kt_proceed(m->ctx);
}

/* NO_PAIR, which is after every place, if the two parts are past the limit. */
static uint32_t place_in_list(const merger *m, uint32_t a, uint32_t b) {
    uint64_t ends = kt_pack_ends(a, b);
    size_t cell = first_cell(m, ends);
    while (m->table[cell] != NO_PAIR && m->list->pairs[m->table[cell]].value != ends)
        cell = next_cell(m, cell);
    return m->table[cell];
}

/* Infinite if it is past the limit. */
static double complete_linkage(const merger *m, uint32_t a, uint32_t b) {
    uint32_t last = 0;
    for (uint32_t of_a = a; of_a != NO_PART; of_a = m->next_part[of_a])
        for (uint32_t of_b = b; of_b != NO_PART; of_b = m->next_part[of_b]) {
            last = (uint32_t)kt_max(last, place_in_list(m, of_a, of_b));
            if (last == NO_PAIR)
                return INFINITY;
        }
    return kt_real_of_key(m->list->pairs[last].key);
}

static bool merge(merger *m, kt_keyed pair) {
    uint32_t absorbed = kt_lower_end(pair.value), into = kt_upper_end(pair.value);
    KT_TRY(kt_forest_merge(m->forest, 0, absorbed, into, kt_real_of_key(pair.key)));
    m->forest->alive--;
    m->parent[absorbed] = into;
    m->next_part[m->last_part[into]] = absorbed;
    m->last_part[into] = m->last_part[absorbed];
    return true;
}

static bool handle_entry(merger *m, kt_keyed entry) {
    uint32_t a = kt_root_of(m->parent, kt_lower_end(entry.value));
    uint32_t b = kt_root_of(m->parent, kt_upper_end(entry.value));
    /* Of the entries of all pairs of parts, that of the two clusters' own ids is enough. */
    if (a == b || (m->is_complete && kt_pack_ends(a, b) != entry.value))
        return true;
    double distance =
        m->is_complete ? complete_linkage(m, a, b) : kt_linkage_of_centroids(m->forest, a, b);
    kt_keyed pair = kt_pair_of(distance, a, b);
    if (!kt_before(entry, pair)) /* rounding can even make it earlier */
        return merge(m, pair);
    if (kt_before(m->list->limit, pair))
        return true;
    KT_TRY(KT_RESERVE(m->ctx, m->heap, m->heap_capacity, m->heap_count + 1));
    kt_heap_push(m->heap, m->heap_count++, pair);
    return true;
}

/* False if the queue is empty. */
static bool take_entry(merger *m, kt_keyed *entry) {
    bool list_has_more = m->next < m->list->count;
    if (m->heap_count && (!list_has_more || kt_before(m->heap[0], m->list->pairs[m->next]))) {
        *entry = m->heap[0];
        m->heap_count--;
        kt_heap_replace_first(m->heap, m->heap_count, m->heap[m->heap_count]);
        return true;
    }
    if (list_has_more)
        *entry = m->list->pairs[m->next++];
    return list_has_more;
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
    kt_keyed entry, previous = {0};
    while (m->forest->alive > 1 && take_entry(m, &entry)) {
        KT_TRY(kt_proceed(m->ctx));
        if (kt_before(previous, entry)) /* several entries may have gone back as the same one */
            KT_TRY(handle_entry(m, entry));
        previous = entry;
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
