#include "report/sections/link_matrix.h"

#include "base/messages.h"

enum {
    LEFT_MARGIN = 62,
    TOP_MARGIN = 52,
    RIGHT_MARGIN = 12,
    SWATCH = 7, /* the thickness of the strips of the clusters' colours */
    LEAST_CELL =
        18, /* these three are sides: with room for a label, for a ratio, and for a count too */
    RATIO_CELL = 24,
    COUNT_CELL = 50,
    LARGEST_CELL = 84,
    DOUBLINGS = 3 /* of the ratio, from the middle of the colours to either end */
};

/* A ratio of so few edges is mostly chance, so its colour is weakened. */
static const double FEW_EDGES = 5, FAINT = 0.25;
static const char NO_EVIDENCE_COLOR[] = "#fff";

typedef struct {
    kt_text *svg;
    const kt_links *links;
    bool has_rest; /* the last group is of several clusters */
    double left, cell;
} matrix;

static size_t cluster_of(const matrix *m, size_t group) {
    return m->has_rest && group + 1 == m->links->groups ? KT_NO_CLUSTER : group + 1;
}

static kt_numeral name_of(const matrix *m, size_t group) {
    return cluster_of(m, group) ? kt_numeral_of("%zu", group + 1) : kt_numeral_of("…");
}

static kt_numeral ratio_in_words(double ratio) {
    if (ratio >= 9.5)
        return kt_rounded(round(ratio));
    return kt_numeral_of(ratio >= 0.095 ? "%.1f" : "%.2f", ratio);
}

static void draw_numbers(const matrix *m, kt_box box, kt_link link, const char *color) {
    double x = box.left + box.width / 2, y = box.top + box.height / 2;
    kt_numeral ratio =
        link.edges ? ratio_in_words((double)link.edges / link.expected) : kt_count(0);
    kt_numeral count = kt_numeral_of("(%s)", kt_count(link.edges).text);
    bool with_count =
        link.edges && m->cell >= COUNT_CELL && kt_text_width(kt_span_of(count.text)) < m->cell;
    if (m->cell < RATIO_CELL || kt_text_width(kt_span_of(ratio.text)) > m->cell - 2)
        return;
    kt_print(m->svg, "<g fill=\"%s\">", kt_ink_on(color));
    kt_draw_text(m->svg, x, with_count ? y - KT_LINE_HEIGHT / 2.0 : y, KT_CENTERED, ratio.text);
    if (with_count)
        kt_draw_text(m->svg, x, y + KT_LINE_HEIGHT / 2.0, KT_CENTERED, count.text);
    kt_text_string(m->svg, "</g>");
}

/* No edge, where not even one is expected, says nothing. */
static void draw_cell(const matrix *m, size_t from, size_t to) {
    kt_link link = kt_link_between(m->links, from, to);
    bool is_telling = link.edges > 0 || link.expected >= 1;
    double doublings = link.edges ? log2((double)link.edges / link.expected) : -DOUBLINGS;
    doublings = fmin(fmax(doublings, -DOUBLINGS), DOUBLINGS);
    if ((double)link.edges < FEW_EDGES && link.expected < FEW_EDGES)
        doublings *= FAINT;
    kt_color color = kt_color_at(KT_DIVERGING, 0.5 + doublings / (2 * DOUBLINGS));
    kt_box box = {.left = m->left + m->cell * (double)to + 0.5,
                  .top = TOP_MARGIN + m->cell * (double)from + 0.5,
                  .width = m->cell - 1,
                  .height = m->cell - 1};
    kt_print(m->svg,
             "<g data-cluster=\"%zu\" data-partner=\"%zu\"><title>%s %s %s: %s edge%s, %s "
             "expected</title>",
             cluster_of(m, from), cluster_of(m, to), name_of(m, from).text,
             m->links->directed ? "to" : "and", name_of(m, to).text, kt_count(link.edges).text,
             kt_plural(link.edges), kt_rounded(link.expected).text);
    kt_draw_box(m->svg, box, is_telling ? color.text : NO_EVIDENCE_COLOR, KT_NO_CLUSTER);
    if (is_telling)
        draw_numbers(m, box, link, color.text);
    kt_text_string(m->svg, "</g>\n");
}

static void draw_headings(const matrix *m, size_t group) {
    size_t cluster = cluster_of(m, group);
    double offset = m->cell * (double)group;
    kt_box above = {.left = m->left + offset + 0.5,
                    .top = TOP_MARGIN - SWATCH - 3,
                    .width = m->cell - 1,
                    .height = SWATCH};
    kt_box beside = {.left = m->left - SWATCH - 3,
                     .top = TOP_MARGIN + offset + 0.5,
                     .width = SWATCH,
                     .height = m->cell - 1};
    kt_print(m->svg, "<g data-cluster=\"%zu\">", cluster);
    kt_draw_box(m->svg, above, kt_color_of(cluster), KT_NO_CLUSTER);
    kt_draw_box(m->svg, beside, kt_color_of(cluster), KT_NO_CLUSTER);
    kt_draw_text(m->svg, above.left + above.width / 2, above.top - 10, KT_CENTERED,
                 name_of(m, group).text);
    kt_draw_text(m->svg, beside.left - 4, beside.top + beside.height / 2, KT_UP_TO,
                 name_of(m, group).text);
    kt_text_string(m->svg, "</g>\n");
}

static size_t groups_that_fit(int width) {
    return (size_t)(width - LEFT_MARGIN - RIGHT_MARGIN) / LEAST_CELL;
}

static bool draw(kt_text *svg, const void *subject, int width) {
    static_assert(DOUBLINGS == 3, "the colour bar says so");
    const kt_view *view = subject;
    kt_links links;
    kt_merge_links(view->links, groups_that_fit(width), &links);
    double room = width - LEFT_MARGIN - RIGHT_MARGIN;
    matrix m = {.svg = svg,
                .links = &links,
                .has_rest = links.groups < view->cut.count,
                .cell = fmin(room / (double)links.groups, LARGEST_CELL)};
    double side = m.cell * (double)links.groups;
    m.left = fmax(LEFT_MARGIN, (width - side) / 2);

    double bar_top = TOP_MARGIN + side + 10;
    kt_svg_begin(svg, width, bar_top + KT_COLOR_BAR_HEIGHT, "Links between the clusters");
    kt_draw_text(svg, m.left + side / 2, KT_LINE_HEIGHT / 2.0 + 2, KT_CENTERED,
                 links.directed ? "to cluster" : "cluster");
    kt_draw_upright(svg, m.left - LEFT_MARGIN + KT_LINE_HEIGHT, TOP_MARGIN + side / 2,
                    links.directed ? "from cluster" : "cluster");
    for (size_t from = 0; from < links.groups; from++) {
        draw_headings(&m, from);
        for (size_t to = 0; to < links.groups; to++)
            draw_cell(&m, from, to);
    }
    kt_print(svg,
             "<rect x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%.1f\" fill=\"none\" "
             "stroke=\"#ccc\"/>\n",
             m.left, TOP_MARGIN, side, side);
    kt_color_bar bar = {.map = KT_DIVERGING,
                        .label = "edges, over those expected",
                        .low = {"≤ 1/8"},
                        .middle = {"1"},
                        .high = {"≥ 8"}};
    kt_draw_color_bar(svg, &bar, m.left + side / 2, bar_top);
    kt_svg_end(svg);
    return true;
}

bool kt_show_link_matrix(kt_page *page, const kt_view *view) {
    if (!view->links) {
        kt_print_hint(&page->html, "<p class=\"note\">This result was stored without its edges. To "
                                   "see which roles link to "
                                   "which, and their neighbours and depth, name the graph that was "
                                   "run with `kt-report --graph`.</p>");
        return true;
    }
    KT_TRY(kt_begin_figure(page, (kt_figure){.name = "links", .draw = draw, .subject = view},
                           "Which roles link to which."));
    kt_print(
        &page->html,
        " A cell is the count of edges between two clusters, over what their degrees would give if "
        "edges were paired at random: red is more, and blue fewer. The count itself is in brackets "
        "where there is room, and shows on hovering. A cell is faint if both are below %g, and "
        "blank if it has no edge and would have less than one.",
        FEW_EDGES);
    if (view->record->options.read.bipartite)
        kt_text_string(&page->html, " The pairing ignores the graph's two sides, so it expects "
                                    "edges within a side too, and too few across.");
    if (view->cut.count > groups_that_fit(KT_PHONE_WIDTH))
        kt_text_string(&page->html, " Where not all clusters fit, “…” is the rest together.");
    kt_end_figure(page);
    return true;
}
