/* The graph of a result, read again from a file, and matched to the result's nodes by name. */
#ifndef KT_STORE_RESULT_GRAPH_H
#define KT_STORE_RESULT_GRAPH_H

#include "graph/graph.h"
#include "store/result.h"

typedef struct {
    kt_graph *graph;
    uint32_t *in_result; /* by node of the graph, whose file may order them otherwise */
    bool fits;           /* it has the result's nodes and edges, as far as can be told */
} kt_result_graph;

/* Reads it as the run did, with its options and its knockout. It fails if the graph has a node that
 * the result lacks, and warns if it does not fit. Free it even on failure. */
bool kt_result_graph_load(kt_context *ctx, kt_result *result, const char *path,
                          kt_result_graph *loaded);
void kt_result_graph_free(kt_result_graph *loaded);

#endif
