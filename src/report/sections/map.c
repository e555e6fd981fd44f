#include "report/sections/map.h"

#include "base/memory.h"
#include "cluster/summary.h"
#include "points/axes.h"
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

typedef struct {
    double along[2], total; /* over the nodes, in the units of the points */
} variances;

static bool find_variances(const kt_view *view, variances *found) {
    const kt_points *points = &view->points;
    double *mean;
    KT_TRY(KT_NEW(view->ctx, mean, points->stride));
    kt_centroid(view->ctx, points, view->cut.members.members, points->nodes, mean);
    for (size_t node = 0; node < points->nodes; node++) {
        const double *point = kt_point(points, points->point_of[node]);
        found->total += kt_kernels_of(view->ctx)->distance(point, mean, points->stride);
        for (size_t axis = 0; axis < KT_COUNT_OF(found->along); axis++)
            found->along[axis] += (point[axis] - mean[axis]) * (point[axis] - mean[axis]);
    }
    free(mean);
    return kt_proceed(view->ctx);
}

static kt_path label_of(const kt_view *view, const variances *v, size_t axis) {
    const char *which = axis == 0 ? "first" : "second";
    const char *kind = kt_is_rotated(view->reader.dimensions) ? "principal axis" : "coordinate";
    if (view->points.count == 1)
        return kt_path_format("%s %s", which, kind);
    return kt_path_format("%s %s (%.0f%% of variance)", which, kind,
                          100 * v->along[axis] / v->total);
}

bool kt_show_map(kt_page *page, const kt_view *view) {
    assert(view->clustered);
    variances v = {0};
    KT_TRY(find_variances(view, &v));
    kt_path across = label_of(view, &v, 0), up = label_of(view, &v, 1);
    kt_scatter scatter = {.title = "A map of the nodes",
                          .x = kt_axis_named(across.text),
                          .y = kt_axis_named(up.text),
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
        kt_is_rotated(view->reader.dimensions)
            ? " on the principal axes of their trajectories. The axes are fitted to a sample, in "
              "which identical trajectories may count once, and the shares are over all nodes, so "
              "the second can be the larger."
            : " on two coordinates of their trajectories, which are too long for principal axes.");
    kt_text_string(
        &page->html,
        " Nodes of a cluster that lie close together share a circle, whose area is their count; "
        "specks are drawn larger, and pale.");
    kt_end_figure(page);
    return true;
}
