/* The public calls on a graph that has been made. */
#include <kt/graph.h>

#include "graph/graph.h"

#include <stdio.h>

void kt_graph_free(kt_graph *graph) {
    kt_graph_destroy(graph);
}

uint64_t kt_graph_nodes(const kt_graph *graph) {
    return graph->nodes;
}

uint64_t kt_graph_entries(const kt_graph *graph) {
    return graph->tally.entries;
}

bool kt_graph_is_directed(const kt_graph *graph) {
    return graph->directed;
}

const char *kt_graph_reading(const kt_graph *graph) {
    return graph->reading;
}

size_t kt_graph_name(const kt_graph *graph, uint64_t node, char *text, size_t size) {
    char spare[KT_NUMBER_SIZE];
    kt_span name = node < graph->nodes ? kt_name_of(&graph->names, node, spare) : kt_span_of("");
    snprintf(text, size, "%.*s", (int)name.length, name.text);
    return name.length;
}
