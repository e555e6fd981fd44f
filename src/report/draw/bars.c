#include "report/draw/bars.h"

#include "report/draw/plot.h"

#include <math.h>
#include <stdio.h>

enum {
    ROW_HEIGHT = 20,
    BAR_HEIGHT = 14,
    NAME_GAP = 6
};

static const double MOST_FOR_NAMES = 0.36; /* of the width */

kt_bar *kt_add_bar(kt_bar_chart *chart, kt_span name, double value, const char *color) {
    assert(chart->count < KT_MOST_BARS);
    kt_bar *bar = &chart->bars[chart->count++];
    *bar = (kt_bar){.value = value, .color = color, .node = KT_NO_NODE};
    snprintf(bar->name, sizeof bar->name, "%.*s", (int)name.length, name.text);
    return bar;
}

static void draw_row(const kt_plot *plot, const kt_bar *bar, double middle, double name_room) {
    kt_text *svg = plot->svg;
    if (bar->node != KT_NO_NODE)
        kt_print(svg, "<g data-node=\"%u\">", bar->node);
    else if (bar->cluster != KT_NO_CLUSTER)
        kt_print(svg, "<g data-cluster=\"%zu\">", bar->cluster);
    else
        kt_text_string(svg, "<g>");
    kt_print(svg, "<title>%.4g</title>", bar->value);
    double zero = kt_plot_x(plot, 0), end = kt_plot_x(plot, bar->value);
    kt_box box = {.left = fmin(zero, end),
                  .top = middle - BAR_HEIGHT / 2.0,
                  .width = fabs(end - zero),
                  .height = BAR_HEIGHT};
    kt_draw_box(svg, box, bar->color, KT_NO_CLUSTER);
    kt_draw_fitted(svg, plot->area.left - NAME_GAP, middle, KT_UP_TO, kt_span_of(bar->name),
                   name_room);
    kt_text_string(svg, "</g>\n");
}

bool kt_draw_bars(kt_text *svg, const void *chart, int width) {
    const kt_bar_chart *c = chart;
    kt_plot_plan plan = {.title = c->title,
                         .width = width,
                         .x = c->axis,
                         .y = {.high = 1, .no_ticks = true},
                         .area_height = ROW_HEIGHT * (double)kt_max(c->count, 1)};
    kt_axis_cover(&plan.x, 0);
    for (size_t i = 0; i < c->count; i++) {
        kt_axis_cover(&plan.x, c->bars[i].value);
        plan.left_room = fmax(plan.left_room, kt_text_width(kt_span_of(c->bars[i].name)));
    }
    plan.left_room = fmin(plan.left_room, MOST_FOR_NAMES * width);

    kt_plot plot = kt_plot_begin(svg, &plan);
    for (size_t i = 0; i < c->count; i++)
        draw_row(&plot, &c->bars[i], plot.area.top + ROW_HEIGHT * ((double)i + 0.5),
                 plan.left_room);
    for (size_t i = 0; i < KT_COUNT_OF(c->rules); i++)
        if (c->rules[i] != 0)
            kt_rule_at_x(&plot, c->rules[i]);
    kt_svg_end(svg);
    return true;
}
