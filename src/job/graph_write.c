/* kt_graph_write: a graph as plain Matrix Market, exactly as kt has read it. */
#include <kt/graph.h>

#include "base/guard.h"
#include "base/messages.h"
#include "base/number_format.h"
#include "base/output.h"
#include "base/text.h"
#include "graph/graph.h"
#include "graph/output_name.h"
#include "graph/rows.h"
#include "names/escaping.h"
#include "names/names.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    NODES_PER_BLOCK = 1024 /* each with all its entries; about a megabyte at usual degrees */
};

typedef struct {
    kt_context *ctx;
    const kt_graph *graph;
    uint32_t *node_of; /* by row */
    kt_output matrix, names;
} writer;

/* A symmetric file lists only the lower triangle. */
static bool is_listed(const kt_graph *graph, size_t node, size_t other) {
    return graph->directed || other <= node;
}

/* 17 digits give every weight back to the bit. The locale may have made the decimal mark a comma.
 */
static void add_weight(kt_text *text, double weight) {
    char digits[2 * KT_NUMBER_SIZE];
    int length = snprintf(digits, sizeof digits, "%.17g\n", weight);
    for (int i = 0; i < length; i++)
        if (digits[i] == ',')
            digits[i] = '.';
    kt_text_add(text, digits, (size_t)length);
}

static void format_entries(const void *source, size_t first, size_t end, kt_text *text) {
    const writer *w = source;
    const kt_graph *graph = w->graph;
    const kt_rows *rows = &graph->rows;
    for (size_t node = first; node < end; node++) {
        size_t row = graph->row_of[node];
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            size_t other = w->node_of[rows->columns[i]];
            if (!is_listed(graph, node, other))
                continue;
            kt_text_integer(text, (int64_t)node + 1, ' ');
            kt_text_integer(text, (int64_t)other + 1, rows->weights ? ' ' : '\n');
            if (rows->weights)
                add_weight(text, ldexp(rows->weights[i], graph->weight_exponent));
        }
    }
}

static void format_names(const void *names, size_t first, size_t end, kt_text *text) {
    for (size_t node = first; node < end; node++) {
        kt_text_integer(text, (int64_t)node + 1, '\t');
        kt_text_name(text, names, node, '\n');
    }
}

/* A triangle of a symmetric matrix has as many entries in the order of the rows as in that of the
 * nodes, so there is no need to look the nodes up. */
static size_t count_listed(const kt_context *ctx, const kt_graph *graph) {
    const kt_rows *rows = &graph->rows;
    size_t listed = 0;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, NODES_PER_BLOCK) reduction(+ : listed)
    for (size_t row = 0; row < graph->nodes; row++)
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
            listed += is_listed(graph, row, rows->columns[i]) ? 1 : 0;
    return listed;
}

static bool write_matrix(writer *w, const char *path) {
    const kt_graph *graph = w->graph;
    KT_TRY(kt_output_open(w->ctx, path, &w->matrix));
    char header[256]; /* ample for a few words and three numbers */
    snprintf(header, sizeof header, "%%%%MatrixMarket matrix coordinate %s %s\n%zu %zu %zu\n",
             graph->weighted ? "real" : "pattern", graph->directed ? "general" : "symmetric",
             graph->nodes, graph->nodes, count_listed(w->ctx, graph));
    KT_TRY(kt_output_string(&w->matrix, header));
    return kt_output_rows(&w->matrix, graph->nodes, NODES_PER_BLOCK, format_entries, w);
}

static bool write_names(writer *w, const char *path) {
    const kt_names *names = &w->graph->names;
    KT_TRY(kt_output_open(w->ctx, path, &w->names));
    return kt_output_table(&w->names, "node\tname\n", w->graph->nodes, format_names, names);
}

static bool write_files(writer *w, const char *path, const char *names_path) {
    const kt_graph *graph = w->graph;
    KT_TRY(kt_guard_file(w->ctx, graph->source, graph->path));
    if (names_path)
        KT_TRY(kt_guard_check(w->ctx, names_path)); /* before the matrix goes to a stream */
    kt_warn_of_output_name(w->ctx, path, false);
    bool has_names = graph->names.starts || graph->names.integers;
    if (has_names && !names_path)
        kt_warn(w->ctx, "the nodes become 1 to %zu, and their names are lost; `--names` keeps them",
                graph->nodes);
    w->node_of = kt_graph_nodes_by_row(w->ctx, graph);
    KT_TRY(w->node_of);
    KT_TRY(write_matrix(w, path));
    if (names_path)
        KT_TRY(write_names(w, names_path));
    return true;
}

kt_status kt_graph_write(kt_context *context, const kt_graph *graph, const char *path,
                         const char *names_path) {
    kt_enter(context);
    writer w = {
        .ctx = context, .graph = graph, .matrix = {.ctx = context}, .names = {.ctx = context}};
    write_files(&w, path, names_path);
    /* The matrix is closed last, so that it is kept only if its names are. */
    kt_output_close(&w.names);
    kt_output_close(&w.matrix);
    free(w.node_of);
    return kt_leave(context);
}
