#include "report/sections/trajectories.h"

#include "report/sections/metric_words.h"

/* Ratios of the highest positive value to the lowest. Past the first, a linear axis would press
 * the low ones into a pixel or two. Values below the second have all but died out. */
static const double WIDEST_LINEAR_RANGE = 200, WIDEST_LOGARITHMIC_RANGE = 1e10;

/* Of lines, in pixels. */
static const double MEDIAN_WIDTH = 1.8, NODE_WIDTH = 1.4, CROWDED_NODE_WIDTH = 0.8;

enum {
    MOST_UNCROWDED_LINES = 60,
    SPARKLINE_WIDTH = 320,
    SPARKLINE_HEIGHT = 46,
    SPARKLINE_MARGIN = 3
};

/* A panel is a title, the names of the parts, the plot and the steps, from the top down. */
enum {
    MOST_PANELS = 20,
    TITLE_HEIGHT = 24,
    PANEL_AREA_HEIGHT = 110,
    STEPS_HEIGHT = 30,
    PANEL_GAP = 20,
    LABEL_ROOM = 28,   /* to the left of all, for the name of the values */
    LEAST_PANEL = 130, /* these two are widths of its plot */
    LEAST_PART = 32
};

/* The median counts too, since a logarithmic axis passes over a 10th percentile of 0. */
static void cover_roles(kt_axis *axis, const kt_view *view, kt_trajectory_form form, size_t roles) {
    for (size_t r = 0; r < roles; r++)
        for (size_t quantile = 0; quantile < KT_QUANTILES; quantile++)
            for (size_t shown = 0; shown < view->steps.count; shown++)
                kt_axis_cover(axis, view->roles[r].quantiles[form][quantile][shown]);
}

static void cover_drawn_values(kt_axis *axis, const kt_view *view, kt_trajectory_form form,
                               size_t roles) {
    cover_roles(axis, view, form, roles);
    for (size_t i = 0; view->each_drawn && i < view->sample_count * view->steps.count; i++)
        kt_axis_cover(axis, view->rows[form][i]);
}

/* `values` are by shown column. */
static void draw_line(const kt_plot *plot, const kt_steps *steps, const double *values,
                      size_t cluster, double width) {
    kt_print(plot->svg,
             "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%g\" stroke-linejoin=\"round\" d=\"",
             kt_color_of(cluster), width);
    for (size_t shown = 0; shown < steps->count; shown++)
        kt_plot_to(plot, kt_begins_part(steps, shown), steps->places[shown], values[shown]);
    kt_text_string(plot->svg, "\"/>\n");
}

static void draw_node(const kt_plot *plot, const kt_view *view, kt_trajectory_form form,
                      size_t sample) {
    double width = view->sample_count > MOST_UNCROWDED_LINES ? CROWDED_NODE_WIDTH : NODE_WIDTH;
    draw_line(plot, &view->steps, view->rows[form] + sample * view->steps.count,
              view->cut.labels[view->sampled[sample]], width);
}

static void draw_median(const kt_plot *plot, const kt_view *view, const kt_role *role,
                        kt_trajectory_form form) {
    draw_line(plot, &view->steps, role->quantiles[form][KT_MEDIAN], role->cluster, MEDIAN_WIDTH);
}

/* Each part's outline runs right along the lower values, and back along the upper ones. */
static void draw_band(const kt_plot *plot, const kt_steps *steps, size_t cluster,
                      const double *lower, const double *upper) {
    kt_print(plot->svg, "<path fill=\"%s\" fill-opacity=\"0.18\" d=\"", kt_color_of(cluster));
    for (const kt_shown_part *part = steps->parts; part < steps->parts + steps->record->part_count;
         part++) {
        for (size_t shown = part->first; shown < part->end; shown++)
            kt_plot_to(plot, shown == part->first, steps->places[shown], lower[shown]);
        for (size_t shown = part->end; shown-- > part->first;)
            kt_plot_to(plot, false, steps->places[shown], upper[shown]);
    }
    kt_text_string(plot->svg, "\"/>\n");
}

static void draw_middle_half(const kt_plot *plot, const kt_view *view, const kt_role *role,
                             kt_trajectory_form form) {
    draw_band(plot, &view->steps, role->cluster, role->quantiles[form][KT_PERCENTILE_25],
              role->quantiles[form][KT_PERCENTILE_75]);
}

void kt_draw_sparkline(kt_text *svg, const kt_view *view, const kt_role *role) {
    kt_axis values = kt_axis_named(NULL);
    cover_roles(&values, view, KT_STANDARD, view->role_count);
    kt_plot plot = {.svg = svg,
                    .x = kt_step_axis(&view->steps),
                    .y = kt_axis_settled(values),
                    .area = {.top = SPARKLINE_MARGIN,
                             .width = SPARKLINE_WIDTH,
                             .height = SPARKLINE_HEIGHT - 2 * SPARKLINE_MARGIN}};
    kt_svg_begin(svg, SPARKLINE_WIDTH, SPARKLINE_HEIGHT, "Median trajectory, by step");
    for (size_t part = 0; part < view->record->part_count; part++) {
        double left = view->steps.lefts[view->steps.parts[part].first];
        double right = view->steps.rights[view->steps.parts[part].end - 1];
        kt_box ground = {.left = left * SPARKLINE_WIDTH,
                         .width = (right - left) * SPARKLINE_WIDTH,
                         .height = SPARKLINE_HEIGHT};
        kt_draw_box(svg, ground, "#f5f5f5", KT_NO_CLUSTER);
    }
    draw_median(&plot, view, role, KT_STANDARD);
    kt_svg_end(svg);
}

static void draw_panel(const kt_plot *plot, const kt_view *view, const kt_role *role,
                       bool with_numbers) {
    kt_text *svg = plot->svg;
    double title_middle = plot->area.top - kt_room_for_parts(&view->steps) - TITLE_HEIGHT / 2.0;
    kt_print(svg,
             "<g data-cluster=\"%zu\" pointer-events=\"bounding-box\"><g font-weight=\"bold\">",
             role->cluster);
    if (view->clustered)
        kt_draw_text(svg, plot->area.left, title_middle, KT_FROM,
                     kt_numeral_of("Cluster %zu (%s)", role->cluster,
                                   kt_percent(role->size, view->record->nodes).text)
                         .text);
    kt_text_string(svg, "</g>");
    kt_draw_frame(plot, with_numbers);
    kt_draw_steps(plot, &view->steps);
    if (view->each_drawn) {
        for (size_t i = 0; i < role->sample_count; i++)
            draw_node(plot, view, KT_STANDARD, role->first_sampled + i);
    } else {
        draw_band(plot, &view->steps, role->cluster, role->quantiles[KT_STANDARD][KT_PERCENTILE_10],
                  role->quantiles[KT_STANDARD][KT_PERCENTILE_90]);
        draw_middle_half(plot, view, role, KT_STANDARD);
        draw_median(plot, view, role, KT_STANDARD);
    }
    kt_allow_marks(plot, NULL, "trajectory");
    kt_text_string(svg, "</g>\n");
}

/* As few rows as will do, and those evenly filled. */
static size_t panels_a_row(const kt_view *view, size_t panels, double width) {
    size_t least = width > KT_PHONE_WIDTH ? LEAST_PANEL * 4 / 3 : LEAST_PANEL;
    double panel = (double)kt_max(least, 2 * LEAST_PART * view->record->part_count);
    size_t most = kt_max((size_t)((width + PANEL_GAP) / (panel + PANEL_GAP)), 1);
    return kt_ceil_div(panels, kt_ceil_div(panels, most));
}

static bool draw_shapes(kt_text *svg, const void *subject, int width) {
    const kt_view *view = subject;
    size_t panels = kt_min(view->role_count, MOST_PANELS);
    kt_axis values = kt_axis_named(NULL);
    cover_drawn_values(&values, view, KT_STANDARD, panels);
    kt_plot plot = {.svg = svg, .x = kt_step_axis(&view->steps), .y = kt_axis_settled(values)};

    double left = LABEL_ROOM + kt_ticks_up(&plot.y, PANEL_AREA_HEIGHT).widest;
    double room = width - left - PANEL_GAP / 2.0;
    size_t across = panels_a_row(view, panels, room);
    double pitch = (room + PANEL_GAP) / (double)across;
    double heading = TITLE_HEIGHT + kt_room_for_parts(&view->steps);
    double row_height = heading + PANEL_AREA_HEIGHT + STEPS_HEIGHT;
    double height = row_height * (double)kt_ceil_div(panels, across);

    kt_svg_begin(svg, width, height + KT_LINE_HEIGHT, "The trajectories of each cluster");
    for (size_t r = 0; r < panels; r++) {
        size_t row = r / across, column = r % across;
        plot.area = (kt_box){.left = left + pitch * (double)column,
                             .top = heading + row_height * (double)row,
                             .width = pitch - PANEL_GAP,
                             .height = PANEL_AREA_HEIGHT};
        draw_panel(&plot, view, &view->roles[r], column == 0);
    }
    kt_draw_upright(svg, KT_LINE_HEIGHT / 2.0, height / 2, kt_standard_value_name(view));
    kt_draw_text(svg, left + room / 2, height + KT_LINE_HEIGHT / 4.0, KT_CENTERED, plot.x.label);
    kt_svg_end(svg);
    return true;
}

bool kt_show_shapes(kt_page *page, const kt_view *view) {
    static_assert(KT_ROLE_SAMPLE == 1000, "the caption says so");
    kt_text *html = &page->html;
    kt_figure figure = {.name = "shapes", .draw = draw_shapes, .subject = view, .full_width = true};
    KT_TRY(kt_begin_figure(page, figure, "The trajectories, as the clustering compares them."));
    kt_print_standardising(html, view);
    kt_text_string(html, view->each_drawn
                             ? " Each line is a node."
                             : " A line is the median, and its bands hold the middle 50% and 80%, "
                               "of up to 1,000 evenly spaced nodes.");
    kt_print_steps_note(html, &view->steps);
    if (view->cut.count > MOST_PANELS)
        kt_print(html, " These are the %d largest clusters.", MOST_PANELS);
    kt_end_figure(page);
    return true;
}

/* Grey roles could not be told apart in one plot. */
static size_t roles_in_color(const kt_view *view) {
    return kt_min(view->role_count, KT_COLORS);
}

/* It is logarithmic if the values span a wide range, and none is negative. */
static kt_axis raw_value_axis(const kt_view *view) {
    kt_axis linear = kt_axis_named("value"), logarithmic = kt_logarithmic_axis("value (log scale)");
    cover_drawn_values(&linear, view, KT_RAW, roles_in_color(view));
    cover_drawn_values(&logarithmic, view, KT_RAW, roles_in_color(view));
    bool wide = logarithmic.high > WIDEST_LINEAR_RANGE * logarithmic.low;
    if (!wide || linear.low < 0)
        return linear;
    logarithmic.low = fmax(logarithmic.low, logarithmic.high / WIDEST_LOGARITHMIC_RANGE);
    return logarithmic;
}

/* The largest cluster comes last, and so lies on top. */
static bool draw_trajectories(kt_text *svg, const void *subject, int width) {
    const kt_view *view = subject;
    kt_plot_plan plan = {
        .title = "Trajectories",
        .width = width,
        .x = kt_step_axis(&view->steps),
        .y = raw_value_axis(view),
        .top_room = kt_room_for_parts(&view->steps),
        .legend = {.clusters = view->each_drawn ? view->cut.count : roles_in_color(view)}};
    if (!view->clustered)
        plan.legend.clusters = 0;
    kt_plot plot = kt_plot_begin(svg, &plan);
    kt_draw_steps(&plot, &view->steps);
    for (size_t i = view->each_drawn ? view->sample_count : roles_in_color(view); i-- > 0;) {
        kt_print(svg, "<g data-cluster=\"%zu\">",
                 view->each_drawn ? view->cut.labels[view->sampled[i]] : i + 1);
        if (view->each_drawn) {
            draw_node(&plot, view, KT_RAW, i);
        } else {
            draw_middle_half(&plot, view, &view->roles[i], KT_RAW);
            draw_median(&plot, view, &view->roles[i], KT_RAW);
        }
        kt_text_string(svg, "</g>");
    }
    kt_svg_end(svg);
    return true;
}

bool kt_show_trajectories(kt_page *page, const kt_view *view) {
    kt_text *html = &page->html;
    kt_figure figure = {.name = "trajectories", .draw = draw_trajectories, .subject = view};
    KT_TRY(kt_begin_figure(page, figure, "The trajectories as they are:"));
    kt_text_string(html, " each node's value in the vector of each step, which has unit length.");
    kt_text_string(html, view->each_drawn
                             ? " Each line is a node."
                             : " A line is a cluster's median, and its band holds the middle 50%.");
    if (raw_value_axis(view).logarithmic)
        kt_text_string(html, " What is 0, or below the scale, lies on the axis.");
    kt_print_steps_note(html, &view->steps);
    kt_end_figure(page);
    return true;
}
