/* k-means from many random starts. Each is greedy k-means++ (Arthur and Vassilvitskii, "k-means++:
 * the advantages of careful seeding", 2007): a few candidates for the next centre are drawn, in
 * proportion to their squared distance from the centres so far, and the best of them is taken.
 * Lloyd's algorithm and then Hartigan's go on from there. */
#ifndef KT_CLUSTER_RESTARTS_H
#define KT_CLUSTER_RESTARTS_H

#include "base/sort.h"
#include "cluster/partition.h"

typedef struct {
    size_t count;
    double *centers; /* [restart][cluster][stride], where each ended */
    kt_keyed *order; /* the sum of squares and number of each, lowest first */
} kt_restarts;

/* Makes `count` of them, one a thread, with `k` clusters: no more than there are points. Free them
 * even on failure. */
bool kt_restarts_run(kt_context *ctx, const kt_weighted_points *points, size_t k, size_t count,
                     uint64_t seed, kt_restarts *restarts);
void kt_restarts_free(kt_restarts *restarts);

#endif
