/* The weights of the triangles operator, which favours edges whose ends have common neighbours. */
#ifndef KT_GRAPH_TRIANGLES_H
#define KT_GRAPH_TRIANGLES_H

#include "graph/graph.h"

/* For each entry, in their order: its weight times one more than the number of other nodes that
 * both its ends point to. They can take the place of the graph's. The caller frees them. All
 * ranks of a team must call it. */
double *kt_triangle_weights(kt_context *ctx, const kt_graph *graph);

#endif
