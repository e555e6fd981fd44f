#include "report/sections/heat_map.h"

#include "cluster/linkage_matrix.h"
#include "report/sections/heat_cells.h"
#include "report/sections/metric_words.h"
#include "report/view/tree_rows.h"

#include <stdlib.h>

enum {
    MOST_NAMED_ROWS = 50,
    HEIGHT = 640, /* of the cells, unless the rows are named */
    PHONE_HEIGHT = 480,
    TOP_MARGIN = 8,
    STEPS_HEIGHT = 46,
    GAP = 4
};

/* From left to right. */
typedef struct {
    double tree, strip, labels;
} widths;

static const widths WIDE = {.tree = 170, .strip = 20, .labels = 130};
static const widths NARROW = {.tree = 44, .strip = 10, .labels = 72};

typedef struct {
    const kt_view *view;
    const kt_tree_row *rows;
    size_t row_count;
    widths widths;
    kt_plot plot; /* of the cells; y is the depth */
} picture;

static bool names_rows(const kt_view *view) {
    return view->record->nodes <= MOST_NAMED_ROWS;
}

static double y_of(const picture *p, size_t slot) {
    return p->plot.area.top + p->plot.area.height * (double)slot / (double)p->view->tree.slots;
}

static double middle_of(const picture *p, size_t first, size_t end) {
    return (y_of(p, p->rows[first].first) + y_of(p, p->rows[end - 1].end)) / 2;
}

static double x_of_merge(const picture *p, size_t merge) {
    const double *linkage = p->view->result->linkage;
    double highest = kt_linkage_height(linkage, p->view->record->nodes - 2);
    double share = highest > 0 ? kt_linkage_height(linkage, merge) / highest : 0;
    return p->widths.tree - (p->widths.tree - GAP) * share;
}

/* Adds the tree of these rows to a path, and returns where its root is. They part where the last
 * merge joined them. */
static kt_position add_branch(const picture *p, size_t first, size_t end) {
    if (end - first == 1)
        return (kt_position){.x = p->widths.tree, .y = middle_of(p, first, end)};
    size_t split = first + 1;
    for (size_t row = split; row < end; row++)
        if (p->rows[row].join > p->rows[split].join)
            split = row;
    kt_position upper = add_branch(p, first, split), lower = add_branch(p, split, end);
    double x = x_of_merge(p, p->rows[split].join);
    kt_print(p->plot.svg, "M%.1f %.1fH%.1fV%.1fH%.1f", upper.x, upper.y, x, lower.y, lower.x);
    return (kt_position){.x = x, .y = (upper.y + lower.y) / 2};
}

static void draw_tree(const picture *p) {
    kt_text_string(p->plot.svg, "<path fill=\"none\" stroke=\"#444\" stroke-width=\"0.9\" d=\"");
    add_branch(p, 0, p->row_count);
    kt_text_string(p->plot.svg, "\"/>\n");
}

static size_t cluster_of(const picture *p, size_t row) {
    return p->view->cut.labels[p->rows[row].node];
}

/* Of the rows from `first` on that are of one cluster. */
static size_t end_of_run(const picture *p, size_t first) {
    size_t end = first + 1;
    while (end < p->row_count && cluster_of(p, end) == cluster_of(p, first))
        end++;
    return end;
}

/* Each run also gets a veil over its cells, which shows only while another cluster is marked. */
static void draw_strip(const picture *p) {
    kt_text *svg = p->plot.svg;
    const kt_box *area = &p->plot.area;
    kt_text_string(svg, "<g shape-rendering=\"crispEdges\">");
    for (size_t first = 0; first < p->row_count; first = end_of_run(p, first)) {
        double top = y_of(p, p->rows[first].first);
        double height = y_of(p, p->rows[end_of_run(p, first) - 1].end) - top;
        size_t cluster = cluster_of(p, first);
        kt_box box = {
            .left = p->widths.tree + GAP, .top = top, .width = p->widths.strip, .height = height};
        kt_draw_box(svg, box, kt_color_of(cluster), cluster);
        kt_print(svg,
                 "<path class=\"veil\" data-cluster=\"%zu\" d=\"M%.1f %.1fh%.1fv%.1fH%.1f\" "
                 "fill=\"#fff\" opacity=\"0\"/>",
                 cluster, area->left, top, area->width, height, area->left);
    }
    kt_text_string(svg, "</g>\n");
}

static void name_rows(const picture *p) {
    kt_text *svg = p->plot.svg;
    for (size_t row = 0; row < p->row_count; row++) {
        char spare[KT_NUMBER_SIZE];
        kt_print(svg, "<g data-node=\"%u\" data-cluster=\"%zu\">", p->rows[row].node,
                 cluster_of(p, row));
        kt_draw_fitted(svg, kt_right_of(p->plot.area) + GAP, middle_of(p, row, row + 1), KT_FROM,
                       kt_name_of(p->view->names, p->rows[row].node, spare),
                       p->widths.labels - GAP);
        kt_text_string(svg, "</g>");
    }
}

/* Beside the cluster's longest run; NaN if it has no row. */
static double place_for_label(const picture *p, size_t cluster) {
    double middle = NAN;
    size_t longest = 0;
    for (size_t first = 0; first < p->row_count; first = end_of_run(p, first)) {
        size_t end = end_of_run(p, first), slots = p->rows[end - 1].end - p->rows[first].first;
        if (cluster_of(p, first) == cluster && slots > longest) {
            longest = slots;
            middle = middle_of(p, first, end);
        }
    }
    return middle;
}

/* Larger clusters come first, and one whose label would touch theirs goes without. */
static void name_clusters(const picture *p, bool is_narrow) {
    kt_text *svg = p->plot.svg;
    double taken[KT_MOST_ROLES];
    size_t count = 0;
    for (const kt_role *role = p->view->roles; role < p->view->roles + p->view->role_count;
         role++) {
        double y = place_for_label(p, role->cluster);
        bool has_room = !isnan(y);
        for (size_t i = 0; i < count; i++)
            has_room &= fabs(y - taken[i]) >= KT_LINE_HEIGHT - 1;
        if (!has_room)
            continue;
        taken[count++] = y;
        kt_numeral label = kt_numeral_of("%s%zu", is_narrow ? "" : "cluster ", role->cluster);
        kt_numeral longer = kt_numeral_of("%s (%s)", label.text,
                                          kt_percent(role->size, p->view->record->nodes).text);
        bool fits = kt_text_width(kt_span_of(longer.text)) <= p->widths.labels - GAP;
        kt_print(svg, "<g data-cluster=\"%zu\">", role->cluster);
        kt_draw_text(svg, kt_right_of(p->plot.area) + GAP, y, KT_FROM,
                     fits ? longer.text : label.text);
        kt_text_string(svg, "</g>");
    }
}

/* The narrow figure borrows the cells of the wide one. */
static void place_cells(const picture *p, const kt_heat_cells *cells, bool is_narrow) {
    kt_text *svg = p->plot.svg;
    const kt_box *area = &p->plot.area;
    kt_print(svg, "<g transform=\"translate(%.1f %.1f) scale(%.5f %.5f)\">", area->left, area->top,
             area->width / KT_HEAT_UNITS, area->height / (double)p->view->tree.slots);
    if (is_narrow) {
        kt_text_string(svg, "<use href=\"#heat-cells\"/></g>\n");
        return;
    }
    kt_text_string(svg, "<g id=\"heat-cells\">");
    kt_draw_heat_cells(svg, cells);
    kt_text_string(svg, "</g></g>\n");
}

static picture plan_picture(kt_text *svg, const kt_view *view, int width) {
    bool is_narrow = width == KT_PHONE_WIDTH;
    picture p = {.view = view,
                 .rows = view->tree.rows,
                 .row_count = view->tree.row_count,
                 .widths = is_narrow ? NARROW : WIDE,
                 .plot = {.svg = svg, .x = kt_step_axis(&view->steps), .y = {.low = 1, .high = 0}}};
    kt_box *area = &p.plot.area;
    area->left = p.widths.tree + GAP + p.widths.strip + GAP;
    area->top = TOP_MARGIN + kt_room_for_parts(&view->steps);
    area->width = width - area->left - p.widths.labels;
    area->height = is_narrow ? PHONE_HEIGHT : HEIGHT;
    if (names_rows(view))
        area->height = KT_LINE_HEIGHT * (double)view->tree.slots;
    return p;
}

static bool draw(kt_text *svg, const void *subject, int width) {
    const kt_heat_cells *cells = subject;
    const kt_view *view = cells->view;
    picture p = plan_picture(svg, view, width);
    const kt_box *area = &p.plot.area;
    double center = area->left + area->width / 2, bar_top = kt_bottom_of(*area) + STEPS_HEIGHT;
    kt_legend legend = {.clusters = view->cut.count};
    double legend_top = bar_top + KT_COLOR_BAR_HEIGHT;
    kt_svg_begin(svg, width, legend_top + kt_legend_height(legend, width - GAP),
                 "Heat map of the trajectories");
    place_cells(&p, cells, width == KT_PHONE_WIDTH);
    draw_tree(&p);
    draw_strip(&p);
    if (names_rows(view))
        name_rows(&p);
    else
        name_clusters(&p, width == KT_PHONE_WIDTH);
    kt_draw_steps(&p.plot, &view->steps);
    kt_draw_text(svg, center, bar_top - KT_LINE_HEIGHT + 2, KT_CENTERED, p.plot.x.label);
    kt_draw_color_bar(svg, &cells->bar, center, bar_top);
    kt_draw_legend(svg, legend, GAP, legend_top, width - GAP);
    kt_allow_marks(&p.plot, NULL, "depth");
    kt_svg_end(svg);
    return true;
}

static bool show(kt_page *page, const kt_heat_cells *cells) {
    const kt_view *view = cells->view;
    kt_text *html = &page->html;
    kt_figure figure = {.name = "heatmap", .draw = draw, .subject = cells, .full_width = true};
    KT_TRY(kt_begin_figure(page, figure, "The trajectories in the order of the tree,"));
    kt_text_string(html, " with each node's cluster in the strip between.");
    kt_print_standardising(html, view);
    if (view->tree.row_count == view->record->nodes)
        kt_text_string(html, " Each row is a node.");
    else
        kt_print(html,
                 " The rows are %zu of the %s nodes, evenly spaced within each cluster; small "
                 "clusters get more than their share.",
                 view->tree.row_count, kt_count(view->record->nodes).text);
    if (view->record->refined)
        kt_text_string(
            html, " The clusters were refined by k-means, so they need not be whole branches.");
    kt_print_steps_note(html, &view->steps);
    kt_end_figure(page);
    return true;
}

bool kt_show_heat_map(kt_page *page, kt_view *view) {
    kt_heat_cells cells;
    kt_begin_section(page, "heat", "Heat map");
    bool ok = kt_heat_cells_create(view, &cells);
    if (ok)
        ok = show(page, &cells);
    kt_end_section(page);
    free(cells.values);
    return ok;
}
