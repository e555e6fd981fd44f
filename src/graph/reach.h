/* What can be reached along the edges whose weight is not 0. */
#ifndef KT_GRAPH_REACH_H
#define KT_GRAPH_REACH_H

#include "graph/graph.h"

/* Marks the rows that a walk from `row` can reach, and counts the others. */
bool kt_reach_from(kt_context *ctx, const kt_graph *graph, size_t row, bool *reached,
                   size_t *unreached);
bool kt_find_cycle(kt_context *ctx, const kt_graph *graph, bool *cyclic);

#endif
