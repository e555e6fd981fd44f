#include "cluster/pass.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/progress.h"
#include "base/team.h"
#include "search/search.h"
#include "search/tiles.h"

#include <math.h>

enum {
    PAIRS_A_BATCH = 512, /* that a thread gathers before it takes the list's lock */
    /* The first limit has this rank in a sample. The pairs below it then vary by 6%. */
    LIMIT_RANK = 256
};

typedef struct {
    const kt_forest *forest;
    kt_context *ctx;
    kt_pair_list *list;
    bool by_points; /* whether the places are points, and not centroids */

    /* The clusters go by position: in k-d order, but with the large ones last. */
    size_t count, small_count;
    uint32_t *ids;
    uint32_t *starts; /* of their places, and then the end */
    const double **places;
    /* A task has the columns of the clusters from its start to the next task's, or one large one.
     */
    uint32_t *task_starts;
    size_t task_count;

    double began, later_passes;
    double pairs; /* of places, in this rank's tasks */
    atomic_size_t pairs_done;
} pass;

/* The layout. */

static size_t places_of(const pass *p, uint32_t id) {
    return p->by_points ? p->forest->clusters[id].points : 1;
}

static void append_cluster(pass *p, uint32_t id) {
    const kt_forest *forest = p->forest;
    const double **places = p->places + p->starts[p->count];
    if (p->by_points) {
        kt_point_subset members = kt_members_of(forest, &id);
        for (size_t i = 0; i < members.count; i++)
            places[i] = kt_point(forest->linking.points, members.ids[i]);
    } else {
        places[0] = kt_centroid_of(forest, id);
    }
    p->ids[p->count] = id;
    p->starts[p->count + 1] = p->starts[p->count] + (uint32_t)places_of(p, id);
    p->count++;
}

static void append_clusters(pass *p, bool large) {
    for (size_t i = 0; i < p->forest->alive; i++) {
        uint32_t id = p->forest->occupants[i];
        if ((places_of(p, id) > KT_TILE_COLUMNS) == large)
            append_cluster(p, id);
    }
}

static void cut_into_tasks(pass *p) {
    size_t places = p->starts[p->count];
    for (size_t first = 0, end; first < p->count; first = end) {
        end = first + 1;
        while (end < p->count && p->starts[end + 1] - p->starts[first] <= KT_TILE_COLUMNS)
            end++;
        if (kt_is_own_turn(p->ctx, p->task_count))
            p->pairs += (double)(p->starts[end] - p->starts[first]) *
                        (double)(places - p->starts[first + 1]);
        p->task_starts[p->task_count++] = (uint32_t)first;
    }
    p->task_starts[p->task_count] = (uint32_t)p->count;
}

static bool lay_out(pass *p) {
    size_t alive = p->forest->alive;
    KT_TRY(KT_NEW(p->ctx, p->ids, alive));
    KT_TRY(KT_NEW(p->ctx, p->starts, alive + 1));
    KT_TRY(KT_NEW(p->ctx, p->task_starts, alive + 1));
    KT_TRY(KT_NEW(p->ctx, p->places, kt_places_of_a_pass(p->forest)));
    p->starts[0] = 0;
    append_clusters(p, false);
    p->small_count = p->count;
    append_clusters(p, true);
    cut_into_tasks(p);
    return true;
}

/* The first limit. */

/* The linkage of the clusters at two positions. It may stop at any value above `enough`. */
static double measure(const pass *p, size_t a, size_t b, double enough) {
    const kt_forest *forest = p->forest;
    if (!p->by_points)
        return kt_linkage_of_centroids(forest, p->ids[a], p->ids[b]);
    kt_point_set first = kt_point_set_of(forest, &p->ids[a]);
    kt_point_set second = kt_point_set_of(forest, &p->ids[b]);
    return kt_farthest(p->ctx, forest->linking.points, first, second, 0, enough).distance;
}

static kt_keyed draw_pair(const pass *p, size_t draw) {
    assert(p->count > 1);
    uint64_t state = kt_mix(draw);
    size_t a = kt_random_below(&state, p->count);
    size_t b = (a + 1 + kt_random_below(&state, p->count - 1)) % p->count;
    return kt_pair_of(measure(p, a, b, KT_ANY_DISTANCE), p->ids[a], p->ids[b]);
}

/* Any limit is right. One that about fills the list spares measuring pairs that it would drop. */
static void guess_limit(const pass *p) {
    kt_pair_list *list = p->list;
    double share_kept = (double)list->most / ((double)p->count * (double)(p->count - 1) / 2);
    if (share_kept >= 1)
        return;
    size_t draws = (size_t)fmin((double)list->most, LIMIT_RANK / share_kept);
    size_t rank = (size_t)(share_kept * (double)draws);
    kt_keyed *sample = list->pairs; /* borrowed while the list is empty */
#pragma omp parallel for num_threads(p->ctx->threads) schedule(dynamic, 16)
    for (size_t draw = 0; draw < draws; draw++)
        sample[draw] = kt_proceed(p->ctx) ? draw_pair(p, draw) : list->limit;
    kt_select_rank(sample, draws, rank);
    kt_select_rank(sample + rank, draws - rank, 1); /* brings the lowest of the rest to the front */
    kt_pair_list_set_limit(list, sample[rank]);
}

/* The tasks. */

typedef struct {
    pass *pass;
    kt_tile *tile;
    double limit; /* the list's, when the task began */
    kt_keyed found[PAIRS_A_BATCH];
    size_t found_count;

    /* The task's own clusters, which are known by their first columns. */
    kt_slice own; /* their positions */
    uint32_t position_at[KT_TILE_COLUMNS];
    /* Beside the cluster that is being streamed: those that may still be within the limit, and the
     * farthest pair so far with each. */
    kt_column_set open;
    double farthest[KT_TILE_COLUMNS];
    kt_column_set earlier; /* those that come before it, with which it is compared at all */
} worker;

static void hand_over(worker *w) {
    kt_pair_list_add(w->pass->list, w->found, w->found_count);
    w->found_count = 0;
}

static void offer(worker *w, size_t a, size_t b, double distance) {
    if (distance > w->limit)
        return;
    w->found[w->found_count++] = kt_pair_of(distance, w->pass->ids[a], w->pass->ids[b]);
    if (w->found_count == PAIRS_A_BATCH)
        hand_over(w);
}

static void report_progress(pass *p, size_t pairs) {
    size_t before = atomic_fetch_add(&p->pairs_done, pairs);
    double done = (double)(before + pairs) / p->pairs;
    kt_stage_time_left(p->ctx, (kt_now() - p->began) * (1 - done + p->later_passes) / done);
}

/* In the terms of cluster/nearest.h, two centroids are within the limit D if
 *
 *     g + (s − D/2) + (t − D/2) ≤ 0      for average linkage,
 *     g − D/2m − D/2n ≤ 0                for Ward linkage.
 *
 * Points have no offsets, and D itself as the tile's limit. */
static float offset_at(const worker *w, size_t position) {
    const kt_forest *forest = w->pass->forest;
    const kt_cluster_state *cluster = &forest->clusters[w->pass->ids[position]];
    double half = kt_reach_of(w->limit) / 2;
    bool ward = forest->linking.linkage == KT_WARD;
    return kt_tile_offset(ward ? -half / cluster->nodes : cluster->spread - half);
}

static kt_slice columns_of(const worker *w, size_t position) {
    const uint32_t *starts = w->pass->starts;
    return (kt_slice){.first = starts[position] - starts[w->own.first],
                      .end = starts[position + 1] - starts[w->own.first]};
}

static void set_columns(worker *w) {
    const pass *p = w->pass;
    for (size_t position = w->own.first; position < w->own.end; position++) {
        size_t column = columns_of(w, position).first;
        w->position_at[column] = (uint32_t)position;
        if (!p->by_points)
            w->tile->column_offsets[column] = offset_at(w, position);
    }
    size_t count = columns_of(w, w->own.end - 1).end;
    memcpy(w->tile->columns, p->places + p->starts[w->own.first], count * sizeof *p->places);
    kt_tile_set_columns(w->tile, count);
    w->earlier = (kt_column_set){0};
}

/* Compares the next places from `first` on with the columns, and returns where they end. */
static size_t compare_places(const worker *w, size_t first) {
    const pass *p = w->pass;
    size_t count = kt_min(KT_TILE_ROWS, p->starts[p->count] - first);
    memcpy(w->tile->rows, p->places + first, count * sizeof *p->places);
    if (!p->by_points)
        for (size_t row = 0; row < count; row++)
            w->tile->row_offsets[row] = offset_at(w, first + row);
    kt_tile_compare(w->tile, count, p->by_points ? kt_reach_of(w->limit) : 0);
    return first + count;
}

static bool has_columns(const kt_column_set *set, kt_slice columns) {
    for (size_t column = columns.first; column < columns.end; column++)
        if (!kt_has_column(set, column))
            return false;
    return true;
}

/* Takes in the rows that the streamed cluster has in the tile, and closes the own clusters that
 * they put past the limit. Returns whether any is still open. */
static bool take_rows(worker *w, size_t streamed, kt_slice rows, bool are_first) {
    const pass *p = w->pass;
    kt_column_set within = w->tile->within[rows.first];
    for (size_t row = rows.first + 1; row < rows.end; row++)
        kt_intersect_columns(&within, &w->tile->within[row]);
    kt_column_set candidates = are_first ? w->earlier : w->open;
    kt_intersect_columns(&candidates, &within);
    w->open = (kt_column_set){0};
    bool any_open = false;
    for (size_t column; (column = kt_take_column(&candidates)) < KT_TILE_COLUMNS;) {
        size_t position = w->position_at[column];
        kt_slice columns = columns_of(w, position);
        if (!has_columns(&within, columns))
            continue;
        double known = are_first ? 0 : w->farthest[column];
        w->farthest[column] = p->by_points ? kt_tile_farthest(w->tile, rows, columns, known)
                                           : measure(p, position, streamed, w->limit);
        kt_add_column(&w->open, column);
        any_open = true;
    }
    return any_open;
}

/* `in_tile` is the places that are the tile's rows, which the next cluster goes on with. */
static void stream_cluster(worker *w, size_t streamed, kt_slice *in_tile) {
    pass *p = w->pass;
    size_t start = p->starts[streamed], end = p->starts[streamed + 1];
    for (size_t first = start; first < end; first = in_tile->end) {
        if (first >= in_tile->end) {
            if (!kt_proceed(p->ctx))
                return;
            size_t passed = first - in_tile->first;
            *in_tile = (kt_slice){.first = first, .end = compare_places(w, first)};
            if (passed)
                report_progress(p, passed * w->tile->column_count);
        }
        kt_slice rows = {first - in_tile->first, kt_min(end, in_tile->end) - in_tile->first};
        if (!take_rows(w, streamed, rows, first == start))
            return;
    }
    for (size_t column; (column = kt_take_column(&w->open)) < KT_TILE_COLUMNS;)
        offer(w, w->position_at[column], streamed, w->farthest[column]);
}

static void compare_small_clusters(worker *w) {
    const pass *p = w->pass;
    set_columns(w);
    kt_slice in_tile = {p->starts[w->own.first + 1], p->starts[w->own.first + 1]};
    for (size_t streamed = w->own.first + 1; streamed < p->count; streamed++) {
        if (streamed <= w->own.end)
            kt_add_column(&w->earlier, columns_of(w, streamed - 1).first);
        stream_cluster(w, streamed, &in_tile);
    }
}

static void compare_large_cluster(worker *w) {
    pass *p = w->pass;
    size_t own = w->own.first;
    for (size_t other = own + 1; other < p->count && kt_proceed(p->ctx); other++) {
        offer(w, own, other, measure(p, own, other, w->limit));
        report_progress(p, places_of(p, p->ids[own]) * places_of(p, p->ids[other]));
    }
}

static void run_tasks(pass *p) {
    p->began = kt_now();
#pragma omp parallel num_threads(p->ctx->threads)
    {
        worker w = {.pass = p, .tile = kt_tile_create(p->ctx, p->forest->linking.points->axes)};
        /* The longest tasks come first, so the threads end together. */
#pragma omp for schedule(dynamic) nowait
        for (size_t task = 0; task < p->task_count; task++) {
            if (!w.tile || !kt_is_own_turn(p->ctx, task) || !kt_proceed(p->ctx))
                continue;
            w.own = (kt_slice){.first = p->task_starts[task], .end = p->task_starts[task + 1]};
            w.limit = p->list->limit_apart;
            if (w.own.first < p->small_count)
                compare_small_clusters(&w);
            else
                compare_large_cluster(&w);
        }
        hand_over(&w);
        free(w.tile);
    }
}

bool kt_run_pass(const kt_forest *forest, kt_pair_list *list, double later_passes) {
    pass p = {.forest = forest,
              .ctx = forest->linking.ctx,
              .list = list,
              .by_points = kt_pass_is_by_points(forest),
              .later_passes = later_passes};
    if (lay_out(&p)) {
        guess_limit(&p);
        run_tasks(&p);
    }
    free(p.ids);
    free(p.starts);
    free(p.task_starts);
    free(p.places);
    KT_TRY(kt_proceed(p.ctx));
    return kt_pair_list_finish(list);
}
