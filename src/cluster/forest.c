#include "cluster/forest.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/parallel.h"
#include "base/select.h"
#include "search/spatial_order.h"

#include <math.h>

enum {
    WORTH_THREADS = 1024, /* fewer clusters take less time than waking the threads */
    BLOCKS_A_SHARE = 256  /* more spare the atomic counter, and leave more of the pool unused */
};

static bool lists_members(const kt_linking *linking, size_t points) {
    return linking->linkage == KT_COMPLETE && points > KT_MOST_EXTREMES;
}

static size_t power_of_two_from(size_t count) {
    return (size_t)2 << (63 - __builtin_clzll(count - 1));
}

static size_t centroid_stride(const kt_linking *linking) {
    size_t stride = linking->points->stride;
    return linking->linkage == KT_COMPLETE ? kt_min(stride, KT_SKETCH_SIZE) : stride;
}

/* The room for members doubles, so that a large cluster is seldom copied as it grows. */
static size_t block_size(const kt_linking *linking, size_t points) {
    size_t ids = linking->linkage == KT_COMPLETE ? KT_MOST_EXTREMES : 0;
    if (lists_members(linking, points))
        ids += power_of_two_from(points);
    return centroid_stride(linking) * sizeof(double) + ids * sizeof(uint32_t);
}

static size_t pool_block_size(const kt_linking *linking) {
    return block_size(linking, 2);
}

static kt_cluster_block *take_from_pool(kt_forest *forest, size_t thread) {
    kt_pool_share *share = &forest->pool_shares[thread];
    if (share->next == share->end) {
        share->next = atomic_fetch_add(&forest->pool_dealt, BLOCKS_A_SHARE);
        share->end = share->next + BLOCKS_A_SHARE;
    }
    char *block = forest->pool + share->next * pool_block_size(&forest->linking);
    share->next++;
    return (kt_cluster_block *)block;
}

/* A block with what the cluster's own holds, and with room for `points`. NULL if memory is out. */
static kt_cluster_block *grow_block(kt_forest *forest, size_t thread,
                                    const kt_cluster_state *cluster, size_t points) {
    if (!cluster->block) {
        assert(points == 2);
        return take_from_pool(forest, thread);
    }
    size_t old_size = block_size(&forest->linking, cluster->points);
    size_t size = block_size(&forest->linking, points);
    assert(size >= old_size && old_size > 0);
    if (size == old_size)
        return cluster->block;
    if (lists_members(&forest->linking, cluster->points))
        return realloc(cluster->block, size);
    /* It leaves the pool. realloc will grow it, and would not keep kt_alloc's alignment anyway. */
    kt_cluster_block *block = realloc(NULL, size);
    return block ? memcpy(block, cluster->block, old_size) : NULL;
}

/* What the index holds for a cluster. cluster/nearest.c shows how a query uses the offset. */
static kt_slot slot_for(const kt_forest *forest, uint32_t id) {
    const kt_cluster_state *cluster = &forest->clusters[id];
    double offset = forest->linking.linkage == KT_WARD ? -1.0 / cluster->nodes : cluster->spread;
    return (kt_slot){.center = kt_centroid_of(forest, id), .offset = offset};
}

/* It reads the sketches, which are near enough, since any points give a lower bound. */
static void find_extremes(const kt_points *points, const uint32_t *candidates, size_t count,
                          uint32_t *extremes) {
    float low[KT_LEAD_AXES], high[KT_LEAD_AXES];
    uint32_t *lowest = extremes, *highest = extremes + KT_LEAD_AXES;
    for (size_t axis = 0; axis < KT_LEAD_AXES; axis++) {
        low[axis] = INFINITY;
        high[axis] = -INFINITY;
    }
    for (size_t i = 0; i < count; i++) {
        const float *sketch = kt_sketch(points, candidates[i]);
#pragma omp simd
        for (size_t axis = 0; axis < KT_LEAD_AXES; axis++) {
            lowest[axis] = sketch[axis] < low[axis] ? candidates[i] : lowest[axis];
            highest[axis] = sketch[axis] > high[axis] ? candidates[i] : highest[axis];
            low[axis] = sketch[axis] < low[axis] ? sketch[axis] : low[axis];
            high[axis] = sketch[axis] > high[axis] ? sketch[axis] : high[axis];
        }
    }
}

static void copy_ids(uint32_t *to, const uint32_t *from, size_t count) {
    memcpy(to, from, count * sizeof *to);
}

/* Adds the smaller cluster's points to `block`, which has taken over from the larger one's. */
static void join_members(const kt_forest *forest, uint32_t larger, uint32_t smaller,
                         kt_cluster_block *block) {
    const kt_points *points = forest->linking.points;
    uint32_t *extremes = kt_block_extremes(block, forest->stride);
    size_t had = forest->clusters[larger].points;
    kt_point_subset added = kt_members_of(forest, &smaller);
    if (had == 1) /* it had no block */
        extremes[0] = larger;
    if (had + added.count <= KT_MOST_EXTREMES) {
        copy_ids(extremes + had, added.ids, added.count);
        return;
    }
    uint32_t *members = kt_block_members(block, forest->stride);
    if (had <= KT_MOST_EXTREMES)
        copy_ids(members, extremes, had);
    copy_ids(members + had, added.ids, added.count);

    /* The extreme points of the whole are among those of its parts. */
    uint32_t candidates[2 * KT_MOST_EXTREMES];
    size_t own = kt_min(had, KT_MOST_EXTREMES);
    kt_point_subset others = kt_extremes_of(forest, &smaller);
    copy_ids(candidates, extremes, own);
    copy_ids(candidates + own, others.ids, others.count);
    find_extremes(points, candidates, own + others.count, extremes);
}

/* The rounding of centroids can put a merge just below one that made its sides. It is then raised
 * to that, so that sorting by distance keeps every child before its parent. */
static void record_merge(const kt_forest *forest, uint32_t absorbed, uint32_t into,
                         double distance) {
    const kt_cluster_state *sides[2] = {&forest->clusters[absorbed], &forest->clusters[into]};
    kt_merge *merges = forest->linking.merges;
    for (size_t side = 0; side < 2; side++) {
        uint32_t child = sides[side]->made_by;
        if (child != KT_NO_MERGE && merges[child].distance > distance)
            distance = merges[child].distance;
    }
    merges[absorbed] = (kt_merge){.distance = distance,
                                  .into = into,
                                  .size = sides[0]->nodes + sides[1]->nodes,
                                  .made_by = {sides[0]->made_by, sides[1]->made_by}};
}

/* Writes the centroid of both to `block`, which has taken over from the larger one's, and returns
 * their spread. kt_reach_of allows for the rounding of both. */
static double join_centroids(const kt_forest *forest, uint32_t larger, uint32_t smaller,
                             kt_cluster_block *block) {
    const kt_points *points = forest->linking.points;
    const kt_cluster_state *big = &forest->clusters[larger], *small = &forest->clusters[smaller];
    double *centroid = kt_block_centroid(block);
    const double *from = big->points > 1 ? centroid : kt_point(points, larger);
    const double *toward = kt_centroid_of(forest, smaller);
    double share = (double)small->nodes / (big->nodes + small->nodes);
    double gap = forest->kernels->distance(from, toward, forest->stride);
    for (size_t axis = 0; axis < forest->stride; axis++)
        centroid[axis] = from[axis] + share * (toward[axis] - from[axis]);
    /* The law of total variance. */
    return (1 - share) * (big->spread + share * gap) + share * small->spread;
}

bool kt_forest_merge(kt_forest *forest, size_t thread, uint32_t a, uint32_t b, double distance) {
    kt_cluster_state *clusters = forest->clusters;
    assert(a != b && clusters[a].points && clusters[b].points);
    /* The merged cluster has the higher id, but the block and the slot of the side with more
     * points. So a point is copied only when its cluster at least doubles. */
    uint32_t absorbed = a < b ? a : b, into = a < b ? b : a;
    uint32_t larger = clusters[absorbed].points > clusters[into].points ? absorbed : into;
    uint32_t smaller = larger == into ? absorbed : into;
    kt_cluster_state big = clusters[larger], small = clusters[smaller];

    kt_cluster_block *block = grow_block(forest, thread, &big, big.points + small.points);
    if (!block)
        return kt_fail(forest->linking.ctx, KT_ERROR_MEMORY, "out of memory while linking");
    record_merge(forest, absorbed, into, distance);
    double spread = join_centroids(forest, larger, smaller, block);
    if (forest->linking.linkage == KT_COMPLETE)
        join_members(forest, larger, smaller, block);
    if (lists_members(&forest->linking, small.points))
        free(small.block);

    clusters[absorbed] = (kt_cluster_state){0};
    clusters[into] = (kt_cluster_state){.block = block,
                                        .spread = spread,
                                        .distance = distance,
                                        .points = big.points + small.points,
                                        .nodes = big.nodes + small.nodes,
                                        .slot = big.slot,
                                        .made_by = absorbed};
    if (forest->index.slots) { /* there is none in passes, nor while saved merges are repeated */
        forest->occupants[big.slot] = into;
        kt_index_set(&forest->index, big.slot, slot_for(forest, into));
        kt_index_set(&forest->index, small.slot, (kt_slot){0});
    }
    return true;
}

static kt_slot give_slot(const void *user, size_t slot) {
    const kt_forest *forest = user;
    uint32_t id = forest->occupants[slot];
    forest->clusters[id].slot = (uint32_t)slot;
    return slot_for(forest, id);
}

/* Makes the index of the first `alive` occupants. */
static bool fill_index(kt_forest *forest) {
    return kt_index_create(forest->linking.ctx, forest->alive, forest->stride, give_slot, forest,
                           &forest->index);
}

/* In the order of their ids, so that what follows does not depend on the run's past. */
static bool list_alive(const kt_forest *forest, uint32_t *ids) {
    kt_context *ctx = forest->linking.ctx;
    size_t count = forest->linking.points->count;
    bool *is_alive;
    KT_TRY(KT_NEW(ctx, is_alive, count));
#pragma omp parallel for num_threads(ctx->threads)                                                 \
    schedule(dynamic, kt_grain(ctx, count)) if (count > WORTH_THREADS)
    for (size_t id = 0; id < count; id++)
        is_alive[id] = forest->clusters[id].points > 0;
    kt_select(ctx, is_alive, count, ids);
    free(is_alive);
    return true;
}

typedef struct {
    uint32_t *ids;
    double *lead; /* the leading coordinates of their centroids */
} living_clusters;

static bool reorder_occupants(kt_forest *forest, living_clusters *living) {
    kt_context *ctx = forest->linking.ctx;
    size_t alive = forest->alive;
    KT_TRY(KT_NEW(ctx, living->ids, alive));
    KT_TRY(list_alive(forest, living->ids));
    kt_index_free(&forest->index); /* which makes room for what follows */
    KT_TRY(KT_NEW(ctx, living->lead, alive * KT_LEAD_AXES));
#pragma omp parallel for num_threads(ctx->threads)                                                 \
    schedule(dynamic, kt_grain(ctx, alive)) if (alive > WORTH_THREADS)
    for (size_t i = 0; i < alive; i++)
        memcpy(living->lead + i * KT_LEAD_AXES, kt_centroid_of(forest, living->ids[i]),
               KT_LEAD_AXES * sizeof *living->lead);
    return kt_spatial_order(ctx, living->lead, living->ids, alive, forest->occupants);
}

bool kt_forest_list(kt_forest *forest) {
    living_clusters living = {0};
    bool ok = reorder_occupants(forest, &living);
    free(living.ids);
    free(living.lead);
    return ok;
}

bool kt_forest_reindex(kt_forest *forest) {
    KT_TRY(kt_forest_list(forest));
    return fill_index(forest);
}

void kt_forest_forget_nearest(kt_forest *forest) {
#pragma omp parallel for num_threads(forest->linking.ctx->threads) schedule(static)
    for (size_t slot = 0; slot < forest->alive; slot++)
        forest->clusters[forest->occupants[slot]].nearest_points = 0;
}

static bool repeat_merges(kt_forest *forest, const kt_keyed *order, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t absorbed = kt_absorbed_id(order[i]);
        const kt_merge *merge = &forest->linking.merges[absorbed];
        KT_TRY(kt_forest_merge(forest, 0, absorbed, merge->into, merge->distance));
        forest->alive--;
    }
    return true;
}

static bool resume(kt_forest *forest) {
    size_t count;
    kt_keyed *order = kt_merges_in_order(&forest->linking, &count);
    if (!order)
        return false;
    bool repeated = repeat_merges(forest, order, count);
    free(order);
    KT_TRY(repeated);
    kt_note(forest->linking.ctx, "linking resumes at %zu clusters", forest->alive);
    return count ? kt_forest_reindex(forest) : fill_index(forest);
}

double kt_forest_memory(const kt_linking *linking) {
    size_t count = linking->points->count;
    /* A point has a state, half a block of the pool, 4 bytes in `occupants`, and about 7 in a list
     * of members, which is between half full and full. */
    double point_bytes = sizeof(kt_cluster_state) + 0.5 * (double)pool_block_size(linking) + 4 + 7;
    /* The used part of the pool ends somewhere within a huge page. */
    return (double)count * point_bytes + KT_HUGE_PAGE + kt_index_memory(count);
}

bool kt_forest_create(const kt_linking *linking, bool resumed, kt_forest *forest) {
    kt_context *ctx = linking->ctx;
    size_t count = linking->points->count, threads = (size_t)ctx->threads;
    assert(linking->linkage != KT_SINGLE);
    assert(linking->linkage != KT_COMPLETE || linking->points->sketches);
    *forest = (kt_forest){.linking = *linking,
                          .kernels = kt_kernels_of(ctx),
                          .stride = centroid_stride(linking),
                          .alive = count};
    /* Only a merge of two single points takes a block, and each thread may leave a share unused. */
    size_t blocks = count / 2 + threads * BLOCKS_A_SHARE;
    KT_TRY(KT_NEW(ctx, forest->pool, blocks * pool_block_size(linking)));
    KT_TRY(KT_NEW_ZEROED(ctx, forest->pool_shares, threads));
    KT_TRY(KT_NEW(ctx, forest->occupants, count));
    KT_TRY(KT_NEW(ctx, forest->clusters, count));
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, count))
    for (size_t point = 0; point < count; point++) {
        forest->occupants[point] = (uint32_t)point; /* the points are in k-d order already */
        forest->clusters[point] =
            (kt_cluster_state){.points = 1,
                               .nodes = (uint32_t)kt_group_size(&linking->nodes, point),
                               .made_by = KT_NO_MERGE};
    }
    return resumed ? resume(forest) : fill_index(forest);
}

static void free_large_blocks(const kt_context *ctx, kt_forest *forest) {
    size_t count = forest->linking.points->count;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, count))
    for (size_t id = 0; id < count; id++)
        if (lists_members(&forest->linking, forest->clusters[id].points))
            free(forest->clusters[id].block);
}

void kt_forest_free(kt_forest *forest) {
    if (forest->clusters)
        free_large_blocks(forest->linking.ctx, forest);
    free(forest->pool);
    free(forest->pool_shares);
    free(forest->clusters);
    free(forest->occupants);
    kt_index_free(&forest->index);
}
