#include "cluster/by_passes.h"

#include "base/memory.h"
#include "base/team.h"
#include "cluster/greedy.h"
#include "cluster/pass.h"
#include "search/tiles.h"

#include <math.h>

/* These are tuned, and change no merge. */
enum {
    /* The pairs in the list, for each place that a pass compares. */
    FEWEST_PAIRS_A_PLACE = 32,
    MOST_PAIRS_A_PLACE = 256,
    LISTED_PAIR_EFFORT = 4000, /* to measure it, sort it and take it from the queue */
    BYTES_A_PAIR = KT_PAIR_LIST_BYTES + KT_GREEDY_BYTES,
    BYTES_A_POINT = 120 /* to put the clusters in k-d order, and less at other times */
};

/* A longer list saves passes, but costs memory and time of its own. It starts at this share of the
 * tiles' effort, and doubles after each pass that fails to halve the clusters. */
static const double LIST_SHARE = 0.19;
/* The share of the clusters that a pass leaves, until one has shown it. */
static const double USUAL_SHARE_LEFT = 0.33;

typedef struct {
    kt_forest *forest;
    kt_context *ctx;
    double list_share;
    double share_left; /* by the last pass */
} linker;

static double pairs_among(double count) {
    return count * (count - 1) / 2;
}

static bool compares_points(const kt_forest *forest) {
    return forest->linking.linkage == KT_COMPLETE;
}

static size_t count_places(const kt_forest *forest) {
    return compares_points(forest) ? forest->linking.points->count : forest->alive;
}

static kt_effort effort_in_tiles(const kt_forest *forest) {
    size_t places = count_places(forest);
    return kt_effort_in_tiles(pairs_among((double)places), places, forest->linking.points->axes);
}

/* A list of all pairs has room for one more, so that it sets no limit. */
static double wanted_pairs(const kt_forest *forest, double list_share) {
    double places = (double)count_places(forest);
    double a_place = list_share * (double)effort_in_tiles(forest) / LISTED_PAIR_EFFORT / places;
    a_place = fmin(fmax(a_place, FEWEST_PAIRS_A_PLACE), MOST_PAIRS_A_PLACE);
    return fmin(a_place * places, pairs_among((double)forest->alive) + 1);
}

kt_effort kt_effort_of_a_pass(const kt_forest *forest) {
    return effort_in_tiles(forest) +
           (kt_effort)wanted_pairs(forest, LIST_SHARE) * LISTED_PAIR_EFFORT;
}

/* The work of the passes after the next, in passes like it. Passes that leave most clusters get
 * better, at a rate that was measured on signed graphs. */
static double later_passes(const linker *l, size_t listed) {
    const double improvement = 1.6;
    double alive = (double)l->forest->alive, share_left = l->share_left;
    double passes = 0, work = 1;
    while (pairs_among(alive) > (double)listed) {
        share_left = fmax(pow(share_left, improvement), fmin(share_left, USUAL_SHARE_LEFT));
        alive *= share_left;
        if (!compares_points(l->forest))
            work *= share_left * share_left;
        passes += work;
    }
    return passes;
}

/* Shorter than is wanted if memory is short, and the same on all ranks. */
static bool choose_list_length(const linker *l, size_t *length) {
    const kt_forest *forest = l->forest;
    const kt_points *points = forest->linking.points;
    double count = (double)points->count;
    double fixed = BYTES_A_POINT * count + l->ctx->threads * (double)kt_tile_memory(points->axes);
    KT_TRY(kt_require_memory(l->ctx, fixed + BYTES_A_PAIR * count, "linking"));
    double affordable = fmax(count, (kt_spare_memory(l->ctx) - fixed) / 2 / BYTES_A_PAIR);
    double wanted = wanted_pairs(forest, l->list_share);
    uint64_t least = (uint64_t)fmin(fmin(wanted, affordable), INT32_MAX);
    KT_TRY(kt_combine(l->ctx, &least, 1, KT_MIN_64));
    *length = least;
    return true;
}

static bool pass_and_merge(linker *l, kt_pair_list *list) {
    kt_forest *forest = l->forest;
    size_t before = forest->alive, length;
    KT_TRY(kt_forest_list(forest));
    kt_memory_trim();
    KT_TRY(choose_list_length(l, &length));
    KT_TRY(kt_pair_list_create(l->ctx, length, list));
    KT_TRY(kt_run_pass(forest, list, later_passes(l, length)));
    KT_TRY(kt_merge_greedily(forest, list));
    l->share_left = (double)forest->alive / (double)before;
    if (l->share_left > 0.5)
        l->list_share *= 2;
    return true;
}

bool kt_link_by_passes(kt_forest *forest, kt_checkpoint *checkpoint) {
    linker l = {.forest = forest,
                .ctx = forest->linking.ctx,
                .list_share = LIST_SHARE,
                .share_left = USUAL_SHARE_LEFT};
    while (forest->alive > 1) {
        kt_pair_list list = {0};
        pass_and_merge(&l, &list); /* after a failure, the tick saves what it can and says so */
        kt_pair_list_free(&list);
        KT_TRY(kt_checkpoint_tick(&forest->linking, checkpoint));
    }
    return true;
}
