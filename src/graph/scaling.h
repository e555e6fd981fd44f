/* Keeps products with the matrix within the range of doubles. The weights are scaled by a power of
 * two, which changes no digit, and only where they are extreme. */
#ifndef KT_GRAPH_SCALING_H
#define KT_GRAPH_SCALING_H

#include "graph/graph.h"

/* Sets `weight_span`, and adds to `weight_exponent`. Some weight must be other than 0. */
bool kt_scale_weights(kt_context *ctx, kt_graph *graph);

#endif
