#include "generate/edge_array.h"

#include "base/memory.h"
#include "base/team.h"
#include "graph/gather.h"

static void list_edges(const kt_graph *graph, const kt_rows *rows, const uint32_t *node_of,
                       kt_edge_array *array) {
    for (size_t row = 0; row < rows->count; row++)
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            if (!graph->directed && rows->columns[i] < row)
                continue;
            kt_edge edge = {.from = node_of[row], .to = node_of[rows->columns[i]]};
            if (!graph->directed && graph->on_right && graph->on_right[edge.from])
                edge = (kt_edge){.from = edge.to, .to = edge.from};
            if (array->weights)
                array->weights[array->count] = rows->weights[i];
            array->edges[array->count++] = edge;
        }
}

static bool fill(kt_context *ctx, const kt_graph *graph, const kt_rows *rows,
                 kt_edge_array *array) {
    size_t entries = graph->tally.entries;
    size_t most = graph->directed
                      ? entries
                      : kt_min(entries, (entries + graph->nodes) / 2); /* a loop is one entry */
    size_t edge_bytes = sizeof(kt_edge) + (graph->weighted ? sizeof(double) : 0);
    KT_TRY(kt_require_memory(ctx, (double)(most * edge_bytes + graph->nodes * sizeof(uint32_t)),
                             "listing the edges"));
    KT_TRY(KT_NEW(ctx, array->edges, most));
    if (graph->weighted)
        KT_TRY(KT_NEW(ctx, array->weights, most));
    uint32_t *node_of = kt_graph_nodes_by_row(ctx, graph);
    KT_TRY(node_of);
    list_edges(graph, rows, node_of, array);
    free(node_of);
    return true;
}

bool kt_edge_array_create(kt_context *ctx, const kt_graph *graph, kt_edge_array *array) {
    *array = (kt_edge_array){.nodes = graph->nodes,
                             .directed = graph->directed,
                             .has_sides = graph->on_right != NULL,
                             .weight_exponent = graph->weight_exponent,
                             .weight_span = graph->weight_span};
    if (!ctx->team)
        return fill(ctx, graph, &graph->rows, array);
    kt_team_share share = kt_take_whole_machine(ctx);
    kt_rows whole;
    bool ok = kt_gather_rows(ctx, graph, &whole);
    if (ok && kt_leads(ctx))
        ok = fill(ctx, graph, &whole, array);
    kt_rows_free(&whole);
    kt_return_to_share(ctx, share);
    return ok;
}

void kt_edge_array_free(kt_edge_array *array) {
    free(array->edges);
    free(array->weights);
    *array = (kt_edge_array){0};
}

static bool copy_edges(kt_context *ctx, const kt_edge_array *array, const bool *dropped,
                       kt_edges *edges) {
    size_t count = array->count;
    for (size_t i = 0; dropped && i < array->count; i++)
        count -= dropped[i];
    size_t edge_bytes = sizeof(kt_edge) + (array->weights ? sizeof(double) : 0);
    KT_TRY(kt_require_memory(ctx, (double)(count * edge_bytes), "copying the graph"));
    kt_edge_block *blocks = kt_edges_add_room(ctx, edges, count);
    KT_TRY(blocks);
    for (size_t i = 0, kept = 0; i < array->count; i++)
        if (!dropped || !dropped[i])
            kt_edges_set(blocks, kept++, array->edges[i], array->weights ? array->weights[i] : 1);
    return true;
}

kt_graph *kt_graph_of_edge_array(kt_context *ctx, const kt_edge_array *array, const bool *dropped) {
    assert(!ctx->team);
    kt_edges edges = {.nodes = array->nodes,
                      .symmetry = array->directed ? KT_DIRECTED : KT_UNDIRECTED,
                      .weighted = array->weights != NULL};
    kt_graph *graph =
        copy_edges(ctx, array, dropped, &edges) ? kt_bare_graph_of(ctx, &edges) : NULL;
    kt_edges_free(&edges);
    if (!graph)
        return NULL;
    graph->weight_exponent = array->weight_exponent;
    graph->weight_span = array->weight_span;
    graph->path = kt_copy_string(ctx, "a copy of the graph");
    if (graph->path)
        return graph;
    kt_graph_destroy(graph);
    return NULL;
}
