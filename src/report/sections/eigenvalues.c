#include "report/sections/eigenvalues.h"

#include "report/draw/labels.h"
#include "store/result_arrays.h"

#include <stdlib.h>

enum {
    MOST_POINTS = 600 /* of a line; about one for each pixel */
};

typedef struct {
    const kt_record *record;
    double *of_part[KT_MOST_PARTS]; /* item i is λ after step i + 1 */
} eigenvalues;

static const char *color_of(const kt_part *part) {
    return part->direction == KT_IN ? KT_ACCENT_COLOR : KT_PLAIN_COLOR;
}

static void draw_line(const kt_plot *plot, const kt_part *part, const double *values) {
    size_t steps = part->iterations;
    kt_print(plot->svg,
             "<path fill=\"none\" stroke=\"%s\" stroke-width=\"2\" stroke-linejoin=\"round\" "
             "stroke-linecap=\"round\" d=\"",
             color_of(part));
    size_t stride = kt_thinning_stride(steps, MOST_POINTS);
    for (size_t i = 0; i < steps; i += stride)
        kt_plot_to(plot, i == 0, (double)i + 1, values[i]);
    kt_text_string(plot->svg, "h0\"/>\n"); /* so that a single step is a dot */
}

/* Near the end of its line, or further back if there is no room. */
static void label_line(const kt_plot *plot, kt_labels *labels, const kt_part *part,
                       const double *values) {
    kt_print(plot->svg, "<g fill=\"%s\">", color_of(part));
    for (size_t step = kt_max(part->iterations * 3 / 4, 1); step > 0 && step <= part->iterations;
         step = step * 3 / 4) {
        kt_position at = {.x = kt_plot_x(plot, (double)step),
                          .y = kt_plot_y(plot, values[step - 1])};
        if (kt_place_label(labels, at, 1, kt_span_of(part->label)))
            break;
    }
    kt_text_string(plot->svg, "</g>");
}

static bool draw(kt_text *svg, const void *subject, int width) {
    const eigenvalues *values = subject;
    const kt_record *record = values->record;
    kt_plot_plan plan = {
        .title = "λ by step",
        .width = width,
        .x = {.low = 1, .high = 2, .whole = true, .unpadded = true, .label = "step"},
        .y = kt_axis_named("λ")};
    for (size_t part = 0; part < record->part_count; part++)
        for (size_t i = 0; i < record->parts[part].iterations; i++) {
            kt_axis_cover(&plan.x, (double)i + 1);
            kt_axis_cover(&plan.y, values->of_part[part][i]);
        }
    kt_plot plot = kt_plot_begin(svg, &plan);
    for (size_t part = 0; part < record->part_count; part++)
        if (record->parts[part].iterations)
            draw_line(&plot, &record->parts[part], values->of_part[part]);
    kt_labels labels = {.svg = svg, .bounds = plot.area};
    for (size_t part = 0; record->part_count > 1 && part < record->part_count; part++)
        label_line(&plot, &labels, &record->parts[part], values->of_part[part]);
    kt_svg_end(svg);
    return true;
}

static bool load_and_show(kt_page *page, const kt_view *view, eigenvalues *values) {
    for (size_t part = 0; part < view->record->part_count; part++) {
        kt_array array = kt_result_eigenvalue_array(view->result, part);
        values->of_part[part] = kt_array_load(view->ctx, &array);
        KT_TRY(values->of_part[part]);
    }
    kt_figure figure = {.name = "eigenvalue", .draw = draw, .subject = values};
    KT_TRY(kt_begin_figure(page, figure, "λ, the estimate of the eigenvalue, by step."));
    if (view->record->options.tolerance > 0)
        kt_text_string(&page->html, " The iteration stops when it settles.");
    kt_end_figure(page);
    return true;
}

bool kt_show_eigenvalues(kt_page *page, const kt_view *view) {
    eigenvalues values = {.record = view->record};
    bool ok = load_and_show(page, view, &values);
    for (size_t part = 0; part < KT_MOST_PARTS; part++)
        free(values.of_part[part]);
    return ok;
}
