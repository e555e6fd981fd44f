/* The closest pairs of clusters that a pass has met, in a bounded space.
 *
 * A pair is a kt_keyed: the key of its linkage, and its two ids packed in one word, the lower
 * first. So pairs sort by linkage and then by ids, which agrees with the rule for ties in
 * cluster/nearest.h, and no merge makes a pair sort earlier than all those that it replaces, but
 * for rounding. */
#ifndef KT_CLUSTER_PAIR_LIST_H
#define KT_CLUSTER_PAIR_LIST_H

#include "cluster/merges.h"

typedef struct {
    kt_context *ctx;
    size_t most; /* that are kept in the end; there is room for some more meanwhile */
    kt_keyed *pairs;
    size_t count, capacity;
    kt_keyed limit;             /* every pair up to this one that was added is kept, and no other */
    _Atomic double limit_apart; /* its linkage, which threads may read at any time */
} kt_pair_list;

/* In bytes, for each of `most`. */
enum {
    KT_PAIR_LIST_BYTES = 18
};

/* With no limit yet. Free the list even on failure. */
bool kt_pair_list_create(kt_context *ctx, size_t most, kt_pair_list *list);
void kt_pair_list_free(kt_pair_list *list);

/* While it is empty. */
void kt_pair_list_set_limit(kt_pair_list *list, kt_keyed limit);
/* Safe in parallel regions. It lowers the limit if room runs out. */
void kt_pair_list_add(kt_pair_list *list, const kt_keyed *pairs, size_t count);
/* Keeps the `most` closest of all ranks' pairs, in order. Those do not depend on who added them,
 * nor when. */
bool kt_pair_list_finish(kt_pair_list *list);

static inline kt_keyed kt_pair_of(double distance, uint32_t a, uint32_t b) {
    return (kt_keyed){.key = kt_key_of_real(distance), .value = kt_pack_ends(a, b)};
}

#endif
