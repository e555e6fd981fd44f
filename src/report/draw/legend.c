#include "report/draw/legend.h"

enum {
    ROW_HEIGHT = 20,
    SQUARE_SIDE = 12,
    WORDS_INDENT = 16,
    ENTRY_GAP = 12,
    BAR_WIDTH = 240,
    BAR_THICKNESS = 10,
    BAR_STEPS = 40
};

static const char HEADING[] = "cluster";

static kt_numeral words_of(kt_legend legend, size_t cluster) {
    size_t last = cluster > KT_COLORS ? legend.clusters : cluster;
    kt_numeral numbers =
        last > cluster ? kt_numeral_of("%zu to %zu", cluster, last) : kt_numeral_of("%zu", cluster);
    if (!legend.members)
        return numbers;
    const uint32_t *starts = legend.members->starts;
    kt_numeral share = kt_percent(starts[last + 1] - starts[cluster], starts[legend.clusters + 1]);
    return kt_numeral_of("%s (%s)", numbers.text, share.text);
}

static void draw_entry(kt_text *svg, size_t cluster, const char *words, double x, double middle) {
    if (cluster > KT_COLORS)
        kt_text_string(svg, "<g>");
    else
        kt_print(svg, "<g data-cluster=\"%zu\">", cluster);
    kt_box square = {
        .left = x, .top = middle - SQUARE_SIDE / 2.0, .width = SQUARE_SIDE, .height = SQUARE_SIDE};
    kt_draw_box(svg, square, kt_color_of(cluster), KT_NO_CLUSTER);
    kt_draw_text(svg, x + WORDS_INDENT, middle, KT_FROM, words);
    kt_text_string(svg, "</g>\n");
}

/* Returns the height. Without `svg` it only measures. */
static double flow(kt_text *svg, kt_legend legend, double left, double top, double width) {
    if (!legend.clusters)
        return 0;
    double x = kt_text_width(kt_span_of(HEADING)) + ENTRY_GAP, y = ROW_HEIGHT / 2.0;
    if (svg)
        kt_draw_text(svg, left, top + y, KT_FROM, HEADING);
    for (size_t cluster = 1; cluster <= kt_min(legend.clusters, KT_COLORS + 1); cluster++) {
        kt_numeral words = words_of(legend, cluster);
        double entry_width = WORDS_INDENT + kt_text_width(kt_span_of(words.text));
        if (x + entry_width > width) {
            x = 0;
            y += ROW_HEIGHT;
        }
        if (svg)
            draw_entry(svg, cluster, words.text, left + x, top + y);
        x += entry_width + ENTRY_GAP;
    }
    return y + ROW_HEIGHT / 2.0;
}

double kt_legend_height(kt_legend legend, double width) {
    return flow(NULL, legend, 0, 0, width);
}

void kt_draw_legend(kt_text *svg, kt_legend legend, double left, double top, double width) {
    flow(svg, legend, left, top, width);
}

void kt_draw_color_bar(kt_text *svg, const kt_color_bar *bar, double center, double top) {
    double left = center - BAR_WIDTH / 2.0, step = (double)BAR_WIDTH / BAR_STEPS;
    double bar_top = top + KT_LINE_HEIGHT + 4;
    kt_draw_text(svg, center, top + KT_LINE_HEIGHT / 2.0, KT_CENTERED, bar->label);
    kt_text_string(svg, "<g shape-rendering=\"crispEdges\">");
    for (size_t i = 0; i < BAR_STEPS; i++) {
        kt_box box = {.left = left + step * (double)i,
                      .top = bar_top,
                      .width = step,
                      .height = BAR_THICKNESS};
        kt_draw_box(svg, box, kt_color_at(bar->map, ((double)i + 0.5) / BAR_STEPS).text,
                    KT_NO_CLUSTER);
    }
    kt_text_string(svg, "</g>\n");
    double y = bar_top + BAR_THICKNESS + 11;
    kt_draw_text(svg, left, y, KT_CENTERED, bar->low.text);
    kt_draw_text(svg, center, y, KT_CENTERED, bar->middle.text);
    kt_draw_text(svg, left + BAR_WIDTH, y, KT_CENTERED, bar->high.text);
}
