/* A linkage's task, and its answer: the merges of the points, in no particular order.
 *
 * A cluster's id is the highest number among its points. When two clusters merge, the one with the
 * higher id absorbs the other. So each point but the last is absorbed exactly once, and a merge is
 * named and stored by the id that it absorbs. Threads can then record merges without a counter. */
#ifndef KT_CLUSTER_MERGES_H
#define KT_CLUSTER_MERGES_H

#include "base/groups.h"
#include "base/sort.h"
#include "points/points.h"

#define KT_NO_MERGE UINT32_MAX

/* Checkpoints hold these as they are in memory, so their layout must not change. */
typedef struct {
    double distance; /* squared; never below that of an earlier merge of either side */
    uint32_t into;   /* the id of the cluster that absorbed the other */
    uint32_t size;   /* in nodes; 0 until the merge is made */
    uint32_t
        made_by[2]; /* the merges that made the absorbed and the absorbing side, or KT_NO_MERGE */
} kt_merge;

/* The caller owns all of it. */
typedef struct {
    kt_context *ctx;
    const kt_points *points; /* with their sketches, for complete linkage */
    kt_groups nodes;         /* of each point */
    kt_linkage linkage;
    kt_merge *merges;       /* one a point, by absorbed id; zeroed at first */
    const char *checkpoint; /* a path, or NULL for none */
} kt_linking;

/* Lists the `*count` merges made so far by distance, each after those that made its sides. Read an
 * entry with kt_absorbed_id. The caller frees the list, which is NULL on failure. */
kt_keyed *kt_merges_in_order(const kt_linking *linking, size_t *count);

/* Whether the order of the work can decide a tie. See cluster/checkpoint.h. */
static inline bool kt_order_matters(kt_linkage linkage) {
    return linkage == KT_AVERAGE || linkage == KT_WARD;
}

/* Two ids in one word, which sorts by the lower and then by the higher. */
static inline uint64_t kt_pack_ends(uint32_t a, uint32_t b) {
    return (uint64_t)kt_min(a, b) << 32 | kt_max(a, b);
}

static inline uint32_t kt_lower_end(uint64_t ends) {
    return (uint32_t)(ends >> 32);
}

static inline uint32_t kt_upper_end(uint64_t ends) {
    return (uint32_t)ends;
}

/* `parent` is a union-find structure, whose roots are the highest points of their sets. */
static inline uint32_t kt_root_of(uint32_t *parent, uint32_t point) {
    while (parent[point] != point) {
        parent[point] = parent[parent[point]]; /* path halving */
        point = parent[point];
    }
    return point;
}

static inline uint32_t kt_absorbed_id(kt_keyed entry) {
    return (uint32_t)entry.value;
}

#endif
