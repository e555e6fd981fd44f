/* A team's matrix, brought together on its leader. */
#ifndef KT_GRAPH_GATHER_H
#define KT_GRAPH_GATHER_H

#include "graph/graph.h"

/* All ranks must call it, and only the leader's `whole` is filled. Free that even on failure. */
bool kt_gather_rows(kt_context *ctx, const kt_graph *graph, kt_rows *whole);

#endif
