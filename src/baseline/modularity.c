#include "baseline/baseline.h"

#include "base/memory.h"

bool kt_modularity(kt_context *ctx, const kt_graph *graph, const uint32_t *labels,
                   double *modularity) {
    const kt_rows *rows = &graph->rows;
    uint32_t *node_of = kt_graph_nodes_by_row(ctx, graph);
    long double *strengths = NULL, inside = 0, total = 0;
    bool ok = node_of && KT_NEW_ZEROED(ctx, strengths, graph->nodes + 1);
    for (size_t row = 0; ok && row < rows->count; row++)
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            uint32_t from = labels[node_of[row]], to = labels[node_of[rows->columns[i]]];
            double weight = rows->weights ? rows->weights[i] : 1;
            strengths[from] += weight / 2;
            strengths[to] += weight / 2;
            inside += from == to ? weight : 0;
            total += weight;
        }
    long double expected = 0;
    for (size_t label = 0; ok && label <= graph->nodes; label++)
        expected += (strengths[label] / total) * (strengths[label] / total);
    *modularity = ok ? (double)(inside / total - expected) : 0;
    free(node_of);
    free(strengths);
    return ok;
}
