#include "corr/neighbors.h"

#include "base/memory.h"
#include "base/parallel.h"

typedef struct {
    kt_query query;
    kt_finder *finder;
    const kt_kernels *kernels;
    uint32_t node;
    size_t place;    /* in the block */
    kt_keyed *found; /* a long list may run past `top` before it is cut back */
    size_t count, capacity;
    kt_keyed limit; /* no pair from this one on is among the nearest */
} neighbor_query;

/* The squared distance is twice 1 − r. Everything within KT_SAME_POINT ties at 0, so the reach
 * never shrinks below that. */
static double reach_for(double one_minus_r) {
    return kt_reach_of(2 * one_minus_r + KT_SAME_POINT * KT_SAME_POINT);
}

/* Leaves the nearest `top`, and makes the farthest of them the limit. */
static void cut_back(neighbor_query *q) {
    size_t top = q->finder->top;
    if (q->count > top)
        kt_sort_few(q->found, q->count);
    q->count = top;
    q->limit = kt_last_of(q->found, top);
    q->query.reach = reach_for(kt_real_of_key(q->limit.key));
}

/* False if the pair is too far. The later nodes of the same point then are too, as ties go by node.
 */
static bool keep(neighbor_query *q, kt_keyed pair) {
    size_t top = q->finder->top;
    if (!kt_before(pair, q->limit))
        return false;
    KT_TRY(KT_RESERVE(q->finder->ctx, q->found, q->capacity, q->count + 1));
    q->found[q->count++] = pair;
    /* Keeping the list in order all along would cost more than the reach gains by it. */
    if (q->count == top || q->count / 2 > top)
        cut_back(q);
    return true;
}

static void visit(kt_query *query, uint32_t point) {
    neighbor_query *q = (neighbor_query *)query;
    const kt_finder *finder = q->finder;
    const kt_points *points = finder->points;
    double distance = q->kernels->distance(query->point, kt_point(points, point), points->stride);
    if (distance > query->reach || kt_one_minus_r(distance) > finder->farthest)
        return;
    if (finder->counting) {
        q->count += kt_group_size(&finder->nodes, point);
        if (point == query->home) /* the node itself */
            q->count--;
        return;
    }
    uint64_t key = kt_key_of_real(kt_one_minus_r(distance));
    for (size_t i = finder->nodes.starts[point]; i < finder->nodes.starts[point + 1]; i++) {
        uint32_t node = finder->nodes.members[i];
        bool wanted = finder->later_only ? node > q->node : node != q->node;
        if (wanted && !keep(q, (kt_keyed){key, node}))
            break;
    }
}

/* The search passes over the query's own point, whose other nodes are its nearest. The reach stays,
 * since what was found will be found again. */
static void restart(kt_query *query) {
    neighbor_query *q = (neighbor_query *)query;
    q->count = 0;
    q->limit = (kt_keyed){.key = UINT64_MAX};
    visit(query, query->home);
}

static bool begin(void *user, size_t item, kt_query *query) {
    kt_finder *finder = user;
    if (finder->held > finder->budget)
        return false;
    uint32_t point = (uint32_t)finder->order[item].key;
    *query = (kt_query){.point = kt_point(finder->points, point),
                        .reach = reach_for(finder->farthest),
                        .home = point,
                        .wanted = finder->counting ? 0 : finder->top,
                        .visit = visit};
    neighbor_query *q = (neighbor_query *)query;
    q->finder = finder;
    q->kernels = kt_kernels_of(finder->ctx);
    q->place = finder->order[item].value;
    q->node = finder->block[q->place];
    restart(query);
    return true;
}

static void finish(kt_query *query) {
    neighbor_query *q = (neighbor_query *)query;
    kt_finder *finder = q->finder;
    if (!finder->counting) {
        kt_sort_few(q->found, q->count);
        q->count = kt_min(q->count, finder->top);
    }
    kt_neighbor_list *list = &finder->lists[q->place];
    list->count = q->count;
    if (finder->counting || !q->count)
        return;
    size_t capacity = 0;
    if (finder->pool)
        list->pairs = finder->pool + q->place * finder->top;
    else if (!KT_RESERVE(finder->ctx, list->pairs, capacity, q->count))
        return;
    memcpy(list->pairs, q->found, q->count * sizeof *q->found);
    if (finder->top == KT_NO_TOP)
        finder->held += q->count;
}

static void release(kt_query *query) {
    free(((neighbor_query *)query)->found);
}

bool kt_finder_start(kt_finder *finder) {
    kt_context *ctx = finder->ctx;
    const kt_points *points = finder->points;
    kt_search_plan plan = {.user = finder,
                           .query_size = sizeof(neighbor_query),
                           .begin = begin,
                           .restart = restart,
                           .finish = finish,
                           .release = release};
    finder->searcher = kt_searcher_create(ctx, &plan);
    KT_TRY(finder->searcher);
    KT_TRY(kt_groups_create(ctx, points->point_of, points->nodes, points->count, &finder->nodes));
    return kt_points_index(ctx, points, &finder->index);
}

void kt_finder_free(kt_finder *finder) {
    kt_searcher_free(finder->searcher);
    kt_groups_free(&finder->nodes);
    kt_index_free(&finder->index);
}

/* Points are numbered in k-d order, so queries in that order read the same parts of the k-d tree.
 */
static bool search_by_point(kt_finder *finder, size_t count, double from, double to) {
    kt_context *ctx = finder->ctx;
    const uint32_t *point_of = finder->points->point_of;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, count))
    for (size_t place = 0; place < count; place++)
        finder->order[place] = (kt_keyed){point_of[finder->block[place]], place};
    KT_TRY(kt_sort(ctx, finder->order, count));
    return kt_search(finder->searcher, &finder->index,
                     (kt_search_batch){.items = count, .from = from, .to = to});
}

bool kt_find_neighbors(kt_finder *finder, const uint32_t *nodes, size_t count,
                       kt_neighbor_list *lists, double from, double to) {
    assert(count > 0 && !finder->pool);
    kt_context *ctx = finder->ctx;
    memset(lists, 0, count * sizeof *lists);
    finder->block = nodes;
    finder->lists = lists;
    finder->held = 0;
    if (!finder->counting && finder->top <= finder->budget / count)
        KT_TRY(KT_NEW(ctx, finder->pool, count * finder->top));
    KT_TRY(KT_NEW(ctx, finder->order, count));
    bool ok = search_by_point(finder, count, from, to);
    free(finder->order);
    return ok;
}

void kt_release_neighbors(kt_finder *finder, size_t count) {
    if (finder->pool) {
        free(finder->pool);
        finder->pool = NULL;
        return;
    }
#pragma omp parallel for num_threads(finder->ctx->threads)                                         \
    schedule(dynamic, kt_grain(finder->ctx, count))
    for (size_t i = 0; i < count; i++)
        free(finder->lists[i].pairs);
}
