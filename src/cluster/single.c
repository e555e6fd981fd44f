#include "cluster/single.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/parallel.h"
#include "base/team.h"
#include "cluster/checkpoint.h"
#include "search/search.h"

#define NO_POINT UINT32_MAX
#define NO_ENDS ((uint64_t)INT64_MAX) /* above all ends, even to an MPI that compares signs */

/* An edge is a kt_keyed: the key of its squared length, and its two ends packed in one word. So
 * edges sort by length and then by ends, and threads can take the least of either atomically.
 *
 * The merges are not known until all edges are, but a checkpoint saves only the array of merges.
 * So meanwhile its element i holds edge i, in this form. A size of 0 marks the end of the list. */
static kt_merge edge_to_checkpoint(kt_keyed edge) {
    return (kt_merge){.distance = kt_real_of_key(edge.key),
                      .size = 1,
                      .made_by = {kt_lower_end(edge.value), kt_upper_end(edge.value)}};
}

static kt_keyed edge_from_checkpoint(const kt_merge *saved) {
    return (kt_keyed){kt_key_of_real(saved->distance),
                      kt_pack_ends(saved->made_by[0], saved->made_by[1])};
}

/* False if the two were in one set already. */
static bool unite(uint32_t *parent, uint32_t a, uint32_t b) {
    uint32_t root_a = kt_root_of(parent, a), root_b = kt_root_of(parent, b);
    if (root_a == root_b)
        return false;
    parent[kt_min(root_a, root_b)] = (uint32_t)kt_max(root_a, root_b);
    return true;
}

/* Makes every parent a root. Parents are higher than their children, so they come first here. */
static void flatten(uint32_t *parent, size_t count) {
    for (size_t point = count; point-- > 0;)
        parent[point] = parent[parent[point]];
}

typedef struct {
    const kt_linking *linking;
    const kt_kernels *kernels;
    kt_index index;
    kt_searcher *searcher;
    kt_checkpoint checkpoint;
    kt_keyed *edges; /* of the spanning tree, so far */
    size_t edge_count;
    double progress; /* at the end of the latest round */

    /* By point. In a team, only the rank that searches for a point knows the last two. */
    uint32_t *parent;
    uint32_t *component; /* its root at the start of the round */
    uint32_t *nearest;   /* the nearest point outside its component, or NO_POINT if not known */
    double *distance;    /* to that; otherwise a lower bound on it, since components only grow */

    /* By component: the shortest edge out of it that has been found in this round. */
    uint64_t *shortest_key, *shortest_ends;
} boruvka;

/* For the nearest point outside the query's component, which is its `group`. */
typedef struct {
    kt_query query;
    boruvka *b;
    uint32_t nearest;
    double distance;
} outside_query;

static void visit(kt_query *query, uint32_t point) {
    outside_query *q = (outside_query *)query;
    const kt_points *points = q->b->linking->points;
    double distance =
        q->b->kernels->distance(query->point, kt_point(points, point), points->stride);
    if (distance < q->distance || (distance == q->distance && point < q->nearest)) {
        q->nearest = point;
        q->distance = distance;
        query->reach = kt_reach_of(distance);
    }
}

/* Only an edge as short as its component's best matters, which spares most points their search. */
static bool begin(void *user, size_t point, kt_query *query) {
    boruvka *b = user;
    uint32_t component = b->component[point];
    double best = kt_real_of_key(__atomic_load_n(&b->shortest_key[component], __ATOMIC_RELAXED));
    if (b->nearest[point] != NO_POINT || b->distance[point] > best)
        return false;
    *(outside_query *)query =
        (outside_query){.query = {.point = kt_point(b->linking->points, point),
                                  .reach = kt_reach_of(best),
                                  .home = (uint32_t)point,
                                  .group = component,
                                  .visit = visit},
                        .b = b,
                        .nearest = NO_POINT,
                        .distance = best};
    return true;
}

/* A query that found nothing still has its first distance, which is now a lower bound. */
static void finish(kt_query *query) {
    const outside_query *q = (outside_query *)query;
    q->b->nearest[query->home] = q->nearest;
    q->b->distance[query->home] = q->distance;
    kt_lower_atomically(&q->b->shortest_key[query->group], kt_key_of_real(q->distance));
}

/* A point whose nearest is still outside its component keeps it, and needs no search. */
static void prepare_round(const kt_context *ctx, boruvka *b) {
    size_t count = b->linking->points->count;
#pragma omp parallel num_threads(ctx->threads)
    {
#pragma omp for schedule(dynamic, kt_grain(ctx, count))
        for (size_t point = 0; point < count; point++) {
            b->component[point] = b->parent[b->component[point]];
            b->shortest_key[point] = kt_key_of_real(KT_ANY_DISTANCE);
            b->shortest_ends[point] = NO_ENDS;
        }
#pragma omp for schedule(dynamic, kt_grain(ctx, count))
        for (size_t point = 0; point < count; point++) {
            uint32_t nearest = b->nearest[point], component = b->component[point];
            if (nearest == NO_POINT)
                continue;
            if (b->component[nearest] == component)
                b->nearest[point] = NO_POINT;
            else
                kt_lower_atomically(&b->shortest_key[component],
                                    kt_key_of_real(b->distance[point]));
        }
    }
}

/* Of each component's shortest edges, chooses the one with the lowest ends. */
static void choose_edges(const kt_context *ctx, boruvka *b) {
    size_t count = b->linking->points->count;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, count))
    for (size_t point = 0; point < count; point++) {
        uint32_t nearest = b->nearest[point], component = b->component[point];
        if (nearest != NO_POINT && kt_key_of_real(b->distance[point]) == b->shortest_key[component])
            kt_lower_atomically(&b->shortest_ends[component],
                                kt_pack_ends((uint32_t)point, nearest));
    }
}

static void add_chosen_edges(boruvka *b) {
    size_t count = b->linking->points->count;
    for (size_t component = 0; component < count; component++) {
        uint64_t ends = b->shortest_ends[component];
        if (ends == NO_ENDS)
            continue;
        if (!unite(b->parent, b->component[kt_lower_end(ends)], b->component[kt_upper_end(ends)]))
            continue; /* the component at its other end chose it too */
        kt_keyed edge = {b->shortest_key[component], ends};
        b->edges[b->edge_count] = edge;
        b->linking->merges[b->edge_count] = edge_to_checkpoint(edge);
        b->edge_count++;
    }
    flatten(b->parent, count);
}

static bool run_round(boruvka *b) {
    size_t count = b->linking->points->count;
    const double share_of_the_rest = 0.4; /* that a round takes, as fewer points search in each */
    double from = b->progress, to = from + share_of_the_rest * (1 - from);
    b->progress = to;
    prepare_round(b->linking->ctx, b);
    KT_TRY(kt_index_set_groups(&b->index, b->component));
    KT_TRY(kt_search(b->searcher, &b->index,
                     (kt_search_batch){.items = count, .shared = true, .from = from, .to = to}));
    KT_TRY(kt_combine(b->linking->ctx, b->shortest_key, count, KT_MIN_64));
    choose_edges(b->linking->ctx, b);
    KT_TRY(kt_combine(b->linking->ctx, b->shortest_ends, count, KT_MIN_64));
    add_chosen_edges(b);
    return true;
}

static void resume(boruvka *b) {
    size_t count = b->linking->points->count;
    /* There are fewer edges than elements, so the last element always ends the list. */
    for (const kt_merge *saved = b->linking->merges; saved->size; saved++) {
        kt_keyed edge = edge_from_checkpoint(saved);
        unite(b->parent, kt_lower_end(edge.value), kt_upper_end(edge.value));
        b->edges[b->edge_count++] = edge;
    }
    flatten(b->parent, count);
    kt_note(b->linking->ctx, "linking resumes at %zu clusters", count - b->edge_count);
}

static bool prepare(boruvka *b) {
    kt_context *ctx = b->linking->ctx;
    size_t count = b->linking->points->count;
    /* A point has 52 bytes in the arrays below, and 18 in the sort of the edges. */
    KT_TRY(kt_require_memory(ctx, 70 * (double)count + kt_index_memory(count), "linking"));
    KT_TRY(kt_points_index(ctx, b->linking->points, &b->index));
    KT_TRY(KT_NEW(ctx, b->parent, count));
    KT_TRY(KT_NEW(ctx, b->component, count));
    KT_TRY(KT_NEW(ctx, b->nearest, count));
    KT_TRY(KT_NEW_ZEROED(ctx, b->distance, count));
    KT_TRY(KT_NEW(ctx, b->shortest_key, count));
    KT_TRY(KT_NEW(ctx, b->shortest_ends, count));
    KT_TRY(KT_NEW(ctx, b->edges, count));
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, count))
    for (size_t point = 0; point < count; point++) {
        b->parent[point] = (uint32_t)point;
        b->component[point] = (uint32_t)point;
        b->nearest[point] = NO_POINT;
    }
    kt_search_plan plan = {
        .user = b, .query_size = sizeof(outside_query), .begin = begin, .finish = finish};
    b->searcher = kt_searcher_create(ctx, &plan);
    return b->searcher != NULL;
}

static bool run_rounds(boruvka *b) {
    KT_TRY(prepare(b));
    KT_TRY(kt_checkpoint_open(b->linking, &b->checkpoint));
    if (b->checkpoint.restored)
        resume(b);
    while (b->edge_count + 1 < b->linking->points->count) {
        KT_TRY(kt_checkpoint_tick(b->linking, &b->checkpoint));
        if (!run_round(b)) /* the tick saves the edges if the cause was a request to stop */
            return kt_checkpoint_tick(b->linking, &b->checkpoint);
    }
    return kt_proceed(b->linking->ctx);
}

/* `*edges` gets one edge fewer than there are points. The caller frees it, even on failure. */
static bool find_spanning_tree(const kt_linking *linking, kt_keyed **edges) {
    boruvka b = {.linking = linking, .kernels = kt_kernels_of(linking->ctx)};
    bool ok = run_rounds(&b);
    *edges = b.edges;
    kt_searcher_free(b.searcher);
    kt_checkpoint_free(&b.checkpoint);
    kt_index_free(&b.index);
    free(b.parent);
    free(b.component);
    free(b.nearest);
    free(b.distance);
    free(b.shortest_key);
    free(b.shortest_ends);
    return ok;
}

/* The clusters, by id, while the edges are turned into merges. */
typedef struct {
    uint32_t *parent;
    uint32_t *made_by; /* the merge that made it, or KT_NO_MERGE */
    uint32_t *sizes;   /* in nodes */
} clusters;

/* Overwrites the edges that were kept in the merges for checkpoints. */
static bool merge_along_edges(const kt_linking *linking, kt_keyed *edges, clusters *c) {
    kt_context *ctx = linking->ctx;
    size_t count = linking->points->count;
    KT_TRY(kt_sort(ctx, edges, count - 1));
    KT_TRY(KT_NEW(ctx, c->parent, count));
    KT_TRY(KT_NEW(ctx, c->made_by, count));
    KT_TRY(KT_NEW(ctx, c->sizes, count));
    for (size_t point = 0; point < count; point++) {
        c->parent[point] = (uint32_t)point;
        c->made_by[point] = KT_NO_MERGE;
        c->sizes[point] = (uint32_t)kt_group_size(&linking->nodes, point);
    }
    for (size_t i = 0; i + 1 < count; i++) {
        uint32_t a = kt_root_of(c->parent, kt_lower_end(edges[i].value));
        uint32_t b = kt_root_of(c->parent, kt_upper_end(edges[i].value));
        assert(a != b);
        uint32_t absorbed = a < b ? a : b, into = a < b ? b : a;
        c->sizes[into] += c->sizes[absorbed];
        linking->merges[absorbed] = (kt_merge){.distance = kt_real_of_key(edges[i].key),
                                               .into = into,
                                               .size = c->sizes[into],
                                               .made_by = {c->made_by[absorbed], c->made_by[into]}};
        c->parent[absorbed] = into;
        c->made_by[into] = absorbed;
    }
    return true;
}

bool kt_link_single(const kt_linking *linking) {
    kt_keyed *edges;
    clusters c = {0};
    bool ok = find_spanning_tree(linking, &edges);
    if (ok)
        ok = merge_along_edges(linking, edges, &c);
    free(edges);
    free(c.parent);
    free(c.made_by);
    free(c.sizes);
    return ok;
}
