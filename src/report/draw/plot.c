#include "report/draw/plot.h"

#include <math.h>

enum {
    EDGE = 6, /* kept clear at the figure's sides */
    TOP_MARGIN = 10,
    RIGHT_MARGIN = 20,
    BOTTOM_MARGIN = 48, /* for the numbers and the label of x */
    Y_LABEL_ROOM = 24,
    TICK_LENGTH = 4,
    X_NUMBER_DROP = 14,
    X_LABEL_DROP = 34,
    Y_NUMBER_GAP = 6,
    AREA_HEIGHT = 330,
    PHONE_AREA_HEIGHT = 250
};

double kt_plot_x(const kt_plot *plot, double x) {
    return plot->area.left + plot->area.width * kt_axis_share(&plot->x, x);
}

double kt_plot_y(const kt_plot *plot, double y) {
    return plot->area.top + plot->area.height * (1 - kt_axis_share(&plot->y, y));
}

void kt_plot_to(const kt_plot *plot, bool starts_line, double x, double y) {
    kt_print(plot->svg, "%c%.1f %.1f", starts_line ? 'M' : 'L', kt_plot_x(plot, x),
             kt_plot_y(plot, y));
}

void kt_rule_at_x(const kt_plot *plot, double x) {
    kt_print(plot->svg, "<path d=\"M%.1f %.1fv%.1f\" stroke=\"#555\" stroke-dasharray=\"5 4\"/>\n",
             kt_plot_x(plot, x), plot->area.top, plot->area.height);
}

void kt_rule_at_y(const kt_plot *plot, double y) {
    kt_print(plot->svg, "<path d=\"M%.1f %.1fh%.1f\" stroke=\"#555\" stroke-dasharray=\"5 4\"/>\n",
             plot->area.left, kt_plot_y(plot, y), plot->area.width);
}

void kt_draw_tick(const kt_plot *plot, double x_in_pixels, const char *number) {
    double bottom = kt_bottom_of(plot->area);
    kt_print(plot->svg, "<path d=\"M%.1f %.1fv%d\" stroke=\"#555\"/>", x_in_pixels, bottom,
             TICK_LENGTH);
    kt_draw_text(plot->svg, x_in_pixels, bottom + X_NUMBER_DROP, KT_CENTERED, number);
}

void kt_draw_frame(const kt_plot *plot, bool with_numbers) {
    const kt_box *area = &plot->area;
    kt_ticks ticks = kt_ticks_up(&plot->y, area->height);
    for (size_t i = 0; i < ticks.count; i++) {
        double y = kt_bottom_of(*area) - area->height * ticks.shares[i];
        kt_print(plot->svg, "<path d=\"M%.1f %.1fh%.1f\" stroke=\"#ececec\"/>", area->left, y,
                 area->width);
        if (with_numbers)
            kt_draw_text(plot->svg, area->left - Y_NUMBER_GAP, y, KT_UP_TO, ticks.numbers[i].text);
    }
    double left_line = plot->y.no_ticks ? 0 : area->height;
    kt_print(plot->svg, "<path d=\"M%.1f %.1fv%.1fh%.1f\" fill=\"none\" stroke=\"#555\"/>\n",
             area->left, kt_bottom_of(*area) - left_line, left_line, area->width);
}

static void draw_axes(const kt_plot *plot, int width) {
    const kt_box *area = &plot->area;
    kt_draw_frame(plot, true);
    kt_ticks ticks = kt_ticks_along(&plot->x, area->width);
    for (size_t i = 0; i < ticks.count; i++) {
        double x = area->left + area->width * ticks.shares[i];
        double reach = kt_text_width(kt_span_of(ticks.numbers[i].text)) / 2;
        if (x - reach >= 0 && x + reach <= width)
            kt_draw_tick(plot, x, ticks.numbers[i].text);
    }
    double reach = kt_text_width(kt_span_of(plot->x.label)) / 2;
    double center = fmax(fmin(area->left + area->width / 2, width - reach), reach);
    kt_draw_text(plot->svg, center, kt_bottom_of(*area) + X_LABEL_DROP, KT_CENTERED, plot->x.label);
    if (plot->y.label)
        kt_draw_upright(plot->svg, KT_LINE_HEIGHT / 2.0, area->top + area->height / 2,
                        plot->y.label);
}

kt_plot kt_plot_of(kt_text *svg, const kt_plot_plan *plan) {
    kt_plot plot = {.svg = svg, .x = kt_axis_settled(plan->x), .y = kt_axis_settled(plan->y)};
    kt_box *area = &plot.area;
    double usual_height = plan->width == KT_PHONE_WIDTH ? PHONE_AREA_HEIGHT : AREA_HEIGHT;
    area->height = plan->area_height > 0 ? plan->area_height : usual_height;
    area->top = TOP_MARGIN + plan->top_room;
    area->left = (plan->y.label ? Y_LABEL_ROOM : EDGE) + plan->left_room +
                 kt_ticks_up(&plot.y, area->height).widest + Y_NUMBER_GAP;
    area->width = plan->width - area->left - fmax(RIGHT_MARGIN, plan->right_room);
    return plot;
}

kt_plot kt_plot_begin(kt_text *svg, const kt_plot_plan *plan) {
    kt_plot plot = kt_plot_of(svg, plan);
    double legend_top = kt_bottom_of(plot.area) + BOTTOM_MARGIN;
    double legend_width = plan->width - 2 * EDGE;
    kt_svg_begin(svg, plan->width, legend_top + kt_legend_height(plan->legend, legend_width),
                 plan->title);
    draw_axes(&plot, plan->width);
    kt_draw_legend(svg, plan->legend, EDGE, legend_top, legend_width);
    return plot;
}

static void describe_axis(kt_text *svg, char name, const char *field, const kt_axis *axis) {
    if (field)
        kt_print(svg, " data-%c=\"%s %.15g %.15g %s\"", name, field, axis->low, axis->high,
                 axis->logarithmic ? "log" : "linear");
}

void kt_allow_marks(const kt_plot *plot, const char *x_field, const char *y_field) {
    const kt_box *area = &plot->area;
    kt_print(plot->svg, "<g class=\"marks\" data-area=\"%.1f %.1f %.1f %.1f\"", area->left,
             area->top, area->width, area->height);
    describe_axis(plot->svg, 'x', x_field, &plot->x);
    describe_axis(plot->svg, 'y', y_field, &plot->y);
    kt_text_string(plot->svg, "/>\n");
}
