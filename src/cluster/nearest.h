/* Finds a cluster's nearest other cluster, for complete, average and Ward linkage.
 *
 * Take two clusters with m and n nodes, spreads s and t, and centroids whose squared distance is g.
 * On squared distances,
 *
 *     average linkage  = g + s + t
 *     Ward linkage     = 2g / (1/m + 1/n)
 *     complete linkage ≥ g + s + t, since the largest distance is no less than the mean.
 *
 * So a search of the index of centroids finds every candidate. For complete linkage a candidate
 * then faces ever closer and dearer lower bounds, and only one that passes all is measured in full.
 *
 * Of clusters at the same distance, the one with the lowest id is the nearest. A merge never lowers
 * an id, so it cannot make a cluster win a tie that both its parts lost. */
#ifndef KT_CLUSTER_NEAREST_H
#define KT_CLUSTER_NEAREST_H

#include "cluster/forest.h"
#include "search/search.h"

typedef struct {
    double distance;
    uint64_t id; /* as wide as the distance, since ranks combine answers as words */
} kt_nearest_answer;

/* The clusters that search. Item i is the one in slots[i × step]. */
typedef struct {
    kt_forest *forest;
    uint32_t *slots;
    size_t step;
    /* By item. They reach the forest only when all are in, since queries read it. */
    kt_nearest_answer *answers;
} kt_nearest_items;

/* The plan borrows `items`, which may change between searches. */
kt_search_plan kt_nearest_plan(kt_nearest_items *items);

#endif
