/* The methods that the trajectories are set beside. Labels are by node, and below the count of
 * nodes. */
#ifndef KT_BASELINE_BASELINE_H
#define KT_BASELINE_BASELINE_H

#include "graph/graph.h"

/* Both take a directed graph as A + Aᵀ. `available` is false in a build without igraph. */
bool kt_louvain(kt_context *ctx, const kt_graph *graph, uint64_t seed, uint32_t *labels,
                bool *available);
bool kt_modularity(kt_context *ctx, const kt_graph *graph, const uint32_t *labels,
                   double *modularity);

/* The optimum of k-means in one dimension. Values equal but for rounding stay together. */
bool kt_kmeans_1d(kt_context *ctx, const double *values, size_t count, size_t k, uint32_t *labels);

/* S = D⁻¹ (I − step A)⁻¹ D⁻¹, where the step is α over the largest eigenvalue. */
bool kt_lhn_clusters(kt_context *ctx, const kt_graph *graph, double step, size_t k,
                     uint32_t *labels);
bool kt_lhn_row(kt_context *ctx, kt_graph *graph, double step, size_t node, double *similarities);

#endif
