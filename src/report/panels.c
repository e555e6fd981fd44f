#include "report/panels.h"

#include "base/memory.h"
#include "report/network.h"

#include <math.h>

enum {
    PANEL = 460,
    HEADING = 44,
    LEGEND = 80
};

bool kt_check_drawable(kt_context *ctx, const kt_graph *graph) {
    const char *cause = kt_why_not_drawable(graph);
    return !cause ||
           kt_fail(ctx, KT_ERROR_INPUT, "%s: the graph cannot be drawn, as %s; leave out --svg",
                   graph->path, cause);
}

static bool draw_panel(kt_text *svg, const kt_panels *panels, const double *positions,
                       size_t method) {
    static const char *const titles[KT_METHODS] = {
        "Krylov trajectories (area: δ)", "Louvain", "Leicht-Holme-Newman similarity",
        "k-means on eigenvector centrality (area: centrality)"};
    const double *sizes[KT_METHODS] = {
        [KT_BY_TRAJECTORY] = panels->delta, [KT_BY_CENTRALITY] = panels->centrality};
    size_t left = method % 2 * PANEL, top = method / 2 * (PANEL + HEADING);
    kt_print(svg,
             "<text x=\"%zu\" y=\"%zu\" font-size=\"15\" font-weight=\"bold\">%c) %s</text>\n<text "
             "x=\"%zu\" y=\"%zu\">",
             left + 14, top + 22, "abcd"[method], titles[method], left + 14, top + 40);
    if (!panels->labels[method])
        kt_text_string(svg, "skipped");
    else
        kt_print(svg, "%zu clusters", (size_t)panels->summary->clusters[method]);
    if (!isnan(panels->summary->modularity[method]))
        kt_print(svg, ", modularity %.2f", panels->summary->modularity[method]);
    if (panels->labels[method] && method != KT_BY_TRAJECTORY)
        kt_print(svg, ", adjusted Rand index with (a) %.2f",
                 panels->summary->adjusted_rand[method][KT_BY_TRAJECTORY]);
    kt_text_string(svg, "</text>\n");
    return kt_draw_network(svg, &(kt_drawing){panels->graph, positions, panels->labels[method],
                                              sizes[method], (double)left, (double)(top + HEADING),
                                              PANEL, PANEL});
}

bool kt_draw_panels(kt_context *ctx, const kt_panels *panels, const char *path) {
    kt_text svg = {ctx};
    double *positions = NULL;
    locale_t locale;
    size_t clusters = 0;
    bool ok = kt_enter_plain_locale(ctx, &locale) &&
              KT_NEW(ctx, positions, 2 * panels->graph->nodes) &&
              kt_layout_network(ctx, panels->graph, panels->seed, positions);
    kt_svg_begin(&svg, 2 * PANEL + LEGEND, 2 * (PANEL + HEADING), "Four clusterings of one graph");
    for (size_t method = 0; ok && method < KT_METHODS; method++) {
        ok = draw_panel(&svg, panels, positions, method);
        clusters = kt_max(clusters, panels->summary->clusters[method]);
    }
    kt_draw_legend(&svg, 2 * PANEL + 12, HEADING, clusters);
    kt_svg_end(&svg);
    ok = ok && kt_save_text(&svg, path);
    kt_leave_plain_locale(locale);
    free(positions);
    free(svg.bytes);
    return ok;
}
