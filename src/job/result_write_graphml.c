/* A result's graph as GraphML, with each node's columns, for Cytoscape, Gephi, igraph and networkx.
 * See http://graphml.graphdrawing.org/. */
#include <kt/result.h>

#include "base/guard.h"
#include "base/memory.h"
#include "base/messages.h"
#include "base/utf8.h"
#include "names/escaping.h"
#include "report/draw/colors.h"
#include "report/draw/markup.h"
#include "store/result_graph.h"

#include <math.h>

enum {
    NODES_A_BLOCK = 256, /* with their edges, about a megabyte at usual degrees */
    MOST_COLUMNS = KT_MOST_EXTRA_COLUMNS + 3
};

typedef struct {
    const char *name;
    const double *values; /* by node of the result */
} column;

typedef struct {
    kt_context *ctx;
    kt_result *result;
    kt_result_graph given;
    uint32_t *node_of;  /* by row of the graph: its node there */
    uint32_t *in_graph; /* by node of the result */
    uint32_t *out_degrees,
        *in_degrees; /* by node of the graph; the second only if it is directed */
    column columns[MOST_COLUMNS];
    size_t column_count;
    kt_output output;
} writer;

/* XML 1.0 has no way to hold the other control characters, or U+FFFE and U+FFFF. */
static size_t xml_character_length(kt_span text) {
    unsigned char byte = (unsigned char)text.text[0];
    if (byte < ' ')
        return byte == '\t' || byte == '\n' || byte == '\r';
    return kt_max(kt_utf8_printable_length(text.text, text.length),
                  kt_utf8_control_length(text.text, text.length));
}

static bool xml_can_hold(kt_span text) {
    for (; text.length; text = kt_after(text, xml_character_length(text)))
        KT_TRY(xml_character_length(text));
    return true;
}

/* A parser would turn a bare tab or line end in an attribute into a space. */
static void add_escaped(kt_text *xml, kt_span text) {
    while (text.length) {
        size_t length = xml_character_length(text);
        if (!length) { /* a noncharacter, which the tables' spelling keeps */
            length = kt_min(3, text.length);
            kt_print(xml, "\\u%04x", 0xffc0U | (unsigned char)text.text[length - 1]);
        } else if (strchr("<>&\"\t\n\r", text.text[0])) {
            kt_print(xml, "&#%d;", text.text[0]);
        } else {
            kt_text_add(xml, text.text, length);
        }
        text = kt_after(text, length);
    }
}

static void add_name(kt_text *xml, const kt_names *names, size_t node) {
    char spare[KT_NUMBER_SIZE];
    kt_span name = kt_name_of(names, node, spare);
    if (xml_can_hold(name)) {
        add_escaped(xml, name);
        return;
    }
    kt_text spelled = {.ctx = xml->ctx};
    kt_text_name(&spelled, names, node, ' ');
    if (kt_proceed(xml->ctx))
        add_escaped(xml, (kt_span){spelled.bytes, spelled.length - 1});
    free(spelled.bytes);
}

/* 17 digits give a number back to the bit. The thread's locale may have a decimal comma. The other
 * spellings are those that C, Python and Java all read. */
static void add_real(kt_text *xml, const char *key, double value) {
    kt_print(xml, "<data key=\"%s\">", key);
    size_t start = xml->length;
    if (isfinite(value))
        kt_print(xml, "%.17g", value);
    else
        kt_print(xml, "%s%s", value < 0 ? "-" : "", isnan(value) ? "NaN" : "Infinity");
    for (size_t i = start; i < xml->length; i++)
        if (xml->bytes[i] == ',')
            xml->bytes[i] = '.';
    kt_text_string(xml, "</data>");
}

static void add_integer(kt_text *xml, const char *key, uint32_t value) {
    kt_print(xml, "<data key=\"%s\">%u</data>", key, value);
}

static void format_nodes(const void *source, size_t first, size_t end, kt_text *xml) {
    const writer *w = source;
    const kt_result *result = w->result;
    for (size_t node = first; node < end; node++) {
        kt_text_string(xml, "<node id=\"");
        add_name(xml, &result->names, node);
        kt_text_string(xml, "\"><data key=\"name\">");
        add_name(xml, &result->names, node);
        kt_text_string(xml, "</data>");
        if (result->clusters) {
            add_integer(xml, "cluster", result->clusters[node]);
            kt_print(xml, "<data key=\"color\">%s</data>", kt_color_of(result->clusters[node]));
        }
        for (const column *c = w->columns; c < w->columns + w->column_count; c++)
            add_real(xml, c->name, c->values[node]);
        add_integer(xml, w->in_degrees ? "out_degree" : "degree",
                    w->out_degrees[w->in_graph[node]]);
        if (w->in_degrees)
            add_integer(xml, "in_degree", w->in_degrees[w->in_graph[node]]);
        kt_text_string(xml, "</node>\n");
    }
}

/* An undirected edge goes under its earlier end. */
static void format_edges(const void *source, size_t first, size_t end, kt_text *xml) {
    const writer *w = source;
    const kt_graph *graph = w->given.graph;
    const kt_rows *rows = &graph->rows;
    for (size_t node = first; node < end; node++) {
        size_t row = graph->row_of[w->in_graph[node]];
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            size_t target = w->given.in_result[w->node_of[rows->columns[i]]];
            if (!graph->directed && target < node)
                continue;
            kt_text_string(xml, "<edge source=\"");
            add_name(xml, &w->result->names, node);
            kt_text_string(xml, "\" target=\"");
            add_name(xml, &w->result->names, target);
            kt_text_string(xml, "\">");
            if (rows->weights)
                add_real(xml, "weight", ldexp(rows->weights[i], graph->weight_exponent));
            kt_text_string(xml, "</edge>\n");
        }
    }
}

static void add_key(kt_text *xml, const char *owner, const char *name, const char *type) {
    kt_print(xml, "<key id=\"%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n", name, owner,
             name, type);
}

static bool write_head(writer *w) {
    const kt_graph *graph = w->given.graph;
    kt_text xml = {.ctx = w->ctx};
    kt_text_string(&xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
                         "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    add_key(&xml, "node", "name", "string");
    if (w->result->clusters) {
        add_key(&xml, "node", "cluster", "int");
        add_key(&xml, "node", "color", "string");
    }
    for (size_t i = 0; i < w->column_count; i++)
        add_key(&xml, "node", w->columns[i].name, "double");
    add_key(&xml, "node", graph->directed ? "out_degree" : "degree", "int");
    if (graph->directed)
        add_key(&xml, "node", "in_degree", "int");
    if (graph->weighted)
        add_key(&xml, "edge", "weight", "double");
    kt_print(&xml, "<graph id=\"kt\" edgedefault=\"%s\">\n",
             graph->directed ? "directed" : "undirected");
    bool ok = kt_output_write(&w->output, xml.bytes, xml.length);
    free(xml.bytes);
    return ok;
}

static bool add_column(writer *w, const char *name) {
    if (name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")])
        return kt_fail(w->ctx, KT_ERROR_INPUT, "%s: damaged: a column is called '%s'",
                       w->result->path.text, name);
    const double *values = kt_result_load_values(w->ctx, w->result, name);
    w->columns[w->column_count++] = (column){.name = name, .values = values};
    return values;
}

/* Those of nodes.tsv. */
static bool load_columns(writer *w) {
    const kt_record *record = &w->result->record;
    KT_TRY(add_column(w, "delta"));
    KT_TRY(add_column(w, "delta_rel"));
    KT_TRY(add_column(w, "final"));
    for (size_t i = 0; i < record->extra_column_count; i++)
        KT_TRY(add_column(w, record->extra_columns[i]));
    return !kt_result_is_clustered(w->result) || kt_result_load_clusters(w->ctx, w->result);
}

static bool index_graph(writer *w) {
    kt_context *ctx = w->ctx;
    const kt_graph *graph = w->given.graph;
    if (graph->nodes != w->result->record.nodes)
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "%s: it has %zu nodes, and the result %zu; is this the graph that was run?",
                       graph->path, graph->nodes, w->result->record.nodes);
    KT_TRY(KT_NEW(ctx, w->in_graph, graph->nodes));
    for (size_t node = 0; node < graph->nodes; node++)
        w->in_graph[w->given.in_result[node]] = (uint32_t)node;
    w->node_of = kt_graph_nodes_by_row(ctx, graph);
    w->out_degrees = kt_graph_degrees(ctx, graph);
    if (graph->directed)
        w->in_degrees = kt_graph_in_degrees(ctx, graph);
    return kt_proceed(ctx);
}

static void warn_of_spelled_names(const writer *w) {
    const kt_names *names = &w->result->names;
    size_t count = 0;
    for (size_t node = 0; names->starts && node < names->count; node++) {
        char spare[KT_NUMBER_SIZE];
        count += !xml_can_hold(kt_name_of(names, node, spare));
    }
    if (count)
        kt_warn(w->ctx,
                "XML cannot hold the control characters in %zu name%s, so those are written by "
                "their codes, as in nodes.tsv",
                count, kt_plural(count));
}

static bool write_graphml(writer *w, const char *graph_path, const char *path) {
    kt_context *ctx = w->ctx;
    size_t nodes = w->result->record.nodes;
    KT_TRY(kt_result_guard(ctx, w->result));
    KT_TRY(kt_guard_input(ctx, graph_path));
    KT_TRY(kt_output_try(ctx, path)); /* before the graph is read */
    KT_TRY(kt_result_graph_load(ctx, w->result, graph_path, &w->given));
    KT_TRY(index_graph(w));
    KT_TRY(load_columns(w));
    warn_of_spelled_names(w);
    KT_TRY(kt_output_open(ctx, path, &w->output));
    KT_TRY(write_head(w));
    KT_TRY(kt_output_rows(&w->output, nodes, NODES_A_BLOCK, format_nodes, w));
    KT_TRY(kt_output_rows(&w->output, nodes, NODES_A_BLOCK, format_edges, w));
    return kt_output_string(&w->output, "</graph>\n</graphml>\n");
}

kt_status kt_result_write_graphml(kt_context *context, kt_result *result, const char *graph_path,
                                  const char *path) {
    kt_enter(context);
    writer w = {.ctx = context, .result = result, .output = {.ctx = context}};
    write_graphml(&w, graph_path, path);
    kt_output_close(&w.output);
    kt_result_graph_free(&w.given);
    free(w.node_of);
    free(w.in_graph);
    free(w.out_degrees);
    free(w.in_degrees);
    return kt_leave(context);
}
