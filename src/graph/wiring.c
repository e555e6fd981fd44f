#include "graph/wiring.h"

#include "base/memory.h"
#include "base/prefix_sum.h"
#include "base/team.h"

/* How many of the ascending values are at most `limit`. */
static size_t count_up_to(const uint64_t *values, size_t count, uint64_t limit) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (values[middle] <= limit)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The entries that a node lists; none if another rank holds its row. An undirected graph lists its
 * lower triangle, which is the start of each row. */
static kt_slice listed_entries(const kt_graph *graph, size_t node) {
    const kt_rows *rows = &graph->rows;
    size_t row = graph->row_of[node];
    if (row < rows->first || row >= rows->first + rows->count)
        return (kt_slice){0};
    size_t first = rows->starts[row - rows->first];
    size_t count = rows->starts[row - rows->first + 1] - first;
    if (!graph->directed && count > 0)
        count = count_up_to(rows->columns + first, count, row);
    return (kt_slice){.first = first, .end = first + count};
}

uint32_t *kt_count_listed_edges(kt_context *ctx, const kt_graph *graph) {
    uint32_t *counts;
    if (!KT_NEW(ctx, counts, graph->nodes))
        return NULL;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, graph->nodes))
    for (size_t node = 0; node < graph->nodes; node++) {
        kt_slice entries = listed_entries(graph, node);
        counts[node] = (uint32_t)(entries.end - entries.first);
    }
    if (kt_combine(ctx, counts, graph->nodes, KT_SUM_32))
        return counts;
    free(counts);
    return NULL;
}

bool kt_wiring_set_counts(kt_context *ctx, kt_wiring *wiring, const uint32_t *counts) {
    KT_TRY(KT_NEW(ctx, wiring->starts, wiring->nodes + 1));
    for (size_t node = 0; node < wiring->nodes; node++)
        wiring->starts[node] = counts[node];
    wiring->starts[wiring->nodes] = kt_prefix_sum(ctx, wiring->starts, wiring->nodes);
    return true;
}

void kt_list_targets(const kt_graph *graph, const uint64_t *starts, const uint32_t *node_of,
                     kt_slice edges, uint32_t *targets) {
    const kt_rows *rows = &graph->rows;
    size_t first_node = count_up_to(starts, graph->nodes, edges.first) - 1;
    for (size_t node = first_node; starts[node] < edges.end; node++) {
        size_t own_row = graph->row_of[node] - rows->first; /* wraps round before the first */
        if (own_row >= rows->count)
            continue;
        size_t end = kt_min(starts[node + 1], edges.end);
        for (size_t edge = kt_max(starts[node], edges.first); edge < end; edge++) {
            size_t entry = rows->starts[own_row] + (edge - starts[node]);
            targets[edge - edges.first] = node_of[rows->columns[entry]];
        }
    }
}

static size_t number_of(const uint32_t *renumbered, size_t node) {
    return renumbered ? renumbered[node] : node;
}

static bool copy_edges(kt_context *ctx, const kt_graph *graph, const uint32_t *renumbered,
                       const uint32_t *node_of, kt_wiring *wiring) {
    KT_TRY(KT_NEW_ZEROED(ctx, wiring->starts, wiring->nodes + 1));
    for (size_t node = 0; node < graph->nodes; node++) {
        kt_slice entries = listed_entries(graph, node);
        wiring->starts[number_of(renumbered, node)] = entries.end - entries.first;
    }
    size_t edges = kt_prefix_sum(ctx, wiring->starts, wiring->nodes);
    wiring->starts[wiring->nodes] = edges;
    KT_TRY(kt_require_memory(ctx, (double)(edges * sizeof(uint32_t)), "listing the edges"));
    KT_TRY(KT_NEW(ctx, wiring->targets, edges));
    for (size_t node = 0; node < graph->nodes; node++) {
        kt_slice entries = listed_entries(graph, node);
        uint32_t *next = wiring->targets + wiring->starts[number_of(renumbered, node)];
        for (size_t entry = entries.first; entry < entries.end; entry++)
            *next++ = (uint32_t)number_of(renumbered, node_of[graph->rows.columns[entry]]);
    }
    return true;
}

bool kt_wiring_of_graph(kt_context *ctx, const kt_graph *graph, const uint32_t *renumbered,
                        size_t nodes, kt_wiring *wiring) {
    *wiring = (kt_wiring){.nodes = nodes, .directed = graph->directed};
    uint32_t *node_of = kt_graph_nodes_by_row(ctx, graph);
    KT_TRY(node_of);
    bool ok = copy_edges(ctx, graph, renumbered, node_of, wiring);
    free(node_of);
    return ok;
}

void kt_wiring_free(kt_wiring *wiring) {
    free(wiring->starts);
    free(wiring->targets);
    *wiring = (kt_wiring){0};
}
