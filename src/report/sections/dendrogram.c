/* The linkage is in SciPy's layout. A branch is a node, under its own number, or the cluster that
 * row i merges, under the number `nodes` + i. The rows ascend by height, so the branches from any
 * number on are the top of the tree. The tree lies on its side, with its root to the left. */
#include "report/sections/dendrogram.h"

#include "base/messages.h"
#include "cluster/linkage_matrix.h"
#include "report/sections/metric_words.h"

enum {
    MOST_LEAVES = 24,
    BAR_WIDTH = 30, /* of a leaf's clusters */
    BAR_HEIGHT = 11,
    NAME_ROOM = 106,
    GAP = 5
};

static const char ABOVE_CUT_COLOR[] = "#777";

typedef struct {
    const kt_view *view;
    const double *linkage;
    size_t nodes;
    size_t first_opened;    /* branches below this number are drawn as leaves */
    size_t first_above_cut; /* those from this number on hold several clusters */
    kt_plot plot;           /* its x is the height, which falls to the right */
    size_t leaves_drawn, nodes_passed;
} dendrogram;

static double height_of(const dendrogram *d, size_t branch) {
    return branch < d->nodes ? 0 : kt_linkage_height(d->linkage, branch - d->nodes);
}

/* The lowest branch that is undone to leave the tree in that many pieces. */
static size_t first_undone(size_t nodes, size_t pieces) {
    size_t branches = 2 * nodes - 1;
    return branches - (pieces - 1);
}

static size_t leaves_of(const kt_view *view) {
    return kt_min(MOST_LEAVES, view->record->distinct);
}

/* The shares of its nodes that each cluster has. Those past the roles count as one. */
static void draw_clusters_of_leaf(const dendrogram *d, size_t size, double middle) {
    size_t counts[KT_MOST_ROLES + 1] = {0};
    for (size_t i = d->nodes_passed; i < kt_min(d->nodes_passed + size, d->nodes); i++) {
        size_t cluster = d->view->cut.labels[d->view->tree.leaves[i]];
        counts[cluster <= KT_MOST_ROLES ? cluster : KT_NO_CLUSTER]++;
    }
    kt_box box = {.left = kt_right_of(d->plot.area) + GAP,
                  .top = middle - BAR_HEIGHT / 2.0,
                  .height = BAR_HEIGHT};
    for (size_t cluster = 0; cluster <= KT_MOST_ROLES; cluster++) {
        box.width = BAR_WIDTH * (double)counts[cluster] / (double)size;
        if (counts[cluster])
            kt_draw_box(d->plot.svg, box, kt_color_of(cluster), cluster);
        box.left += box.width;
    }
}

/* Labels the next leaf, and returns its y in pixels. */
static double draw_leaf(dendrogram *d, size_t branch) {
    double y = d->plot.area.top + KT_LINE_HEIGHT * ((double)d->leaves_drawn + 0.5);
    size_t size = kt_linkage_size(d->linkage, d->nodes, branch);
    draw_clusters_of_leaf(d, size, y);
    char spare[KT_NUMBER_SIZE];
    kt_numeral count = kt_numeral_of("%s nodes", kt_count(size).text);
    kt_span name =
        branch < d->nodes ? kt_name_of(d->view->names, branch, spare) : kt_span_of(count.text);
    kt_draw_fitted(d->plot.svg, kt_right_of(d->plot.area) + GAP + BAR_WIDTH + GAP, y, KT_FROM, name,
                   NAME_ROOM);
    d->leaves_drawn++;
    d->nodes_passed += size;
    return y;
}

/* The caller goes on with the path's `d`. */
static void begin_line(const dendrogram *d, size_t branch) {
    kt_text *svg = d->plot.svg;
    kt_text_string(svg, "<path fill=\"none\" stroke-width=\"1.8\" stroke-linecap=\"square\" ");
    if (branch >= d->first_above_cut || d->view->record->refined) {
        kt_print(svg, "stroke=\"%s\" d=\"", ABOVE_CUT_COLOR);
        return;
    }
    size_t cluster = d->view->cut.labels[kt_linkage_member(d->linkage, d->nodes, branch)];
    kt_print(svg, "stroke=\"%s\" data-cluster=\"%zu\" d=\"", kt_color_of(cluster), cluster);
}

static double x_of(const dendrogram *d, double height) {
    return kt_right_of(d->plot.area) - (kt_plot_x(&d->plot, height) - d->plot.area.left);
}

/* Draws a branch and its stem to its parent, and returns the stem's y in pixels. */
static double draw_branch(dendrogram *d, size_t branch, double parent_height) {
    double height = 0, upper, lower;
    if (branch < d->first_opened) {
        upper = lower = draw_leaf(d, branch);
    } else {
        height = height_of(d, branch);
        upper = draw_branch(d, kt_linkage_side(d->linkage, branch - d->nodes, 0), height);
        lower = draw_branch(d, kt_linkage_side(d->linkage, branch - d->nodes, 1), height);
    }
    double x = x_of(d, height), y = (upper + lower) / 2;
    begin_line(d, branch);
    kt_print(d->plot.svg, "M%.1f %.1fV%.1fM%.1f %.1fH%.1f\"/>\n", x, upper, lower, x, y,
             x_of(d, parent_height));
    return y;
}

static bool is_cut(const kt_view *view) {
    return view->cut.count > 1 && view->cut.count <= leaves_of(view) && !view->record->refined;
}

/* Halfway between the last merge that the cut keeps and the first that it undoes. */
static void draw_cut(const dendrogram *d) {
    double height = (height_of(d, d->first_above_cut - 1) + height_of(d, d->first_above_cut)) / 2;
    kt_rule_at_x(&d->plot, d->plot.x.high - height);
}

/* The plot's own ticks would rise to the right. */
static void draw_heights(const dendrogram *d) {
    kt_axis heights = d->plot.x;
    heights.no_ticks = false;
    kt_ticks ticks = kt_ticks_along(&heights, d->plot.area.width);
    for (size_t i = 0; i < ticks.count; i++)
        kt_draw_tick(&d->plot, x_of(d, ticks.shares[i] * heights.high), ticks.numbers[i].text);
}

static bool draw(kt_text *svg, const void *subject, int width) {
    const kt_view *view = subject;
    size_t nodes = view->record->nodes, root = 2 * nodes - 2;
    dendrogram d = {.view = view,
                    .linkage = view->result->linkage,
                    .nodes = nodes,
                    .first_opened = first_undone(nodes, leaves_of(view)),
                    .first_above_cut = first_undone(nodes, view->cut.count)};
    bool is_ward = view->record->options.cluster.linkage == KT_WARD;
    kt_numeral label =
        kt_numeral_of("height (%s%s)", is_ward ? "Ward, on " : "", kt_distance_name(view));
    kt_plot_plan plan = {
        .title = "The top of the dendrogram",
        .width = width,
        .x = {.low = 0, .high = height_of(&d, root), .no_ticks = true, .label = label.text},
        .y = {.high = 1, .no_ticks = true},
        .area_height = KT_LINE_HEIGHT * (double)leaves_of(view),
        .left_room = KT_LINE_HEIGHT,
        .right_room = GAP + BAR_WIDTH + GAP + NAME_ROOM,
        .legend = {.clusters = view->cut.count}};
    d.plot = kt_plot_begin(svg, &plan);
    draw_heights(&d);
    draw_branch(&d, root, height_of(&d, root));
    if (is_cut(view))
        draw_cut(&d);
    kt_svg_end(svg);
    return true;
}

bool kt_show_dendrogram(kt_page *page, const kt_view *view) {
    assert(view->clustered);
    kt_text *html = &page->html;
    KT_TRY(kt_begin_figure(page, (kt_figure){.name = "dendrogram", .draw = draw, .subject = view},
                           "The top of the tree,"));
    kt_print(html, " down to %zu branch%s. Each bar shows the clusters of a branch's nodes.",
             leaves_of(view), leaves_of(view) == 1 ? "" : "es");
    if (is_cut(view))
        kt_print(html, " The dashed line cuts the tree into %s clusters.",
                 kt_count(view->cut.count).text);
    if (view->cut.count > leaves_of(view) && !view->record->refined)
        kt_print(html, " The cut into %s clusters lies further down.",
                 kt_count(view->cut.count).text);
    if (view->record->refined)
        kt_text_string(html, " The clusters were refined by k-means, so they are not a cut of it.");
    kt_end_figure(page);
    return true;
}
