/* The tree of all nodes, as SciPy's linkage matrix.
 *
 * For n nodes it has n − 1 rows, by rising height. Clusters 0 to n − 1 are the nodes, and row i
 * makes cluster n + i. A row is four doubles: the two clusters that it joins, the lower first; its
 * height; and the nodes in the new cluster. */
#ifndef KT_CLUSTER_LINKAGE_MATRIX_H
#define KT_CLUSTER_LINKAGE_MATRIX_H

#include "cluster/merges.h"

/* Turns the finished merges of the points into `*linkage`, which the caller frees. The nodes of
 * each point merge first, at height 0. `*distinct` is the number of clusters at height 0. */
bool kt_linkage_matrix(const kt_linking *linking, kt_metric metric, double **linkage,
                       size_t *distinct);

/* Lists the nodes from left to right. Unless `joins` is NULL, joins[i] gets the row that first puts
 * leaves i − 1 and i in one cluster. Both must be zeroed. */
bool kt_order_leaves(kt_context *ctx, const double *linkage, size_t nodes, uint32_t *leaves,
                     uint32_t *joins);

static inline size_t kt_linkage_side(const double *linkage, size_t row, size_t side) {
    return (size_t)linkage[4 * row + side];
}

static inline double kt_linkage_height(const double *linkage, size_t row) {
    return linkage[4 * row + 2];
}

/* The nodes in a cluster. */
static inline size_t kt_linkage_size(const double *linkage, size_t nodes, size_t cluster) {
    return cluster < nodes ? 1 : (size_t)linkage[4 * (cluster - nodes) + 3];
}

/* One of the nodes in a cluster. */
static inline size_t kt_linkage_member(const double *linkage, size_t nodes, size_t cluster) {
    while (cluster >= nodes)
        cluster = kt_linkage_side(linkage, cluster - nodes, 0);
    return cluster;
}

#endif
