/* Runs many queries on an index, in parallel.
 *
 * Each query starts in the k-d tree. Once that has cost it as much as comparing it with every slot
 * would, it waits for other such queries, and they become the columns of a tile (search/tiles.h).
 * Both ways visit every slot within reach, so the choice changes the time and never the answer. */
#ifndef KT_SEARCH_SEARCH_H
#define KT_SEARCH_SEARCH_H

#include "search/index.h"

/* What to ask for each of the items, which are numbered from 0. The functions run in parallel. */
typedef struct {
    void *user;
    /* Of the caller's query: a struct whose first member is a kt_query. Each starts zeroed and
     * serves one item after another, so it can keep a buffer. */
    size_t query_size;
    /* Sets the query up. False if the item needs no search. */
    bool (*begin)(void *user, size_t item, kt_query *query);
    /* The rest may be NULL. */
    void (*restart)(kt_query *query); /* slots that were visited may now be visited again */
    void (*finish)(kt_query *query);  /* every slot within reach has been visited */
    void (*release)(kt_query *query); /* frees what a query holds, when the searcher is freed */
} kt_search_plan;

typedef struct kt_searcher kt_searcher;

/* Copies the plan. NULL on failure. */
kt_searcher *kt_searcher_create(kt_context *ctx, const kt_search_plan *plan);
void kt_searcher_free(kt_searcher *searcher);

/* One parallel search. */
typedef struct {
    size_t items;
    bool shared;     /* whether each rank of a team takes only its share of the items */
    double from, to; /* the stage's progress at its start and its end */
} kt_search_batch;

/* The index must have no empty slots, and the queries no offset_weight. */
bool kt_search(kt_searcher *searcher, const kt_index *index, kt_search_batch batch);
/* In the k-d tree alone. It adds the queries' effort to `*spent`, and abandons them once that is
 * above `allowed`. Whether it does so depends on the threads only if a query's own effort does. */
bool kt_search_kd_tree(kt_searcher *searcher, const kt_index *index, kt_search_batch batch,
                       kt_effort allowed, kt_effort *spent);
/* For one item, in the k-d tree alone and on the calling thread. It adds to `*spent` too. */
bool kt_search_one(kt_searcher *searcher, const kt_index *index, size_t item, kt_effort *spent);

/* The reach that a query needs to be sure of visiting everything whose squared distance, as it
 * will be computed, is at most D = `distance`. Below, u = 2⁻⁵³.
 *
 * The first term, 9,000 u D, is for errors relative to D. The k-d tree sums 8 of the squares that
 * the full distance sums, or smaller ones, in another order, and then adds an offset: under 20 u.
 * Between points, and for average and Ward linkage, that is all, since the bound and the distance
 * come from the same stored numbers.
 *
 * Complete linkage bounds a distance between points by |p − q|² + s + t ≤ D, from the centroids
 * and spreads of two clusters, and those have errors that do not shrink with D. Call the mean
 * number of merges that a cluster's nodes have been through its depth, and let h be the largest
 * depth of either cluster or of any that merged into them. A merge moves a centroid by a share of a
 * gap of at most 2, which rounds it by 3 · 2u in that step and by 2u in the sum. It also averages
 * the errors of its two sides, so each of those centroids is off by e ≤ 8uh. That moves |p − q|² by
 * 4e |p − q|. A spread sums its merges' squared gaps, with weights that total at most h/4, so it
 * moves by 2e √(hs). By Cauchy-Schwarz the sum is off by at most e √(16 + 8h) √D, and by (4 + 2h)
 * e² more in the second order. The other two terms cover these for h ≤ 7.
 *
 * Deeper clusters are common, and are covered only because roundings mostly cancel. If they did
 * not, the search could miss a cluster that is nearer than the one it finds by that error. */
static inline double kt_reach_of(double distance) {
    return distance * (1 + 1e-12) + 1e-13 * __builtin_sqrt(distance) + 1e-27;
}

#endif
