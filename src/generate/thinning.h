/* Copies of a graph that lack a few of its edges, chosen at random. */
#ifndef KT_GENERATE_THINNING_H
#define KT_GENERATE_THINNING_H

#include "generate/edge_array.h"

/* The edges that a share of them comes to: the nearest count, but at least one if the share is not
 * 0, and never all. */
size_t kt_edges_to_drop(const kt_edge_array *array, double share);

/* Any set of `count` edges is as likely to go as any other. `random` is a stream of base/hash.h.
 * NULL on failure. */
kt_graph *kt_thinned_graph(kt_context *ctx, const kt_edge_array *array, size_t count,
                           uint64_t random);

#endif
