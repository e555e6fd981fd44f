/* A graph's edges in one array, from which random copies of it are made. An undirected edge is in
 * it once. */
#ifndef KT_GENERATE_EDGE_ARRAY_H
#define KT_GENERATE_EDGE_ARRAY_H

#include "graph/graph.h"

typedef struct {
    size_t nodes, count;
    /* Between nodes, in the order of the graph's rows. If the graph was read as having two sides,
     * each runs from the left to the right. */
    kt_edge *edges;
    double *weights; /* as the graph stores them; NULL if it has none */
    bool directed, has_sides;
    int weight_exponent, weight_span; /* the graph's */
} kt_edge_array;

/* All ranks of a team must call it, and only the leader's array is filled. Free it even on failure.
 */
bool kt_edge_array_create(kt_context *ctx, const kt_graph *graph, kt_edge_array *array);
void kt_edge_array_free(kt_edge_array *array);

/* A graph of all the nodes, without their names, and of the edges that are not `dropped`, which is
 * by edge or NULL. Not in a team. NULL on failure. */
kt_graph *kt_graph_of_edge_array(kt_context *ctx, const kt_edge_array *array, const bool *dropped);

#endif
