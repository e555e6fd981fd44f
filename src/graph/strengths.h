/* A node's strength is its weighted degree: the sum of the sizes of its edges' weights. Signs
 * therefore cannot cancel to a division by zero. */
#ifndef KT_GRAPH_STRENGTHS_H
#define KT_GRAPH_STRENGTHS_H

#include "graph/graph.h"

/* `strengths` is by row, and must hold zeros. In a team, each rank has its own rows' part of the
 * sums. The bits do not depend on the number of threads. */
typedef void kt_strength_finder(const kt_context *ctx, const kt_graph *graph, double *strengths);

/* The sums of the rows, and of the columns. */
kt_strength_finder kt_out_strengths, kt_in_strengths;

#endif
