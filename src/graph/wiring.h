/* Which nodes are joined, without the weights: a compact list of a graph's edges, by node. A result
 * stores it, so that any later cut can be described without the graph's file.
 *
 * An edge is listed under its source. An undirected one is listed once, under either end. */
#ifndef KT_GRAPH_WIRING_H
#define KT_GRAPH_WIRING_H

#include "base/parallel.h"
#include "graph/graph.h"

/* Node i lists the targets from starts[i] up to starts[i + 1]. */
typedef struct {
    size_t nodes;
    bool directed;
    uint64_t *starts;
    uint32_t *targets;
} kt_wiring;

static inline size_t kt_wiring_edges(const kt_wiring *wiring) {
    return wiring->starts[wiring->nodes];
}

/* By node, how many edges it lists, for the caller to free. All ranks of a team must call it. */
uint32_t *kt_count_listed_edges(kt_context *ctx, const kt_graph *graph);
/* Makes the `starts` of a wiring whose `nodes` are set. */
bool kt_wiring_set_counts(kt_context *ctx, kt_wiring *wiring, const uint32_t *counts);
/* Writes a stretch of the graph's list to `targets`. `node_of` is by row. In a team, what other
 * ranks hold is left as it is. */
void kt_list_targets(const kt_graph *graph, const uint64_t *starts, const uint32_t *node_of,
                     kt_slice edges, uint32_t *targets);

/* The whole list, with node i of the graph as node `renumbered[i]` of `nodes`, or as itself for
 * NULL. Not in a team. Free the wiring even on failure. */
bool kt_wiring_of_graph(kt_context *ctx, const kt_graph *graph, const uint32_t *renumbered,
                        size_t nodes, kt_wiring *wiring);
void kt_wiring_free(kt_wiring *wiring);

#endif
