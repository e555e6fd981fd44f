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

typedef struct {
    kt_forest *forest;
    kt_searcher *searcher;
    uint32_t *slots; /* of the clusters that search next, which the caller lists; one a point */
    /* In the same order. They reach the forest only when all are in, since queries read it. */
    kt_nearest_answer *answers;

    /* Searches are abandoned once they have spent more than is allowed. The caller sets both. */
    kt_effort spent, allowed;
    kt_effort a_query; /* the mean of the last round */
    size_t step;       /* a sample takes one in so many of `slots` */
} kt_nearest_search;

/* It must not move afterwards. Free it even on failure. */
bool kt_nearest_create(kt_forest *forest, kt_nearest_search *search);
void kt_nearest_free(kt_nearest_search *search);

static inline bool kt_nearest_gave_up(const kt_nearest_search *search) {
    return search->spent > search->allowed;
}

/* Sets the nearest of the clusters in the first `count` of `slots`, on all threads and ranks; or of
 * none, if it gives up, which is no failure. The stage's progress goes from `from` to `to`. */
bool kt_nearest_find(kt_nearest_search *search, size_t count, double from, double to);
/* Sets the nearest of one cluster, on the calling thread. */
bool kt_nearest_find_one(kt_nearest_search *search, uint32_t id);

#endif
