/* A set of edges, as a hash table with linear probing. Its calls are inline, since rewiring does
 * little else. */
#ifndef KT_GENERATE_EDGE_SET_H
#define KT_GENERATE_EDGE_SET_H

#include "base/context.h"
#include "base/hash.h"

/* A key is two different nodes in one word, so it is never 0, which marks an empty place. */
typedef struct {
    uint64_t *keys;
    size_t mask; /* one less than the places, which are a power of two */
} kt_edge_set;

/* The places for so many edges. Probes are short in a table that is at most a third full, and while
 * it fits in the cache an emptier one saves mispredicted branches. */
static inline size_t kt_edge_set_places(size_t edges) {
    const size_t in_cache = 1 << 17;
    size_t places = 2;
    while (places < 3 * edges || places < kt_min(12 * edges, in_cache))
        places *= 2;
    return places;
}

static inline size_t kt_edge_set_home(const kt_edge_set *set, uint64_t key) {
    return (key * KT_GOLDEN_STEP) >> __builtin_clzll(set->mask); /* Fibonacci hashing */
}

/* Where the key is, or else where it would go. */
static inline size_t kt_edge_set_find(const kt_edge_set *set, uint64_t key) {
    size_t place = kt_edge_set_home(set, key);
    while (set->keys[place] && set->keys[place] != key)
        place = (place + 1) & set->mask;
    return place;
}

static inline bool kt_edge_set_has(const kt_edge_set *set, uint64_t key) {
    return set->keys[kt_edge_set_find(set, key)] != 0;
}

static inline void kt_edge_set_add(kt_edge_set *set, uint64_t key) {
    set->keys[kt_edge_set_find(set, key)] = key;
}

/* Later keys that have passed over the hole move back into it, so that every key is still found. */
static inline void kt_edge_set_remove(kt_edge_set *set, uint64_t key) {
    size_t hole = kt_edge_set_find(set, key);
    assert(set->keys[hole] == key);
    for (size_t place = (hole + 1) & set->mask; set->keys[place]; place = (place + 1) & set->mask) {
        size_t from_home = (place - kt_edge_set_home(set, set->keys[place])) & set->mask;
        if (from_home >= ((place - hole) & set->mask)) {
            set->keys[hole] = set->keys[place];
            hole = place;
        }
    }
    set->keys[hole] = 0;
}

#endif
