/* The linkage is in SciPy's layout. A branch is a node, under its own number, or the cluster that
 * row i merges, under the number `nodes` + i. The rows ascend by height, so the branches from any
 * number on are the top of the tree. */
#include "report/dendrogram.h"

#include "report/markup.h"
#include "report/plot.h"
#include "report/svg.h"

#include <kt/cluster.h>

#include "cluster/linkage_matrix.h"

enum {
    MOST_LEAVES = 40,      /* as many labels as fit along the axis */
    LONGEST_LEAF_NAME = 6, /* in characters, which fit above the axis's own label */
    LEAF_LABEL_SHIFT = 3,  /* to the right, which centres a slanted label's end under its stem */
    LEAF_LABEL_DROP = 7,
    CUT_LABEL_OUTSET = 42, /* to the left of the plot's area */
    CUT_LABEL_DROP = 4     /* centres the word on its line */
};

static const char ABOVE_CUT_COLOR[] = "#777";

static const char *const HEIGHT_LABELS[] = {[KT_CORRELATION] = "height (1 − r)",
                                            [KT_COSINE] = "height (1 − cosine)",
                                            [KT_EUCLIDEAN] = "height (Euclidean distance)"};

typedef struct {
    size_t first, second; /* branches */
    double height;
    double size; /* in nodes */
} merge;

typedef struct {
    const kt_view *view;
    size_t nodes;
    size_t first_opened;    /* branches below this number are drawn as leaves */
    size_t first_above_cut; /* those from this number on hold several clusters */
    kt_plot plot;           /* its leaves stand at x = 1, 2, ... */
    size_t leaves_drawn;
} dendrogram;

static bool is_node(const dendrogram *d, size_t branch) {
    return branch < d->nodes;
}

static merge merge_of(const dendrogram *d, size_t branch) {
    assert(branch >= d->nodes && branch < 2 * d->nodes - 1);
    const double *linkage = d->view->result->linkage;
    size_t row = branch - d->nodes;
    return (merge){.first = kt_linkage_side(linkage, row, 0),
                   .second = kt_linkage_side(linkage, row, 1),
                   .height = kt_linkage_height(linkage, row),
                   .size = (double)kt_linkage_size(linkage, d->nodes, branch)};
}

static double height_of(const dendrogram *d, size_t branch) {
    return is_node(d, branch) ? 0 : merge_of(d, branch).height;
}

/* The lowest branch that is undone to leave the tree in that many pieces. */
static size_t first_undone(size_t nodes, size_t pieces) {
    size_t branches = 2 * nodes - 1;
    return branches - (pieces - 1);
}

static const char *color_of(const dendrogram *d, size_t branch) {
    if (branch >= d->first_above_cut || d->view->record->refined)
        return ABOVE_CUT_COLOR;
    return kt_color_of(
        d->view->cut.labels[kt_linkage_member(d->view->result->linkage, d->nodes, branch)]);
}

/* Labels the next leaf, and returns its x in pixels. */
static double draw_leaf(dendrogram *d, size_t branch) {
    kt_text *svg = d->plot.svg;
    d->leaves_drawn++;
    double x = kt_plot_x(&d->plot, (double)d->leaves_drawn);
    double bottom = d->plot.area.top + d->plot.area.height;
    kt_print(svg,
             "<text transform=\"translate(%.1f %.1f) rotate(-60)\" "
             "text-anchor=\"end\" font-size=\"9\">",
             x + LEAF_LABEL_SHIFT, bottom + LEAF_LABEL_DROP);
    if (is_node(d, branch))
        kt_escape_name(svg, d->view->names, branch, LONGEST_LEAF_NAME);
    else
        kt_print(svg, "(%.0f)", merge_of(d, branch).size);
    kt_text_string(svg, "</text>\n");
    return x;
}

static void draw_stem(const dendrogram *d, size_t branch, double x, double from, double to) {
    kt_print(d->plot.svg, "<path d=\"M%.1f %.1fV%.1f\" stroke=\"%s\" stroke-width=\"2\"/>\n", x,
             kt_plot_y(&d->plot, from), kt_plot_y(&d->plot, to), color_of(d, branch));
}

/* Draws a branch and its stem up to its parent, and returns the stem's x in pixels. */
static double draw_branch(dendrogram *d, size_t branch, double parent_height) {
    if (branch < d->first_opened) {
        double x = draw_leaf(d, branch);
        draw_stem(d, branch, x, 0, parent_height);
        return x;
    }
    merge joined = merge_of(d, branch);
    double left = draw_branch(d, joined.first, joined.height);
    double right = draw_branch(d, joined.second, joined.height);
    kt_print(d->plot.svg,
             "<path d=\"M%.1f %.1fH%.1f\" stroke=\"%s\" stroke-width=\"2\" "
             "stroke-linecap=\"square\"/>\n",
             left, kt_plot_y(&d->plot, joined.height), right, color_of(d, branch));
    double x = (left + right) / 2;
    draw_stem(d, branch, x, joined.height, parent_height);
    return x;
}

/* Halfway between the last merge that the cut keeps and the first that it undoes. */
static void draw_cut(const dendrogram *d) {
    const kt_box *area = &d->plot.area;
    double below = height_of(d, d->first_above_cut - 1);
    double above = height_of(d, d->first_above_cut);
    double y = kt_plot_y(&d->plot, (below + above) / 2);
    kt_print(d->plot.svg, "<path d=\"M%.1f %.1fh%.1f\" stroke=\"#222\" stroke-dasharray=\"6 4\"/>",
             area->left, y, area->width);
    kt_print(d->plot.svg, "<text x=\"%.1f\" y=\"%.1f\">cut</text>\n", area->left - CUT_LABEL_OUTSET,
             y + CUT_LABEL_DROP);
}

static void draw(kt_text *svg, const kt_view *view, size_t leaves) {
    size_t nodes = view->record->nodes;
    dendrogram d = {.view = view,
                    .nodes = nodes,
                    .first_opened = first_undone(nodes, leaves),
                    .first_above_cut = first_undone(nodes, view->cut.count)};
    size_t root = 2 * nodes - 2;
    double root_height = height_of(&d, root);
    kt_axis x = {.low = 0,
                 .high = (double)leaves + 0.5,
                 .whole = true,
                 .no_ticks = true,
                 .label = "node, or (count of nodes)"};
    kt_axis y = {.low = 0,
                 .high = root_height,
                 .label = HEIGHT_LABELS[view->record->options.cluster.metric]};
    size_t in_legend = view->record->refined ? 0 : kt_legend_clusters(view);

    d.plot = kt_plot_begin(svg, "The top of the dendrogram", x, y, in_legend);
    draw_branch(&d, root, root_height);
    if (view->cut.count > 1 && !view->record->refined)
        draw_cut(&d);
    kt_svg_end(svg);
}

bool kt_show_dendrogram(kt_page *page) {
    const kt_view *view = page->view;
    assert(view->clustered);
    size_t leaves = kt_min(MOST_LEAVES, view->record->distinct);
    draw(&page->svg, view, leaves);
    if (view->record->refined)
        return kt_place_figure(page, "dendrogram",
                               "<b>The top of the tree,</b> down to %zu %s. The clusters were "
                               "refined by k-means, so they are not a cut of it.",
                               leaves, leaves == 1 ? "branch" : "branches");
    return kt_place_figure(page, "dendrogram",
                           "<b>The top of the tree,</b> down to %zu %s. "
                           "The dashed line cuts it into %zu cluster%s.",
                           leaves, leaves == 1 ? "branch" : "branches", view->cut.count,
                           kt_plural(view->cut.count));
}
