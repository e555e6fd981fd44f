#include "report/sections/network.h"

#include "base/memory.h"
#include "base/messages.h"
#include "centrality/centrality.h"
#include "report/draw/network.h"

enum {
    INDENT = 6,
    NOTE_HEIGHT = 22 /* of the line on what the areas show */
};

typedef struct {
    const kt_view *view;
    kt_drawing drawing;
    const char *size_name;
} picture;

static double largest_size(const kt_drawing *drawing) {
    double largest = 0;
    for (size_t node = 0; node < drawing->wiring->nodes; node++)
        largest = fmax(largest, fabs(drawing->sizes[node]));
    return largest;
}

/* The narrow figure borrows the drawing of the wide one, and has names of its own. */
static bool draw(kt_text *svg, const void *subject, int width) {
    const picture *p = subject;
    double scale = width / p->drawing.width, height = scale * p->drawing.height;
    kt_legend legend = kt_legend_of(p->view);
    double note_top = height + kt_legend_height(legend, width - INDENT);
    kt_svg_begin(svg, width, note_top + NOTE_HEIGHT, "The network");
    if (width == KT_PHONE_WIDTH) {
        kt_print(svg, "<use href=\"#network-drawing\" transform=\"scale(%.5f)\"/>\n", scale);
    } else {
        kt_text_string(svg, "<g id=\"network-drawing\">");
        KT_TRY(kt_draw_network(svg, &p->drawing));
        kt_text_string(svg, "</g>\n");
    }
    KT_TRY(kt_name_nodes(svg, &p->drawing, scale));
    kt_draw_legend(svg, legend, INDENT, height, width - INDENT);
    kt_draw_text(
        svg, INDENT, note_top + NOTE_HEIGHT / 2.0, KT_FROM,
        kt_path_format("area: %s, up to %.3g", p->size_name, largest_size(&p->drawing)).text);
    kt_plot plot = {.svg = svg,
                    .x = {.high = p->drawing.width},
                    .y = {.low = p->drawing.height},
                    .area = {.width = width, .height = height}};
    kt_allow_marks(&plot, "x", "y");
    kt_svg_end(svg);
    return true;
}

/* `centrality` is NULL unless the areas show it. */
static bool show_figure(kt_page *page, const kt_view *view, const double *centrality) {
    kt_text *html = &page->html;
    picture p = {.view = view,
                 .drawing = {.wiring = &view->drawn,
                             .names = view->names,
                             .packing = &view->network,
                             .width = KT_FULL_WIDTH,
                             .height = KT_NETWORK_HEIGHT,
                             .clusters = view->cut.labels,
                             .sizes = centrality ? centrality : view->delta},
                 .size_name = centrality ? "eigenvector centrality" : "δ"};
    kt_figure figure = {.name = "network", .draw = draw, .subject = &p, .full_width = true};
    KT_TRY(kt_begin_figure(page, figure, "The network."));
    kt_print(html, " A node's %sarea grows with its %s.",
             view->clustered ? "colour is its cluster, and its " : "", p.size_name);
    size_t others = view->network.components - 1;
    if (others)
        kt_print(html,
                 " The largest component has %s nodes; to its right %s the %s other%s, each at a "
                 "scale of its own.",
                 kt_count(view->network.largest).text, others == 1 ? "is" : "are",
                 others == 1 ? "one" : kt_count(others).text, kt_plural(others));
    if (view->network.is_drawn_in)
        kt_text_string(html, " The outermost nodes are pulled inwards.");
    if (view->drawn.directed)
        kt_text_string(html, " The edges' directions are not drawn.");
    kt_end_figure(page);
    return true;
}

typedef struct {
    double *in_graph, *in_result; /* by the nodes of each */
} centralities;

static bool show_by_centrality(kt_page *page, const kt_view *view, centralities *c) {
    const kt_graph *graph = view->given.graph;
    kt_eigenvalue eigenvalue;
    KT_TRY(kt_centrality(view->ctx, graph, &c->in_graph, &eigenvalue));
    KT_TRY(KT_NEW_ZEROED(view->ctx, c->in_result, view->record->nodes));
    for (size_t node = 0; node < graph->nodes; node++)
        c->in_result[view->given.in_result[node]] = c->in_graph[node];
    return show_figure(page, view, c->in_result);
}

bool kt_show_network(kt_page *page, const kt_view *view) {
    if (!view->network.positions)
        return true;
    centralities c = {0};
    bool by_centrality = view->given.graph && view->options.node_size == KT_SIZE_BY_CENTRALITY;
    kt_begin_section(page, "wiring", "Network");
    bool ok = by_centrality ? show_by_centrality(page, view, &c) : show_figure(page, view, NULL);
    kt_end_section(page);
    free(c.in_graph);
    free(c.in_result);
    return ok;
}
