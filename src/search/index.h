/* An index of points, or of clusters' centroids, that finds those near a query.
 *
 * It is an array of slots, each empty or holding a centre and an offset. The offset is a number
 * that a query adds to its squared distance from that centre: a search for clusters uses it for
 * the part of the linkage that the centroids do not give.
 *
 * Over the slots stands a k-d tree (Bentley, "Multidimensional binary search trees used for
 * associative searching", 1975). It is implicit: the slots are filled in k-d order, every 8 slots
 * make a leaf, and every 8 nodes have a parent that holds their bounding boxes. So one vector
 * operation tests all of a node's children. It knows only the leading axes, and is fast where those
 * tell the points apart.
 *
 * The nodes hold floats. Each counts from an origin of its own, so that its rounding is in
 * proportion to its size, and a tight cloud far from 0 is searched as well as any. */
#ifndef KT_SEARCH_INDEX_H
#define KT_SEARCH_INDEX_H

#include "search/effort.h"
#include "search/kernels.h"

enum {
    KT_FANOUT = 8,      /* the floats in a vector of AVX2 */
    KT_MOST_LEVELS = 12 /* 8¹¹ is above any count of slots */
};

#define KT_NO_SLOT UINT32_MAX
#define KT_MIXED_GROUPS UINT32_MAX
/* Above every distance, and below the infinity that marks an empty slot, even as a float. */
#define KT_ANY_DISTANCE 1e30

/* The squared distance d that the k-d tree computes for a slot is at most (the true one + the
 * slot's slack) / (1 − η), where this is η. kt_index_set has the reason. */
#define KT_INDEX_ERROR 0x1p-12

typedef struct {
    float origin[KT_LEAD_AXES];
    float at[KT_LEAD_AXES][KT_FANOUT]; /* the centres; infinite for an empty slot */
    float slack[KT_FANOUT];
    float offset[KT_FANOUT]; /* rounded down */
} kt_leaf;

typedef struct {
    float origin[KT_LEAD_AXES];
    float low[KT_LEAD_AXES][KT_FANOUT], high[KT_LEAD_AXES][KT_FANOUT]; /* the children's boxes */
    float offset[KT_FANOUT];                                           /* the least in each box */
} kt_branch;

struct kt_index {
    kt_context *ctx;
    size_t slots, axes;
    const double **centers; /* by slot; NULL in an empty one */

    /* Level 0 is the leaves, and level `levels` the root. The children of node i are the nodes, or
     * the slots, 8i to 8i + 7 of the level below. */
    kt_leaf *leaves;
    size_t levels;
    size_t widths[KT_MOST_LEVELS];       /* the nodes on each level */
    kt_branch *branches[KT_MOST_LEVELS]; /* from level 1 */
    bool *changed[KT_MOST_LEVELS];       /* whether the box that a node's parent holds is stale */
    /* For the children of each level's nodes: the group of all slots under the child, or
     * KT_MIXED_GROUPS. NULL until kt_index_set_groups. */
    uint32_t *groups[KT_MOST_LEVELS];
};

/* A search calls `visit` for every slot within reach, which is every slot with
 *
 *     |point − centre|² + offset_weight × offset ≤ reach,
 *
 * and may call it for others too. A visit can change `reach` and `offset_weight`, as long as no
 * slot that was out of reach comes within it. */
struct kt_query {
    const double *point;
    double reach;         /* see kt_reach_of in search/search.h */
    double offset_weight; /* never negative */
    /* The point's own slot, which is not visited and where the search starts, or KT_NO_SLOT. */
    uint32_t home;
    uint32_t group; /* if the index has groups, the slots of this one are not visited */
    /* If set, about so many of the slots beside `home` are visited first, the nearest there. For a
     * query that wants as many neighbours, they bring the reach near its final value at once. */
    size_t wanted;
    /* What is left for the k-d tree. The searcher sets it, and a dear visit should lower it. */
    kt_effort budget;
    void (*visit)(kt_query *query, uint32_t slot);
    /* May be NULL. It is told of slots whose visits are likely to follow, to prefetch for them. */
    void (*foresee)(const kt_query *query, const uint32_t *slots, size_t count);
};

/* What a slot holds. A NULL centre empties it, and any other must outlive its place there. */
typedef struct {
    const double *center;
    double offset;
} kt_slot;

/* Gives a slot's first content, which is not empty. It runs in parallel. */
typedef kt_slot kt_slot_source(const void *user, size_t slot);

/* The k-d tree prunes well if the slots are in the order of kt_spatial_order. Free the index even
 * on failure. */
bool kt_index_create(kt_context *ctx, size_t slots, size_t axes, kt_slot_source *source,
                     const void *user, kt_index *index);
void kt_index_free(kt_index *index);
/* In bytes. */
double kt_index_memory(size_t slots);

/* Threads may set different slots at once. The boxes must be refitted before the next search. */
void kt_index_set(kt_index *index, uint32_t slot, kt_slot content);
/* Refits the boxes above all slots that were set, or above one. */
void kt_index_refit(kt_index *index);
void kt_index_refit_slot(kt_index *index, uint32_t slot);

/* Lets queries skip the slots, and the nodes of the k-d tree, that hold only their own group. */
bool kt_index_set_groups(kt_index *index, const uint32_t *group_of_slot);

#endif
