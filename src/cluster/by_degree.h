/* How much of a clustering the nodes' degrees alone explain.
 *
 * Take two different nodes at random, and let A be the chance that they are in different clusters.
 * Let B be the same for two that have the same in-degree and the same out-degree. The share
 * explained is 1 − B / A: 1 if the degrees decide the cluster, and about 0 if they say nothing of
 * it.
 *
 * That is Goodman and Kruskal's τ, adjusted as R² is. Without the adjustment, a hub would count as
 * explained merely because no other node has its degree. */
#ifndef KT_CLUSTER_BY_DEGREE_H
#define KT_CLUSTER_BY_DEGREE_H

#include "cluster/cut.h"

/* Sets `*share`, from 0 to 1; or to NaN if there is one cluster, or no two nodes have the same
 * degrees. The degrees are by node. */
bool kt_explained_by_degree(kt_context *ctx, const kt_cut *cut, const uint32_t *in_degrees,
                            const uint32_t *out_degrees, double *share);

#endif
