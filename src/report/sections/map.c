#include "report/sections/map.h"

#include "report/draw/labels.h"
#include "report/draw/scatter.h"

#include <stdlib.h>

static kt_dot dot_of(const void *source, size_t node) {
    const kt_view *view = source;
    size_t cluster = view->cut.labels[node];
    return (kt_dot){.x = kt_map_coordinate(view, node, 0),
                    .y = kt_map_coordinate(view, node, 1),
                    .group = cluster <= view->role_count ? cluster : KT_NO_CLUSTER};
}

/* Each number stands at its cluster's largest bubble, and the bubbles are in that order. */
static void number_clusters(const kt_scatter *scatter, const kt_plot *plot) {
    kt_labels labels = {.svg = plot->svg, .bounds = plot->area};
    kt_text_string(plot->svg, "<g font-weight=\"bold\">");
    for (size_t cluster = 1; cluster < kt_min(scatter->groups, 2 * KT_COLORS + 1); cluster++) {
        const kt_bubble *bubble = scatter->bubbles, *end = bubble + scatter->bubble_count;
        while (bubble < end && bubble->group != cluster)
            bubble++;
        if (bubble < end)
            kt_place_label(&labels, kt_bubble_center(scatter, plot, bubble),
                           kt_bubble_radius(scatter, plot, bubble->count),
                           kt_span_of(kt_count(cluster).text));
    }
    kt_text_string(plot->svg, "</g>\n");
}

static bool draw(kt_text *svg, const void *subject, int width) {
    kt_plot plot = kt_begin_scatter(svg, subject, width);
    number_clusters(subject, &plot);
    kt_allow_marks(&plot, "axis1", "axis2");
    kt_svg_end(svg);
    return true;
}

bool kt_show_map(kt_page *page, const kt_view *view) {
    assert(view->clustered);
    kt_scatter scatter = {.title = "The nodes on the first two principal axes",
                          .x = kt_axis_named("first principal axis"),
                          .y = kt_axis_named("second principal axis"),
                          .source = view,
                          .items = view->record->nodes,
                          .dot_of = dot_of,
                          .groups = view->role_count + 1,
                          .by_cluster = true,
                          .legend = kt_legend_of(view)};
    bool ok = kt_gather_bubbles(view->ctx, &scatter);
    if (ok)
        ok = kt_begin_figure(page, (kt_figure){.name = "map", .draw = draw, .subject = &scatter},
                             "A map of all nodes,");
    free(scatter.bubbles);
    KT_TRY(ok);
    kt_text_string(
        &page->html,
        " on the principal axes of their trajectories. Nodes of a cluster that lie close together "
        "share a circle, whose area is their count; specks are drawn larger, and pale.");
    kt_end_figure(page);
    return true;
}
