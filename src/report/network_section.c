#include "report/network_section.h"

#include "base/memory.h"
#include "centrality/centrality.h"
#include "graph/graph.h"
#include "graph/knockout.h"
#include "read/read.h"
#include "report/layout.h"
#include "report/markup.h"
#include "report/network.h"
#include "report/svg.h"

/* The drawing has a legend to its right, and under that a note on what the areas show. */
enum {
    DRAWING_WIDTH = 820,
    LEGEND_MARGIN = 80,
    WIDTH = DRAWING_WIDTH + LEGEND_MARGIN,
    HEIGHT = 700,
    LEGEND_LEFT = DRAWING_WIDTH + 10,
    LEGEND_TOP = 20,
    NOTE_RIGHT = WIDTH - 12,
    NOTE_BASELINE = HEIGHT - 10
};

/* The arrays are by node of this graph, whose file may order them otherwise than the result. */
typedef struct {
    kt_graph *graph;
    uint32_t *clusters;
    double *delta;
    double *centrality; /* NULL unless the areas show it */
    kt_position *positions;
} picture;

/* Finds each node's cluster and δ in the result, by its name. */
static bool match_nodes(const kt_view *view, picture *p) {
    kt_context *ctx = view->ctx;
    const kt_graph *graph = p->graph;
    KT_TRY(KT_NEW(ctx, p->clusters, graph->nodes));
    KT_TRY(KT_NEW(ctx, p->delta, graph->nodes));
    KT_TRY(kt_names_index(ctx, &view->result->names));
    for (size_t node = 0; node < graph->nodes; node++) {
        char digits[KT_NUMBER_SIZE];
        kt_span name = kt_name_of(&graph->names, node, digits);
        uint32_t in_result = kt_names_find(view->names, name);
        if (in_result == KT_NO_NODE)
            return kt_fail(ctx, KT_ERROR_INPUT,
                           "%s: the result has no node '%.*s'; is this the graph that was run?",
                           graph->path, KT_SHOWN(name));
        p->clusters[node] = view->cut.labels[in_result];
        p->delta[node] = view->delta[in_result];
    }
    if (graph->nodes != view->record->nodes || graph->tally.entries != view->record->entries)
        kt_warn(ctx, "%s has another count of nodes or entries than the graph that was run",
                graph->path);
    return true;
}

static bool is_sized_by_delta(const kt_view *view) {
    return view->options.node_size == KT_SIZE_BY_DELTA;
}

static bool prepare(const kt_view *view, picture *p) {
    kt_context *ctx = view->ctx;
    KT_TRY(match_nodes(view, p));
    if (!is_sized_by_delta(view)) {
        kt_eigenvalue eigenvalue;
        KT_TRY(kt_centrality(ctx, p->graph, &p->centrality, &eigenvalue));
    }
    KT_TRY(KT_NEW(ctx, p->positions, p->graph->nodes));
    return kt_layout_network(ctx, p->graph, view->options.seed, p->positions);
}

static bool show_figure(kt_page *page, const picture *p) {
    const kt_view *view = page->view;
    kt_text *svg = &page->svg;
    const char *size_name = is_sized_by_delta(view) ? "δ" : "eigenvector centrality";
    kt_drawing drawing = {.graph = p->graph,
                          .positions = p->positions,
                          .clusters = p->clusters,
                          .sizes = is_sized_by_delta(view) ? p->delta : p->centrality,
                          .box = {.left = 0, .top = 0, .width = DRAWING_WIDTH, .height = HEIGHT}};
    kt_svg_begin(svg, WIDTH, HEIGHT, "The network");
    KT_TRY(kt_draw_network(svg, &drawing));
    if (view->clustered)
        kt_draw_legend(svg, LEGEND_LEFT, LEGEND_TOP, view->cut.count);
    kt_print(svg, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">area: %s</text>\n", NOTE_RIGHT,
             NOTE_BASELINE, size_name);
    kt_svg_end(svg);
    return kt_place_figure(
        page, "network",
        "<b>The network,</b> coloured by cluster. A node's area grows with its %s.%s", size_name,
        p->graph->directed ? " The edges' directions are not drawn." : "");
}

static bool show_graph(kt_page *page, picture *p) {
    const kt_view *view = page->view;
    kt_text_string(&page->html, "<h2>The network</h2>\n");
    const char *cause = kt_why_not_drawable(p->graph);
    if (cause) {
        kt_warn(view->ctx, "the network is not drawn, as %s", cause);
        kt_print(&page->html, "<p>It is not drawn, as %s.</p>\n", cause);
        return true;
    }
    KT_TRY(prepare(view, p));
    return show_figure(page, p);
}

/* The graph as the run saw it. */
static bool load_graph(const kt_view *view, kt_graph **graph) {
    const kt_record_options *options = &view->record->options;
    kt_read_options reading = options->read;
    KT_TRY(kt_graph_load(view->ctx, view->options.graph_path, &reading, graph));
    if (!options->knockout_count)
        return true;
    kt_graph *whole = *graph;
    bool ok =
        kt_graph_knock_out(view->ctx, whole, options->knockout, options->knockout_count, graph);
    kt_graph_destroy(whole);
    return ok;
}

bool kt_show_network(kt_page *page) {
    picture p = {0};
    KT_TRY(load_graph(page->view, &p.graph));
    bool ok = show_graph(page, &p);
    kt_graph_destroy(p.graph);
    free(p.clusters);
    free(p.delta);
    free(p.centrality);
    free(p.positions);
    return ok;
}
