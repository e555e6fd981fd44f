/* The clusters that are alive at one moment of complete, average or Ward linkage, and an index of
 * their centroids. Each is the root of a finished part of the tree, so together they are a forest.
 *
 * No distances between clusters are stored, but for each cluster's nearest. A cluster keeps its
 * centroid and its spread, from which average and Ward linkage follow. For complete linkage it also
 * keeps its members, which are its points, and its extreme points. Centroids then only give bounds,
 * so they and the spreads leave out all axes but the first few. */
#ifndef KT_CLUSTER_FOREST_H
#define KT_CLUSTER_FOREST_H

#include "cluster/farthest.h"
#include "cluster/merges.h"
#include "search/index.h"

/* A cluster's extreme points are its lowest and its highest on each leading axis, or all its points
 * if it has no more than this. Their farthest pair is a close lower bound on the complete linkage.
 */
enum {
    KT_MOST_EXTREMES = 2 * KT_LEAD_AXES
};

/* The arrays of a cluster of two or more points, in one piece of memory:
 *
 *     double   centroid[stride]              with the forest's stride
 *     uint32_t extremes[KT_MOST_EXTREMES]   for complete linkage
 *     uint32_t members[]                    for complete linkage, unless `extremes` has them all
 *
 * The stride is known only at run time, so the type is opaque, and kt_block_centroid,
 * kt_block_extremes and kt_block_members find the arrays. */
typedef struct kt_cluster_block kt_cluster_block;

typedef struct {
    kt_cluster_block *block; /* NULL for a single point */
    double spread;           /* its nodes' mean squared distance from the centroid */
    /* To `nearest`. Even when that is unknown or stale, no other cluster is nearer than this. */
    double distance;
    uint32_t nearest;
    /* The points that `nearest` had when it was found, which shows if it has merged since. 0 until
     * the cluster has searched. */
    uint32_t nearest_points;
    uint32_t points; /* 0 once it is absorbed */
    uint32_t nodes;
    uint32_t slot;    /* in the index */
    uint32_t made_by; /* the merge that made it, or KT_NO_MERGE */
} kt_cluster_state;

/* The blocks of the pool that one thread may take next, on a cache line of their own. */
typedef struct {
    _Alignas(64) size_t next;
    size_t end;
} kt_pool_share;

typedef struct {
    kt_linking linking;
    const kt_kernels *kernels;
    size_t stride;              /* of a centroid */
    kt_cluster_state *clusters; /* by id */
    size_t alive;               /* the clusters that are not absorbed */
    kt_index index;
    uint32_t *occupants; /* by slot, the cluster's id; stale where the slot is empty */

    /* A block with no `members` is cut from this pool, and never given back. That spares the
     * allocator most merges, and keeps neighbours together. Larger blocks are allocated. */
    char *pool;
    atomic_size_t pool_dealt;   /* the blocks that have gone to the threads' shares */
    kt_pool_share *pool_shares; /* by thread */
} kt_forest;

/* In bytes, for kt_require_memory. */
double kt_forest_memory(const kt_linking *linking);
/* Makes a cluster of each point. If `resumed`, it then repeats the merges that `linking` holds.
 * Free the forest even on failure. */
bool kt_forest_create(const kt_linking *linking, bool resumed, kt_forest *forest);
void kt_forest_free(kt_forest *forest);

/* Merges the clusters `a` and `b`, and records that in the linking. Threads may merge different
 * pairs at once, each passing its own number. So two things that they share are left to the caller:
 * to subtract the merges from `alive`, and to refit the index before the next search. */
bool kt_forest_merge(kt_forest *forest, size_t thread, uint32_t a, uint32_t b, double distance);
/* Frees the index, and makes the clusters that are alive the first occupants, in k-d order. */
bool kt_forest_list(kt_forest *forest);
/* Builds a new index of the clusters that are alive, with no empty slots. */
bool kt_forest_reindex(kt_forest *forest);
/* Right after that: leaves the forest as one that has just been resumed. */
void kt_forest_forget_nearest(kt_forest *forest);

static inline double *kt_block_centroid(kt_cluster_block *block) {
    return (double *)block;
}

static inline uint32_t *kt_block_extremes(kt_cluster_block *block, size_t stride) {
    return (uint32_t *)(kt_block_centroid(block) + stride);
}

static inline uint32_t *kt_block_members(kt_cluster_block *block, size_t stride) {
    return kt_block_extremes(block, stride) + KT_MOST_EXTREMES;
}

static inline const double *kt_centroid_of(const kt_forest *forest, uint32_t id) {
    kt_cluster_block *block = forest->clusters[id].block;
    return block ? kt_block_centroid(block) : kt_point(forest->linking.points, id);
}

/* A single point has no block, and its id serves as its list of points. So here and in
 * kt_members_of, `*id` must outlive the answer. */
static inline kt_point_subset kt_extremes_of(const kt_forest *forest, const uint32_t *id) {
    const kt_cluster_state *cluster = &forest->clusters[*id];
    const kt_points *points = forest->linking.points;
    const uint32_t *ids = cluster->block ? kt_block_extremes(cluster->block, forest->stride) : id;
    return kt_subset_of(points, ids, kt_min(cluster->points, KT_MOST_EXTREMES));
}

static inline kt_point_subset kt_members_of(const kt_forest *forest, const uint32_t *id) {
    const kt_cluster_state *cluster = &forest->clusters[*id];
    const kt_points *points = forest->linking.points;
    if (cluster->points <= KT_MOST_EXTREMES)
        return kt_extremes_of(forest, id);
    return kt_subset_of(points, kt_block_members(cluster->block, forest->stride), cluster->points);
}

static inline kt_point_set kt_point_set_of(const kt_forest *forest, const uint32_t *id) {
    return (kt_point_set){.points = kt_members_of(forest, id),
                          .center = kt_centroid_of(forest, *id)};
}

/* Average or Ward linkage, from the squared distance of the centroids: see cluster/nearest.h. The
 * brackets make each formula symmetric, so that both clusters find the same bits. */
static inline double kt_linkage_from_gap(const kt_forest *forest, uint32_t a, uint32_t b,
                                         double gap) {
    const kt_cluster_state *first = &forest->clusters[a], *second = &forest->clusters[b];
    if (forest->linking.linkage != KT_WARD)
        return gap + (first->spread + second->spread);
    double m = first->nodes, n = second->nodes;
    return gap * (2 * (m * n) / (m + n));
}

static inline double kt_linkage_of_centroids(const kt_forest *forest, uint32_t a, uint32_t b) {
    double gap = forest->kernels->distance(kt_centroid_of(forest, a), kt_centroid_of(forest, b),
                                           forest->stride);
    return kt_linkage_from_gap(forest, a, b, gap);
}

/* A cluster's nearest stays its nearest until one of the two merges: see cluster/reciprocal.h. */
static inline bool kt_knows_nearest(const kt_forest *forest, uint32_t id) {
    const kt_cluster_state *cluster = &forest->clusters[id];
    return cluster->nearest_points &&
           forest->clusters[cluster->nearest].points == cluster->nearest_points;
}

#endif
