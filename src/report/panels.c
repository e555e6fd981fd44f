#include "report/panels.h"

#include "base/memory.h"
#include "report/draw/legend.h"
#include "report/draw/network.h"

#include <math.h>

/* A panel is a square drawing under a heading of two lines. The legend is under all. */
enum {
    COLUMNS = 2,
    ROWS = 2,
    DRAWING_SIDE = 460,
    HEADING_HEIGHT = 44,
    HEADING_INDENT = 14,
    TITLE_BASELINE = 22,
    SCORES_BASELINE = 40,
    PANEL_HEIGHT = HEADING_HEIGHT + DRAWING_SIDE,
    WIDTH = COLUMNS * DRAWING_SIDE,
    LEGEND_TOP = ROWS * PANEL_HEIGHT
};

static_assert(KT_METHODS == ROWS * COLUMNS, "each method has a panel");

static const char *const TITLES[KT_METHODS] = {
    [KT_BY_TRAJECTORY] = "a) Krylov trajectories (area: δ)",
    [KT_BY_LOUVAIN] = "b) Louvain",
    [KT_BY_LHN] = "c) Leicht-Holme-Newman similarity",
    [KT_BY_CENTRALITY] = "d) k-means on eigenvector centrality (area: centrality)"};

typedef struct {
    const kt_panels *panels;
    kt_text svg;
    kt_wiring wiring;
    kt_packing packing;
    locale_t callers_locale;
} picture;

bool kt_check_drawable(kt_context *ctx, const kt_graph *graph) {
    const char *cause = kt_why_not_drawable(graph->nodes, graph->tally.entries);
    if (cause)
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "%s: the graph cannot be drawn, as %s; leave out `--svg`", graph->path,
                       cause);
    return true;
}

static void print_scores(kt_text *svg, const kt_panels *panels, size_t method) {
    const kt_compare_summary *summary = panels->summary;
    bool skipped = !panels->labels[method];
    if (skipped)
        kt_text_string(svg, "skipped");
    else
        kt_print(svg, "%zu clusters", (size_t)summary->clusters[method]);
    if (!isnan(summary->modularity[method]))
        kt_print(svg, ", modularity %.2f", summary->modularity[method]);
    if (!skipped && method != KT_BY_TRAJECTORY)
        kt_print(svg, ", adjusted Rand index with (a) %.2f",
                 summary->adjusted_rand[method][KT_BY_TRAJECTORY]);
}

static const double *sizes_for(const kt_panels *panels, size_t method) {
    if (method == KT_BY_TRAJECTORY)
        return panels->delta;
    if (method == KT_BY_CENTRALITY)
        return panels->centrality;
    return NULL;
}

static bool draw_panel(picture *p, size_t method) {
    kt_text *svg = &p->svg;
    size_t left = method % COLUMNS * DRAWING_SIDE;
    size_t top = method / COLUMNS * PANEL_HEIGHT;
    kt_print(svg, "<text x=\"%zu\" y=\"%zu\" font-size=\"15\" font-weight=\"bold\">%s</text>\n",
             left + HEADING_INDENT, top + TITLE_BASELINE, TITLES[method]);
    kt_print(svg, "<text x=\"%zu\" y=\"%zu\">", left + HEADING_INDENT, top + SCORES_BASELINE);
    print_scores(svg, p->panels, method);
    kt_text_string(svg, "</text>\n");

    kt_drawing drawing = {.wiring = &p->wiring,
                          .names = &p->panels->graph->names,
                          .packing = &p->packing,
                          .width = DRAWING_SIDE,
                          .height = DRAWING_SIDE,
                          .clusters = p->panels->labels[method],
                          .sizes = sizes_for(p->panels, method)};
    kt_print(svg, "<g transform=\"translate(%zu %zu)\">\n", left, top + HEADING_HEIGHT);
    KT_TRY(kt_draw_network(svg, &drawing));
    KT_TRY(kt_name_nodes(svg, &drawing, 1));
    kt_text_string(svg, "</g>\n");
    return true;
}

static bool draw_and_save(kt_context *ctx, picture *p, const char *path) {
    const kt_panels *panels = p->panels;
    KT_TRY(kt_enter_plain_locale(ctx, &p->callers_locale));
    KT_TRY(kt_wiring_of_graph(ctx, panels->graph, NULL, panels->graph->nodes, &p->wiring));
    KT_TRY(kt_pack_network(ctx, &p->wiring, panels->seed, DRAWING_SIDE, DRAWING_SIDE, &p->packing));

    kt_legend legend = {0};
    for (size_t method = 0; method < KT_METHODS; method++)
        legend.clusters = kt_max(legend.clusters, panels->summary->clusters[method]);
    double legend_width = WIDTH - 2 * HEADING_INDENT;
    kt_svg_begin(&p->svg, WIDTH, LEGEND_TOP + kt_legend_height(legend, legend_width),
                 "Four clusterings of one graph");
    for (size_t method = 0; method < KT_METHODS; method++)
        KT_TRY(draw_panel(p, method));
    kt_draw_legend(&p->svg, legend, HEADING_INDENT, LEGEND_TOP, legend_width);
    kt_svg_end(&p->svg);
    return kt_save_text(&p->svg, path);
}

bool kt_draw_panels(kt_context *ctx, const kt_panels *panels, const char *path) {
    picture p = {.panels = panels, .svg = {.ctx = ctx}};
    bool ok = draw_and_save(ctx, &p, path);
    kt_leave_plain_locale(p.callers_locale);
    kt_wiring_free(&p.wiring);
    free(p.packing.positions);
    free(p.svg.bytes);
    return ok;
}
