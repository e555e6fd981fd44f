#include "report/draw/histogram.h"

#include "report/draw/plot.h"

#include <math.h>

enum {
    MOST_DECADES = 12 /* what lies further below the largest value is mostly rounding error */
};

static const double BAR_GAP = 1;    /* in pixels */
static const double LOWEST_BAR = 1; /* in pixels, so that a single node shows */
/* In decades. It puts a largest value that is a power of ten inside the last bin. */
static const double ABOVE_LARGEST = 1e-9;

static void choose_range(kt_histogram *h, const double *values, size_t count) {
    kt_axis positive = kt_logarithmic_axis(NULL);
    for (size_t i = 0; i < count; i++)
        kt_axis_cover(&positive, values[i]);
    if (positive.high > 0) {
        h->high_power = ceil(log10(positive.high) + ABOVE_LARGEST);
        h->low_power = fmax(floor(log10(positive.low)), h->high_power - MOST_DECADES);
    } else { /* there is nothing to draw, so any decade will do */
        h->high_power = 0;
        h->low_power = -1;
    }
}

static void count_value(kt_histogram *h, double value) {
    double power = value > 0 ? log10(value) : -INFINITY;
    double share = (power - h->low_power) / (h->high_power - h->low_power);
    if (share < 0)
        h->left_out++;
    else
        h->bins[kt_min((size_t)(share * KT_BINS), KT_BINS - 1)]++;
}

kt_histogram kt_histogram_of(const char *label, const char *field, const double *values,
                             size_t count) {
    kt_histogram h = {.label = label, .field = field};
    choose_range(&h, values, count);
    for (size_t i = 0; i < count; i++)
        count_value(&h, values[i]);
    return h;
}

static void draw_bar(const kt_plot *plot, size_t bin, size_t nodes) {
    const kt_box *area = &plot->area;
    double left = area->left + area->width * (double)bin / KT_BINS + BAR_GAP / 2;
    double bottom = kt_plot_y(plot, 0);
    double height = fmax(LOWEST_BAR, bottom - kt_plot_y(plot, (double)nodes));
    kt_print(plot->svg,
             "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"" KT_PLAIN_COLOR
             "\">"
             "<title>%zu</title></rect>\n",
             left, bottom - height, area->width / KT_BINS - BAR_GAP, height, nodes);
}

bool kt_draw_histogram(kt_text *svg, const void *histogram, int width) {
    const kt_histogram *h = histogram;
    kt_plot_plan plan = {.title = h->label,
                         .width = width,
                         .x = {.low = pow(10, h->low_power),
                               .high = pow(10, h->high_power),
                               .logarithmic = true,
                               .unpadded = true,
                               .label = h->label},
                         .y = {.low = 0, .high = 1, .whole = true, .label = "nodes"}};
    for (size_t bin = 0; bin < KT_BINS; bin++)
        kt_axis_cover(&plan.y, (double)h->bins[bin]);
    kt_plot plot = kt_plot_begin(svg, &plan);
    for (size_t bin = 0; bin < KT_BINS; bin++)
        if (h->bins[bin])
            draw_bar(&plot, bin, h->bins[bin]);
    if (h->field)
        kt_allow_marks(&plot, h->field, NULL);
    kt_svg_end(svg);
    return true;
}
