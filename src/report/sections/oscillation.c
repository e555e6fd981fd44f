#include "report/sections/oscillation.h"

#include "base/memory.h"
#include "base/messages.h"
#include "report/draw/histogram.h"
#include "report/draw/scatter.h"
#include "report/sections/node_table.h"

enum {
    MOST_NAMED = 8 /* in the plot against chance */
};

static bool show_distribution(kt_page *page, const kt_view *view) {
    size_t nodes = view->record->nodes;
    kt_histogram histogram = kt_histogram_of("δ (log scale)", "delta", view->delta, nodes);
    kt_figure figure = {.name = "delta", .draw = kt_draw_histogram, .subject = &histogram};
    KT_TRY(kt_begin_figure(page, figure,
                           "δ, how far a trajectory goes up and down beyond its net change."));
    if (histogram.left_out)
        kt_print(&page->html, " It is 0, or too small for this axis, in %s of the %s nodes.",
                 kt_count(histogram.left_out).text, kt_count(nodes).text);
    if (!view->z)
        kt_print_hint(&page->html, " Hubs have a high δ in almost any graph; `kt-run --null 999` "
                                   "tests it against chance.");
    kt_end_figure(page);
    return true;
}

static void show_highest_delta(kt_page *page, const kt_view *view) {
    const char *headings[] = {"δ", view->record->directed ? "out-degree" : "degree",
                              view->in_degrees ? "in-degree" : NULL, NULL};
    kt_keyed top[KT_TABLE_ROWS + 1];
    size_t rows = kt_largest(view->ctx, view->delta, view->record->nodes, KT_TABLE_ROWS, top);
    kt_begin_node_table(page, view, "top-nodes", headings);
    for (size_t row = 0; row < rows; row++) {
        size_t node = top[row].value;
        kt_begin_node_row(page, view, node);
        kt_add_number_cell(page, view->delta[node]);
        kt_print(&page->html, "<td>%u", view->out_degrees[node]);
        if (view->in_degrees)
            kt_print(&page->html, "<td>%u", view->in_degrees[node]);
    }
    kt_end_table(page, rows, "highest δ");
}

typedef struct {
    kt_scatter scatter;
    kt_keyed top[KT_TABLE_ROWS + 1]; /* by z */
    size_t top_count;
} chance;

static kt_dot dot_of(const void *source, size_t node) {
    const kt_view *view = source;
    return (kt_dot){
        .x = view->delta[node], .y = view->z[node], .group = view->q[node] <= KT_SIGNIFICANT_Q};
}

static kt_span name_of(const void *source, size_t node, char *spare) {
    const kt_view *view = source;
    return kt_name_of(view->names, node, spare);
}

static bool draw_chance(kt_text *svg, const void *subject, int width) {
    const chance *c = subject;
    kt_plot plot = kt_begin_scatter(svg, &c->scatter, width);
    kt_rule_at_y(&plot, 0);
    kt_label_items(&c->scatter, &plot, c->top, kt_min(c->top_count, MOST_NAMED), name_of);
    kt_allow_marks(&plot, "delta", "z");
    kt_svg_end(svg);
    return true;
}

/* A node has no z if its δ does not vary in the random graphs, and those come last. */
static bool rank_by_z(const kt_view *view, chance *c) {
    size_t nodes = view->record->nodes;
    double *ranks;
    KT_TRY(KT_NEW(view->ctx, ranks, nodes));
    for (size_t node = 0; node < nodes; node++)
        ranks[node] = isnan(view->z[node]) ? -INFINITY : view->z[node];
    c->top_count = kt_largest(view->ctx, ranks, nodes, KT_TABLE_ROWS, c->top);
    free(ranks);
    return true;
}

static void print_verdict(kt_text *html, const kt_record *record, size_t left_out) {
    size_t significant = record->significant_nodes.count;
    kt_print(
        html,
        " z is how far a node's δ lies above its mean in %s random graph%s with the same degrees, "
        "in their standard deviations. ",
        kt_count(record->options.null_graphs).text, kt_plural(record->options.null_graphs));
    if (significant)
        kt_print(html, "Red is q ≤ %g, which %s node%s.", KT_SIGNIFICANT_Q,
                 kt_count(significant).text, significant == 1 ? " has" : "s have");
    else
        kt_print(html, "No node has q ≤ %g.", KT_SIGNIFICANT_Q);
    if (record->chance_caveat) {
        kt_text_string(html, " That says little: ");
        kt_escape_string(html, record->chance_caveat, KT_LONGEST_TEXT);
        kt_text_string(html, ".");
    }
    if (left_out)
        kt_print(html, " Left out for a δ of 0, or no z: %s.", kt_count(left_out).text);
}

static bool show_chance(kt_page *page, const kt_view *view, chance *c) {
    static const char *const headings[] = {"z", "p", "q", NULL};
    KT_TRY(rank_by_z(view, c));
    kt_axis_cover(&c->scatter.y, 0);
    KT_TRY(kt_gather_bubbles(view->ctx, &c->scatter));
    kt_begin_row(page);
    KT_TRY(kt_begin_figure(page, (kt_figure){.name = "chance", .draw = draw_chance, .subject = c},
                           "δ against chance."));
    print_verdict(&page->html, view->record, c->scatter.left_out);
    kt_end_figure(page);

    kt_begin_node_table(page, view, "beyond-chance", headings);
    for (size_t row = 0; row < c->top_count; row++) {
        size_t node = c->top[row].value;
        kt_begin_node_row(page, view, node);
        kt_add_number_cell(page, view->z[node]);
        kt_add_number_cell(page, view->p[node]);
        kt_add_number_cell(page, view->q[node]);
    }
    kt_end_table(page, c->top_count, "highest z");
    kt_end_row(page);
    return true;
}

bool kt_show_oscillation(kt_page *page, const kt_view *view) {
    kt_begin_section(page, "oscillation", "Oscillation");
    kt_begin_row(page);
    KT_TRY(show_distribution(page, view));
    show_highest_delta(page, view);
    kt_end_row(page);
    chance c = {.scatter = {.title = "δ against chance",
                            .x = kt_logarithmic_axis("δ (log scale)"),
                            .y = kt_axis_named("z"),
                            .source = view,
                            .items = view->record->nodes,
                            .dot_of = dot_of,
                            .groups = 2}};
    bool ok = !view->z || show_chance(page, view, &c);
    free(c.scatter.bubbles);
    kt_end_section(page);
    return ok;
}
