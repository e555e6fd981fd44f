/* The nearest nodes of each of a block of nodes: an exact k-nearest-neighbour search, a range
 * search, or both at once. It searches among the points, each of which stands for all its nodes. */
#ifndef KT_CORR_NEIGHBORS_H
#define KT_CORR_NEIGHBORS_H

#include "base/groups.h"
#include "corr/selection.h"
#include "search/search.h"

/* Nearest first, and ties by node. Each has 1 − r as its key (see kt_real_of_key), and a node. */
typedef struct {
    kt_keyed *pairs;
    size_t count;
} kt_neighbor_list;

#define KT_NO_TOP SIZE_MAX

typedef struct {
    /* The caller sets these. */
    kt_context *ctx;
    const kt_points *points;
    size_t top;      /* the most neighbours of a node, or KT_NO_TOP */
    double farthest; /* the largest 1 − r that is wanted */
    bool later_only; /* leave out the nodes before the one asked about */
    bool counting;   /* give each list only its count, of all nodes within `farthest` */
    size_t budget;   /* the pairs that a block may hold */

    kt_groups nodes; /* of each point */
    kt_index index;
    kt_searcher *searcher;

    /* The block under way. */
    const uint32_t *block;
    kt_neighbor_list *lists;
    kt_keyed *order;    /* a point and its place in the block, by point */
    kt_keyed *pool;     /* `top` pairs for each list; if NULL, each list has memory of its own */
    atomic_size_t held; /* the pairs in the lists, counted only under KT_NO_TOP */
} kt_finder;

/* Free it even on failure. */
bool kt_finder_start(kt_finder *finder);
void kt_finder_free(kt_finder *finder);

/* Fills a list for each of `nodes`, but gives up on the rest once `finder->held` passes the budget.
 * The stage's progress goes from `from` to `to`. Release the lists in any case. */
bool kt_find_neighbors(kt_finder *finder, const uint32_t *nodes, size_t count,
                       kt_neighbor_list *lists, double from, double to);
void kt_release_neighbors(kt_finder *finder, size_t count);

#endif
