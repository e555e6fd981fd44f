#include "cluster/reciprocal.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/progress.h"
#include "base/select.h"
#include "base/team.h"
#include "cluster/by_passes.h"
#include "cluster/checkpoint.h"
#include "cluster/forest.h"
#include "cluster/nearest_search.h"

#include <math.h>
#include <omp.h>

/* These are tuned, and change no merge but for ties that rounding decides. */
enum {
    WORTH_THREADS = 2048, /* fewer slots take less time to test than waking the threads */
    MERGES_WORTH_THREADS = 64,
    MERGE_COST = 1024, /* a merge's fixed work, as the members that it could copy in that time */
    MERGE_TURNS = 512, /* among which the threads share a round's merges */
    CLUSTERS_A_SEARCH = 10, /* a round with fewer searches than that takes in all that wait */
    /* A round scans every slot. It is slow if it merges under one pair for this many clusters. */
    CLUSTERS_A_MERGE = 256,
    SLOW_ROUNDS_BEFORE_CHAIN = 8, /* one after another */
    CHAIN_STEPS_A_CHECK = 256,    /* of its effort */
    CLUSTERS_A_CHAIN_MERGE = 8    /* the chain makes one merge for this many, then rounds resume */
};

/* The effort that the searches may spend while the clusters halve, in passes over all pairs. */
static const double PASSES_ALLOWED = 0.5;

/* A mark has all clusters search again, so one is set only after some ten seconds of a core. */
static const kt_effort EFFORT_BETWEEN_MARKS = 100000000000;

typedef struct {
    kt_forest forest;
    kt_nearest_search search;
    kt_checkpoint checkpoint;
    bool *flags;        /* by slot; all false between steps */
    kt_effort unmarked; /* spent since the last mark, but for what the search still counts */
    size_t slow_rounds; /* one after another */
    bool searched;      /* whether any round has */
} linker;

/* Rough shares of the time: the first search, work that follows the number of merges, and work that
 * is the same each time that the clusters halve. */
static double progress_of(const kt_forest *forest) {
    double count = (double)forest->linking.points->count, alive = (double)forest->alive;
    return 0.15 + 0.6 * (1 - alive / count) + 0.25 * (1 - log(alive) / log(count));
}

/* Lists the flagged slots in the search's `slots`, and clears the flags. Returns their number. */
static size_t take_flagged(linker *l) {
    size_t slots = l->forest.index.slots;
    size_t count = kt_select(l->forest.linking.ctx, l->flags, slots, l->search.items.slots);
    memset(l->flags, false, slots);
    return count;
}

/* Atomic, since several threads may flag one cluster. */
static void flag(bool *flags, const kt_cluster_state *cluster) {
    __atomic_store_n(&flags[cluster->slot], true, __ATOMIC_RELAXED);
}

/* Lists the clusters that are new, and those that do not know their nearest but are another's; or
 * with `all`, every one that does not know. Returns their number. */
static size_t list_searchers(linker *l, bool all) {
    const kt_forest *forest = &l->forest;
    size_t slots = forest->index.slots;
#pragma omp parallel for num_threads(forest->linking.ctx->threads)                                 \
    schedule(dynamic, kt_grain(forest->linking.ctx, slots)) if (slots > WORTH_THREADS)
    for (size_t slot = 0; slot < slots; slot++) {
        if (!forest->index.centers[slot])
            continue;
        uint32_t id = forest->occupants[slot];
        const kt_cluster_state *cluster = &forest->clusters[id];
        if (!kt_knows_nearest(forest, id)) {
            if (all || !cluster->nearest_points)
                flag(l->flags, cluster);
        } else if (!kt_knows_nearest(forest, cluster->nearest)) {
            flag(l->flags, &forest->clusters[cluster->nearest]);
        }
    }
    return take_flagged(l);
}

/* Lists one cluster of each reciprocal pair, in place of those that have searched. Every pair has
 * one of those, since the chain merges a pair as soon as it has one. Returns their number. */
static size_t list_reciprocal_pairs(linker *l, size_t searchers) {
    const kt_forest *forest = &l->forest;
    const kt_cluster_state *clusters = forest->clusters;
#pragma omp parallel for num_threads(forest->linking.ctx->threads)                                 \
    schedule(dynamic, kt_grain(forest->linking.ctx, searchers)) if (searchers > WORTH_THREADS)
    for (size_t i = 0; i < searchers; i++) {
        uint32_t id = forest->occupants[l->search.items.slots[i]], found = clusters[id].nearest;
        if (clusters[found].nearest == id && kt_knows_nearest(forest, found))
            flag(l->flags, &clusters[kt_max(id, found)]);
    }
    return take_flagged(l);
}

/* A failure shows in the context. */
static void merge_listed_pairs(linker *l, size_t count) {
    kt_forest *forest = &l->forest;
    size_t mean_members = forest->linking.points->count / forest->alive;
    size_t work = count * (MERGE_COST + mean_members);
    bool worth_threads = count > 1 && work > MERGE_COST * MERGES_WORTH_THREADS;
#pragma omp parallel for num_threads(forest->linking.ctx->threads)                                 \
    schedule(dynamic, count / MERGE_TURNS + 1) if (worth_threads)
    for (size_t i = 0; i < count; i++) {
        uint32_t id = forest->occupants[l->search.items.slots[i]];
        kt_forest_merge(forest, (size_t)omp_get_thread_num(), id, forest->clusters[id].nearest,
                        forest->clusters[id].distance);
    }
    forest->alive -= count;
}

static void renew_allowance(linker *l) {
    kt_search_method method = l->forest.linking.ctx->search;
    l->search.spent = 0;
    if (method == KT_SEARCH_AUTO)
        l->search.allowed = (kt_effort)(PASSES_ALLOWED * (double)kt_effort_of_a_pass(&l->forest));
    else
        l->search.allowed = method == KT_SEARCH_TILES ? KT_NO_EFFORT : KT_ANY_EFFORT;
}

/* Forgets all that a resumed run would not know. */
static bool set_mark(linker *l) {
    kt_forest_forget_nearest(&l->forest);
    l->search.a_query = KT_ANY_EFFORT;
    l->unmarked = 0;
    l->slow_rounds = 0;
    return kt_checkpoint_mark(&l->forest.linking, &l->checkpoint, 0);
}

/* Once half the slots are empty, a new index pays for itself. */
static bool update_index(linker *l) {
    kt_forest *forest = &l->forest;
    if (2 * forest->alive > forest->index.slots) {
        kt_index_refit(&forest->index);
        return true;
    }
    l->unmarked += l->search.spent;
    renew_allowance(l);
    KT_TRY(kt_forest_reindex(forest));
    bool mark_is_due = l->unmarked > EFFORT_BETWEEN_MARKS || forest->linking.ctx->marks_often;
    return !mark_is_due || !kt_order_matters(forest->linking.linkage) || set_mark(l);
}

/* A stack of clusters, each of which was the nearest of the one before when it was pushed. */
typedef struct {
    uint32_t *ids;
    size_t length, capacity;
    size_t next_start; /* the slot from which to look for the start of a new chain */
} chain;

/* Returns the last cluster of the chain. It first drops any at the end that have been absorbed, and
 * starts a new chain if none is left. */
static uint32_t chain_end(const kt_forest *forest, chain *c) {
    while (c->length && !forest->clusters[c->ids[c->length - 1]].points)
        c->length--;
    while (!c->length) {
        if (forest->index.centers[c->next_start])
            c->ids[c->length++] = forest->occupants[c->next_start];
        c->next_start = (c->next_start + 1) % forest->index.slots;
    }
    return c->ids[c->length - 1];
}

/* Whether the last two of the chain are each other's nearest. It asks whether the last has found
 * nothing better than the one before, which is the same but for rounding, and cannot cycle. */
static bool ends_in_a_pair(const kt_forest *forest, const chain *c) {
    if (c->length < 2)
        return false;
    uint32_t before_id = c->ids[c->length - 2], last_id = c->ids[c->length - 1];
    const kt_cluster_state *before = &forest->clusters[before_id];
    const kt_cluster_state *last = &forest->clusters[last_id];
    if (!kt_knows_nearest(forest, before_id) || before->nearest != last_id)
        return false;
    bool has_better = last->distance < before->distance ||
                      (last->distance == before->distance && last->nearest < before_id);
    return !has_better;
}

/* Merges one pair, and leaves the index ready for the next search. */
static bool merge_with_nearest(kt_forest *forest, uint32_t id) {
    kt_cluster_state cluster = forest->clusters[id];
    uint32_t other_slot = forest->clusters[cluster.nearest].slot;
    KT_TRY(kt_forest_merge(forest, 0, id, cluster.nearest, cluster.distance));
    kt_index_refit_slot(&forest->index, cluster.slot);
    kt_index_refit_slot(&forest->index, other_slot);
    forest->alive--;
    return true;
}

/* Extends the chain by a cluster, or merges its last two. */
static bool step_chain(linker *l, chain *c) {
    kt_forest *forest = &l->forest;
    kt_context *ctx = forest->linking.ctx;
    KT_TRY(kt_proceed(ctx));
    KT_TRY(KT_RESERVE(ctx, c->ids, c->capacity, c->length + 2)); /* a new start, and its nearest */
    uint32_t last = chain_end(forest, c);
    if (!kt_knows_nearest(forest, last))
        KT_TRY(kt_nearest_find_one(&l->search, last));
    if (!ends_in_a_pair(forest, c)) {
        c->ids[c->length++] = forest->clusters[last].nearest;
        return true;
    }
    c->length -= 2;
    KT_TRY(merge_with_nearest(forest, c->ids[c->length]));
    KT_TRY(kt_checkpoint_tick(&forest->linking, &l->checkpoint));
    kt_stage_progress(ctx, progress_of(forest));
    return true;
}

/* Every rank takes the same steps, but may count a farthest pair's effort differently. */
static bool take_chain_steps(linker *l, chain *c, size_t until_alive) {
    for (size_t step = 0; step < CHAIN_STEPS_A_CHECK && l->forest.alive > until_alive; step++)
        KT_TRY(step_chain(l, c));
    return kt_combine(l->forest.linking.ctx, &l->search.spent, 1, KT_MAX_64);
}

/* Where the gaps grow steadily along a curve, a round finds only a few pairs, and scanning every
 * slot for them would take quadratic time. The chain is serial, but costs only what it merges. */
static bool follow_chain(linker *l) {
    kt_forest *forest = &l->forest;
    size_t until_alive = forest->alive - kt_ceil_div(forest->alive, CLUSTERS_A_CHAIN_MERGE);
    chain c = {0};
    bool ok = true;
    while (ok && forest->alive > until_alive && !kt_nearest_gave_up(&l->search))
        ok = take_chain_steps(l, &c, until_alive);
    free(c.ids);
    return ok;
}

static bool run_round(linker *l) {
    size_t searchers = list_searchers(l, false);
    if (searchers * CLUSTERS_A_SEARCH <= l->forest.alive)
        searchers = list_searchers(l, true);
    double progress = progress_of(&l->forest);
    KT_TRY(kt_nearest_find(&l->search, searchers, l->searched ? progress : 0, progress));
    l->searched = true;
    if (kt_nearest_gave_up(&l->search))
        return true;
    size_t merged = list_reciprocal_pairs(l, searchers);
    merge_listed_pairs(l, merged);
    KT_TRY(kt_proceed(l->forest.linking.ctx));
    bool slow = merged * CLUSTERS_A_MERGE < l->forest.alive;
    l->slow_rounds = slow ? l->slow_rounds + 1 : 0;
    KT_TRY(update_index(l));
    if (l->slow_rounds < SLOW_ROUNDS_BEFORE_CHAIN)
        return true;
    l->slow_rounds = 0;
    return follow_chain(l);
}

/* Until one cluster is left, or the searches give up. */
static bool run_rounds(linker *l) {
    renew_allowance(l);
    while (l->forest.alive > 1 && !kt_nearest_gave_up(&l->search)) {
        run_round(l); /* after a failure, the tick saves what it can and says so */
        KT_TRY(kt_checkpoint_tick(&l->forest.linking, &l->checkpoint));
    }
    return true;
}

static double memory_needed(const kt_linking *linking) {
    /* A point has a slot and an answer in the search, and a flag. */
    size_t point_bytes = sizeof(uint32_t) + sizeof(kt_nearest_answer) + sizeof(bool);
    /* Each thread's scratch for farthest pairs ends somewhere within a huge page. */
    size_t scratch_bytes = (size_t)linking->ctx->threads * KT_HUGE_PAGE;
    return kt_forest_memory(linking) +
           (double)(linking->points->count * point_bytes + scratch_bytes);
}

static bool link_points(linker *l, const kt_linking *linking) {
    KT_TRY(kt_checkpoint_open(linking, &l->checkpoint));
    KT_TRY(kt_require_memory(linking->ctx, memory_needed(linking), "linking"));
    KT_TRY(kt_forest_create(linking, l->checkpoint.restored, &l->forest));
    KT_TRY(kt_nearest_create(&l->forest, &l->search));
    KT_TRY(KT_NEW_ZEROED(linking->ctx, l->flags, linking->points->count));
    if (l->checkpoint.phase == 0) /* or else the passes have begun */
        KT_TRY(run_rounds(l));
    kt_nearest_free(&l->search);
    return kt_link_by_passes(&l->forest, &l->checkpoint);
}

bool kt_link_reciprocal(const kt_linking *linking) {
    linker l = {0};
    bool ok = link_points(&l, linking);
    free(l.flags);
    kt_checkpoint_free(&l.checkpoint);
    kt_nearest_free(&l.search);
    kt_forest_free(&l.forest);
    return ok;
}
