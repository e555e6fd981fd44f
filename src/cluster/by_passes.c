#include "cluster/by_passes.h"

#include "base/memory.h"
#include "base/team.h"
#include "cluster/greedy.h"
#include "cluster/pass.h"
#include "search/tiles.h"

#include <math.h>

/* These are tuned, and change no merge but for ties that rounding decides. */
enum {
    /* The pairs in the list, for each place that a pass compares. */
    FEWEST_PAIRS_A_PLACE = 32,
    MOST_PAIRS_A_PLACE = 256,
    MOST_FIXED_PAIRS_A_POINT = 64, /* where the list cannot give way to a lack of memory */
    LISTED_PAIR_EFFORT = 4000,     /* to measure it, sort it and take it from the queue */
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
    uint64_t phase;    /* the checkpoint's: 1, and one more for each doubling of the list */
    double share_left; /* by the last pass */
} linker;

static double pairs_among(double count) {
    return count * (count - 1) / 2;
}

static kt_effort effort_in_tiles(const kt_forest *forest) {
    size_t places = kt_places_of_a_pass(forest);
    return kt_effort_in_tiles(pairs_among((double)places), places, forest->linking.points->axes);
}

/* A list of all pairs has room for one more, so that it sets no limit. */
static double wanted_pairs(const kt_forest *forest, double list_share) {
    double places = (double)kt_places_of_a_pass(forest);
    double a_place = list_share * (double)effort_in_tiles(forest) / LISTED_PAIR_EFFORT / places;
    a_place = fmin(fmax(a_place, FEWEST_PAIRS_A_PLACE), MOST_PAIRS_A_PLACE);
    double most = kt_order_matters(forest->linking.linkage)
                      ? MOST_FIXED_PAIRS_A_POINT * (double)forest->linking.points->count
                      : INFINITY;
    return fmin(fmin(a_place * places, most), pairs_among((double)forest->alive) + 1);
}

kt_effort kt_effort_of_a_pass(const kt_forest *forest) {
    return effort_in_tiles(forest) +
           (kt_effort)wanted_pairs(forest, LIST_SHARE) * LISTED_PAIR_EFFORT;
}

/* The work after the next pass, in passes like it, with all that the lists cost. Passes that leave
 * most clusters get better, at a rate that was measured on signed graphs. */
static double later_passes(const linker *l, size_t listed) {
    const double improvement = 1.6;
    double alive = (double)l->forest->alive, share_left = l->share_left;
    double passes = 0, work = 1;
    while (pairs_among(alive) > (double)listed) {
        share_left = fmax(pow(share_left, improvement), fmin(share_left, USUAL_SHARE_LEFT));
        alive *= share_left;
        if (!kt_pass_is_by_points(l->forest))
            work *= share_left * share_left;
        passes += work;
    }
    double list_share = (double)listed * LISTED_PAIR_EFFORT / (double)effort_in_tiles(l->forest);
    return passes + (1 + passes) * 2 * list_share; /* twice, as much of it is serial */
}

/* Where a pass ends can decide a tie if the order matters, so then the length follows from the data
 * alone. Otherwise it is shorter if memory is. Half of what is spare is left for the queue, and for
 * a rank's copy of its own pairs. */
static bool choose_list_length(const linker *l, size_t *length) {
    const kt_linking *linking = &l->forest->linking;
    double count = (double)linking->points->count;
    double tiles = l->ctx->threads * (double)kt_tile_memory(linking->points->axes);
    double fixed = BYTES_A_POINT * count + tiles;
    double pairs = fmin(wanted_pairs(l->forest, ldexp(LIST_SHARE, (int)l->phase - 1)), INT32_MAX);
    if (!kt_order_matters(linking->linkage))
        pairs = fmin(pairs, fmax(count, (kt_spare_memory(l->ctx) - fixed) / 2 / BYTES_A_PAIR));
    uint64_t on_all_ranks = (uint64_t)pairs;
    KT_TRY(kt_combine(l->ctx, &on_all_ranks, 1, KT_MIN_64));
    *length = on_all_ranks;
    return kt_require_memory(l->ctx, fixed + BYTES_A_PAIR * (double)*length, "linking");
}

double kt_most_memory_for_passes(kt_linkage linkage, double points) {
    return kt_order_matters(linkage) ? MOST_FIXED_PAIRS_A_POINT * BYTES_A_PAIR * points : 0;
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
        l->phase++;
    return true;
}

bool kt_link_by_passes(kt_forest *forest, kt_checkpoint *checkpoint) {
    linker l = {.forest = forest,
                .ctx = forest->linking.ctx,
                .phase = kt_max(1, checkpoint->phase),
                .share_left = USUAL_SHARE_LEFT};
    while (forest->alive > 1) {
        kt_pair_list list = {0};
        if (kt_checkpoint_mark(&forest->linking, checkpoint, l.phase))
            pass_and_merge(&l, &list);
        kt_pair_list_free(&list);
        /* After a failure, the tick saves what it can and says so. */
        KT_TRY(kt_checkpoint_tick(&forest->linking, checkpoint));
    }
    return true;
}
