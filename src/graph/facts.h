/* What can be said of a graph without running it: its degrees, weights and components. */
#ifndef KT_GRAPH_FACTS_H
#define KT_GRAPH_FACTS_H

#include "graph/graph.h"

/* A degree counts a node's entries, so a loop counts once. */
typedef struct {
    size_t least, most;
    double median, mean;
    size_t hub;   /* the first node that has the most */
    size_t zeros; /* nodes that have none */
} kt_degree_facts;

typedef struct {
    size_t count, largest; /* the second in nodes */
} kt_component_facts;

typedef struct {
    size_t edges, loops; /* an undirected edge counts once */
    size_t isolated;
    double least_weight, most_weight;
    kt_degree_facts out, in;
    kt_component_facts weak, strong;
} kt_graph_facts;

bool kt_find_facts(kt_context *ctx, const kt_graph *graph, kt_graph_facts *facts);

#endif
