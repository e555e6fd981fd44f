#include "cluster/pair_list.h"

#include "base/memory.h"
#include "base/team.h"

enum {
    SPARE_DIVISOR = 8, /* of `most`; with less room to spare, the list is cut back more often */
    PAIRS_A_MESSAGE = 1 << 16
};

void kt_pair_list_set_limit(kt_pair_list *list, kt_keyed limit) {
    list->limit = limit;
    list->limit_apart = kt_real_of_key(limit.key);
}

bool kt_pair_list_create(kt_context *ctx, size_t most, kt_pair_list *list) {
    assert(most > 0);
    *list = (kt_pair_list){.ctx = ctx, .most = most, .capacity = most + most / SPARE_DIVISOR + 1};
    kt_pair_list_set_limit(list, kt_pair_of(KT_ANY_DISTANCE, 0, 0));
    return KT_NEW(ctx, list->pairs, list->capacity);
}

void kt_pair_list_free(kt_pair_list *list) {
    free(list->pairs);
    list->pairs = NULL;
}

static void cut_back(kt_pair_list *list) {
    kt_select_rank(list->pairs, list->count, list->most);
    list->count = list->most;
    kt_pair_list_set_limit(list, kt_last_of(list->pairs, list->count));
}

void kt_pair_list_add(kt_pair_list *list, const kt_keyed *pairs, size_t count) {
#pragma omp critical(kt_pair_list)
    for (size_t i = 0; i < count; i++) {
        if (kt_before(list->limit, pairs[i]))
            continue;
        list->pairs[list->count++] = pairs[i];
        if (list->count == list->capacity)
            cut_back(list);
    }
}

/* `own` is what this rank has found, and `message` has room for PAIRS_A_MESSAGE. */
static bool add_from_rank(kt_pair_list *list, size_t rank, const kt_keyed *own, uint64_t own_count,
                          kt_keyed *message) {
    kt_context *ctx = list->ctx;
    bool sends = rank == kt_rank(ctx);
    uint64_t count = own_count;
    KT_TRY(kt_broadcast(ctx, &count, sizeof count, rank));
    for (size_t first = 0; first < count; first += PAIRS_A_MESSAGE) {
        size_t length = kt_min(PAIRS_A_MESSAGE, count - first);
        if (sends)
            memcpy(message, own + first, length * sizeof *message);
        KT_TRY(kt_broadcast(ctx, message, length * sizeof *message, rank));
        if (!sends)
            kt_pair_list_add(list, message, length);
    }
    return true;
}

/* A rank that has lowered its limit holds `most` pairs up to it, so the final limit is no higher.
 */
static bool add_from_all_ranks(kt_pair_list *list) {
    size_t count = list->count;
    kt_keyed *own; /* a copy, since adding reorders the list; then the message */
    KT_TRY(KT_NEW(list->ctx, own, count + PAIRS_A_MESSAGE));
    memcpy(own, list->pairs, count * sizeof *own);
    bool ok = true;
    for (size_t rank = 0; rank < kt_ranks(list->ctx) && ok; rank++)
        ok = add_from_rank(list, rank, own, count, own + count);
    free(own);
    return ok;
}

bool kt_pair_list_finish(kt_pair_list *list) {
    if (list->ctx->team)
        KT_TRY(add_from_all_ranks(list));
    if (list->count >= list->most)
        cut_back(list);
    return kt_sort_in_place(list->ctx, list->pairs, list->count);
}
