/* Has a round of clusters search for their nearest (cluster/nearest.h), on all threads and ranks,
 * and gives up if that takes more effort than it is allowed. */
#ifndef KT_CLUSTER_NEAREST_SEARCH_H
#define KT_CLUSTER_NEAREST_SEARCH_H

#include "cluster/nearest.h"

typedef struct {
    kt_nearest_items items; /* the caller lists their `slots`, which has room for every point */
    kt_searcher *searcher;

    /* Searches are abandoned once they have spent more than is allowed. The caller sets both. */
    kt_effort spent, allowed;
    kt_effort a_query; /* the mean of the last round */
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
