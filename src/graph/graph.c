#include "graph/graph.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/messages.h"
#include "base/parallel.h"
#include "base/team.h"
#include "graph/scaling.h"
#include "names/escaping.h"

#include <math.h>

enum {
    /* In binary orders of magnitude. With weights farther apart, two steps can take a value below
     * the range of doubles. */
    WIDEST_SAFE_SPAN = 500
};

/* Gives the ranks equal shares of work, with a row counted as its listings and one more. */
static bool divide_rows(kt_context *ctx, const kt_row_order *order, kt_graph *graph) {
    const size_t row_cost = 1;
    KT_TRY(KT_NEW(ctx, graph->bounds, kt_ranks(ctx) + 1));
    size_t work = order->listed[order->nodes] + row_cost * order->nodes;
    for (size_t rank = 0; rank <= kt_ranks(ctx); rank++)
        graph->bounds[rank] =
            kt_row_at_cost(order->listed, order->nodes, row_cost, kt_share_start(ctx, rank, work));
    graph->rows.first = graph->bounds[kt_rank(ctx)];
    graph->rows.count = graph->bounds[kt_rank(ctx) + 1] - graph->rows.first;
    return true;
}

static bool order_by_degree(kt_context *ctx, const kt_edges *edges, uint64_t *degrees,
                            kt_row_order *order) {
    KT_TRY(kt_count_degrees(ctx, edges, degrees));
    KT_TRY(kt_combine(ctx, degrees, edges->nodes, KT_SUM_64));
    return kt_row_order_create(ctx, degrees, edges->nodes, order);
}

/* The degrees are freed before the matrix is allocated. */
static bool order_rows(kt_context *ctx, const kt_edges *edges, kt_row_order *order) {
    uint64_t *degrees;
    KT_TRY(KT_NEW_ZEROED(ctx, degrees, edges->nodes));
    bool ok = order_by_degree(ctx, edges, degrees, order);
    free(degrees);
    return ok;
}

static bool fill_rows(kt_context *ctx, kt_edges *edges, kt_row_order *order, kt_graph *graph) {
    KT_TRY(kt_require_memory(ctx, kt_rows_memory(edges), "building the matrix"));
    KT_TRY(order_rows(ctx, edges, order));
    KT_TRY(divide_rows(ctx, order, graph));
    kt_edges_to_rows(ctx, edges, order);
    if (ctx->team)
        KT_TRY(ctx->team->route_edges(ctx, edges, graph->bounds));
    KT_TRY(kt_rows_build(ctx, edges, order, &graph->rows, &graph->tally));
    return kt_combine(ctx, &graph->tally, sizeof graph->tally / sizeof(uint64_t), KT_SUM_64);
}

kt_graph *kt_bare_graph_of(kt_context *ctx, kt_edges *edges) {
    assert(edges->nodes <= KT_MOST_NODES);
    kt_graph *graph;
    if (!KT_NEW_ZEROED(ctx, graph, 1))
        return NULL;
    graph->nodes = edges->nodes;
    graph->names.count = edges->nodes;
    graph->directed = edges->symmetry != KT_UNDIRECTED;
    graph->weighted = edges->weighted;

    kt_row_order order = {0};
    bool ok = fill_rows(ctx, edges, &order, graph);
    graph->row_of = order.row_of;
    free(order.listed);
    if (ok)
        return graph;
    kt_graph_destroy(graph);
    return NULL;
}

static void warn_of_span(kt_context *ctx, const kt_graph *graph) {
    if (graph->weight_span > WIDEST_SAFE_SPAN)
        kt_warn(ctx,
                "the weights span %.0f orders of magnitude: a step of a trajectory holds only 308, "
                "so its smallest values may lose digits or become 0",
                graph->weight_span * log10(2));
}

static bool check_tally(kt_context *ctx, const kt_graph *graph) {
    const kt_tally *tally = &graph->tally;
    if (!tally->entries)
        return kt_fail(ctx, KT_ERROR_INPUT, "%s: the graph has no edges", graph->path);
    if (!tally->nonzero)
        return kt_fail(
            ctx, KT_ERROR_INPUT,
            "%s: the graph has no edges whose weight is not 0; `--weight none` ignores weights",
            graph->path);
    if (tally->overflowed)
        return kt_fail(
            ctx, KT_ERROR_INPUT,
            "%s: the weights of a repeated edge sum to more than 1.8e308; scale them down",
            graph->path);
    return true;
}

static void report_tally(kt_context *ctx, const kt_graph *graph) {
    const kt_tally *tally = &graph->tally;
    if (tally->repeats)
        kt_note(ctx, "%zu repeated listing%s of an edge: %s", (size_t)tally->repeats,
                kt_plural(tally->repeats),
                graph->weighted ? "the weights are summed" : "each edge counts once");
    if (tally->both_ways)
        kt_note(ctx, "%zu edge%s listed both ways: each is one undirected edge",
                (size_t)tally->both_ways, kt_plural(tally->both_ways));
    if (tally->disagreeing)
        kt_warn(ctx,
                "%zu edge%s listed both ways with two different weights: the larger is used; "
                "`--directed` keeps both",
                (size_t)tally->disagreeing, kt_plural(tally->disagreeing));
}

void kt_warn_of_signs(kt_context *ctx, const kt_graph *graph) {
    if (graph->tally.negative)
        kt_warn(ctx,
                "%zu of the matrix's entries are negative: trajectories may change sign, and are "
                "no longer shares of walks",
                (size_t)graph->tally.negative);
}

static bool finish_graph(kt_context *ctx, const char *path, const char *reading, kt_graph *graph) {
    graph->path = kt_copy_string(ctx, path);
    KT_TRY(graph->path);
    graph->reading = kt_copy_string(ctx, reading);
    KT_TRY(graph->reading);
    KT_TRY(check_tally(ctx, graph));
    report_tally(ctx, graph);
    KT_TRY(kt_scale_weights(ctx, graph));
    warn_of_span(ctx, graph);
    KT_TRY(kt_messages_append(ctx, &graph->messages, &ctx->messages));
    return ctx->status == KT_OK; /* a message may have found no memory */
}

bool kt_graph_build(kt_context *ctx, kt_edges *edges, kt_names *names, const char *path,
                    const char *reading, kt_graph **graph) {
    kt_graph *made = kt_bare_graph_of(ctx, edges);
    KT_TRY(made);
    if (!finish_graph(ctx, path, reading, made) || !kt_names_prepare_spelling(ctx, names)) {
        kt_graph_destroy(made);
        return false;
    }
    made->names = *names;
    made->names.count = made->nodes;
    *names = (kt_names){0};
    *graph = made;
    return true;
}

uint32_t *kt_graph_nodes_by_row(kt_context *ctx, const kt_graph *graph) {
    uint32_t *node_of;
    if (!KT_NEW(ctx, node_of, graph->nodes))
        return NULL;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, graph->nodes))
    for (size_t node = 0; node < graph->nodes; node++)
        node_of[graph->row_of[node]] = (uint32_t)node;
    return node_of;
}

uint32_t *kt_graph_degrees(kt_context *ctx, const kt_graph *graph) {
    const kt_rows *rows = &graph->rows;
    uint32_t *degrees;
    if (!KT_NEW(ctx, degrees, graph->nodes))
        return NULL;
        /* Each rank puts 0 for the rows of the others, so that a sum joins them. */
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, graph->nodes))
    for (size_t node = 0; node < graph->nodes; node++) {
        size_t row = graph->row_of[node] - rows->first; /* wraps round for a row before the first */
        degrees[node] =
            row < rows->count ? (uint32_t)(rows->starts[row + 1] - rows->starts[row]) : 0;
    }
    if (kt_combine(ctx, degrees, graph->nodes, KT_SUM_32))
        return degrees;
    free(degrees);
    return NULL;
}

/* On one thread, since several would fight over the hubs. */
uint32_t *kt_graph_in_degrees(kt_context *ctx, const kt_graph *graph) {
    const kt_rows *rows = &graph->rows;
    uint32_t *by_row, *by_node = NULL;
    if (!KT_NEW_ZEROED(ctx, by_row, graph->nodes))
        return NULL;
    for (size_t i = 0; i < rows->starts[rows->count]; i++)
        by_row[rows->columns[i]]++;
    if (kt_combine(ctx, by_row, graph->nodes, KT_SUM_32) && KT_NEW(ctx, by_node, graph->nodes))
        for (size_t node = 0; node < graph->nodes; node++)
            by_node[node] = by_row[graph->row_of[node]];
    free(by_row);
    return by_node;
}

static bool list_reversed_edges(kt_context *ctx, const kt_rows *rows, const uint32_t *node_of,
                                kt_edges *edges) {
    kt_edge_block *blocks = kt_edges_add_room(ctx, edges, rows->starts[rows->count]);
    KT_TRY(blocks);
    /* Smaller chunks than kt_grain's, since the hubs all come first. */
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, 256)
    for (size_t row = 0; row < rows->count; row++)
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            kt_edge edge = {.from = node_of[rows->columns[i]], .to = node_of[rows->first + row]};
            kt_edges_set(blocks, i, edge, rows->weights ? rows->weights[i] : 1);
        }
    return true;
}

bool kt_graph_reverse(kt_context *ctx, const kt_graph *graph, kt_graph **reversed) {
    *reversed = NULL;
    uint32_t *node_of = kt_graph_nodes_by_row(ctx, graph);
    KT_TRY(node_of);
    kt_edges edges = {.nodes = graph->nodes, .symmetry = KT_DIRECTED, .weighted = graph->weighted};
    if (list_reversed_edges(ctx, &graph->rows, node_of, &edges))
        *reversed = kt_bare_graph_of(ctx, &edges);
    free(node_of);
    kt_edges_free(&edges);
    KT_TRY(*reversed);
    (*reversed)->weight_exponent = graph->weight_exponent;
    (*reversed)->weight_span = graph->weight_span;
    return true;
}

static uint64_t hash_of_name(const kt_names *names, size_t node) {
    if (!names->starts)
        return kt_mix((uint64_t)kt_integer_name_of(names, node));
    char spare[KT_NUMBER_SIZE];
    kt_span name = kt_name_of(names, node, spare);
    return kt_mix(kt_hash_bytes(name.text, name.length));
}

/* The tally has hashed the entries by row and column. This ties each row to its node and name.
 * Being a sum, it does not depend on how the work is divided. */
uint64_t kt_graph_fingerprint(const kt_context *ctx, const kt_graph *graph) {
    uint64_t sum = graph->tally.fingerprint;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, graph->nodes)) reduction(+ : sum)
    for (size_t node = 0; node < graph->nodes; node++) {
        uint64_t node_and_row = node << 32 | graph->row_of[node];
        sum += kt_mix(hash_of_name(&graph->names, node) + node_and_row);
    }
    return sum;
}

void kt_graph_destroy(kt_graph *graph) {
    if (!graph)
        return;
    kt_names_free(&graph->names);
    kt_rows_free(&graph->rows);
    free(graph->row_of);
    free(graph->on_right);
    free(graph->bounds);
    free(graph->path);
    free(graph->reading);
    free(graph->read_texts);
    kt_messages_free(&graph->messages);
    free(graph);
}
