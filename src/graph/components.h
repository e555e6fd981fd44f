/* The connected components of a graph, along its edges whose weight is not 0. These run on one
 * thread, and not in a team. */
#ifndef KT_GRAPH_COMPONENTS_H
#define KT_GRAPH_COMPONENTS_H

#include "graph/graph.h"

typedef struct {
    uint32_t *of_row; /* each row's component, from 0 */
    size_t count;
} kt_components;

/* Free `of_row` even on failure. The first ignores the directions of the edges. The second numbers
 * the components so that every edge between two of them runs to the lower. */
bool kt_weak_components(kt_context *ctx, const kt_graph *graph, kt_components *components);
bool kt_strong_components(kt_context *ctx, const kt_graph *graph, kt_components *components);

#endif
