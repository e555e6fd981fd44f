#include "report/sections/response.h"

#include "base/memory.h"
#include "base/messages.h"
#include "report/draw/bars.h"
#include "report/draw/histogram.h"
#include "report/sections/node_table.h"

enum {
    LONGEST_PATH = 200, /* in characters; a line or two */
    MOST_LISTED = 40,
    MOST_CHANGES = 17 /* bars that are as high as the table beside them */
};

static void print_introduction(kt_text *html, const kt_view *view) {
    const kt_diff_summary *summary = &view->response.summary;
    kt_text_string(html, "<p>From ");
    kt_escape_string(html, view->options.baseline->path.text, LONGEST_PATH);
    kt_print(
        html,
        " to this result, over the %s nodes that they share, and %s values of each trajectory.",
        kt_count(summary->shared_nodes).text, kt_count(summary->shared_columns).text);
    if (view->record->part_count > 1)
        kt_text_string(html, " A step below may be of any of its parts.");
    if (!isnan(summary->adjusted_rand))
        kt_print(html, " The adjusted Rand index of their clusters is %.3f, where 1 is no change.",
                 summary->adjusted_rand);
    size_t before = view->options.baseline->record.clusters, after = view->record->clusters;
    if (before && after && before != after)
        kt_print(html, " It cannot be 1, since the baseline has %zu cluster%s and this result %zu.",
                 before, kt_plural(before), after);
    kt_text_string(html, "</p>\n");
}

static void print_notes(kt_page *page, const kt_view *view) {
    kt_messages notes = view->ctx->messages;
    if (notes.count == view->first_note_of_response)
        return;
    notes.items += view->first_note_of_response;
    notes.count -= view->first_note_of_response;
    kt_print_messages(page, &notes, KT_NOTE);
}

/* As kt_largest, but without the nodes whose value is 0. */
static size_t find_largest(const kt_view *view, const double *values, kt_keyed *top) {
    size_t rows = kt_largest(view->ctx, values, view->response.table.count, KT_TABLE_ROWS, top);
    while (rows > 0 && values[top[rows - 1].value] == 0)
        rows--;
    return rows;
}

/* The nodes are those of `names`. A name that this result has too can be looked up. */
static void print_list(kt_page *page, const kt_view *view, const char *heading,
                       const kt_names *names, kt_node_list list) {
    kt_text *html = &page->html;
    if (!list.count)
        return;
    kt_print(html, "<p><b>%s (%s):</b> ", heading, kt_count(list.count).text);
    for (size_t i = 0; i < kt_min(list.count, MOST_LISTED); i++) {
        char spare[KT_NUMBER_SIZE];
        kt_span name = kt_name_of(names, list.nodes[i], spare);
        uint32_t node = kt_names_find(view->names, name);
        kt_text_string(html, i > 0 ? ", " : "");
        if (node == KT_NO_NODE)
            kt_escape(html, name, KT_LONGEST_NAME);
        else
            kt_print_node(page, name, node);
    }
    if (list.count > MOST_LISTED)
        kt_print_hint(html, ", and more; `kt-diff --list` has all");
    kt_text_string(html, ".</p>\n");
}

static bool print_lists(kt_page *page, const kt_view *view) {
    const kt_diff_table *table = &view->response.table;
    const kt_names *base = kt_result_load_names(view->ctx, view->options.baseline);
    KT_TRY(base);
    KT_TRY(kt_names_index(view->ctx, &view->result->names));
    bool directed = view->record->directed || view->options.baseline->record.directed;
    if (directed)
        print_list(page, view, "Lost all edges in", base, table->lost_edges_in);
    print_list(page, view, directed ? "Lost all edges out" : "Lost all edges", base,
               table->lost_edges_out);
    print_list(page, view, "Only in the baseline, and left out", base, table->only_in_base);
    print_list(page, view, "Only in this result, and left out", view->names, table->only_in_other);
    return true;
}

/* The values of `top` are rows of the table of differences. */
static void show_table(kt_page *page, const kt_view *view, const char *id, const kt_keyed *top,
                       size_t rows, const char *ranked_by) {
    static const char *const headings[] = {"1 − r", "largest change", "at step", NULL};
    const kt_diff_table *table = &view->response.table;
    if (!rows)
        return;
    kt_begin_node_table(page, view, id, headings);
    for (size_t row = 0; row < rows; row++) {
        size_t i = top[row].value;
        kt_begin_node_row(page, view, table->node_other[i]);
        kt_add_number_cell(page, table->distance[i]);
        kt_add_number_cell(page, table->max_change[i]);
        kt_print(&page->html, "<td>%u", table->step[i]);
    }
    kt_end_table(page, rows, ranked_by);
}

static bool show_changes(kt_page *page, const kt_view *view, const kt_keyed *top, size_t count) {
    const kt_diff_table *table = &view->response.table;
    kt_bar_chart chart = {.title = "The largest changes",
                          .axis = kt_axis_named("largest change at any step")};
    for (size_t row = 0; row < kt_min(count, MOST_CHANGES); row++) {
        char spare[KT_NUMBER_SIZE];
        uint32_t node = table->node_other[top[row].value];
        double change = table->max_change[top[row].value];
        kt_bar *bar = kt_add_bar(&chart, kt_name_of(view->names, node, spare), change,
                                 change > 0 ? KT_ACCENT_COLOR : KT_PLAIN_COLOR);
        bar->node = node;
    }
    kt_figure figure = {.name = "changes", .draw = kt_draw_bars, .subject = &chart};
    KT_TRY(
        kt_begin_figure(page, figure, count ? "The nodes that changed most." : "No node changed."));
    kt_text_string(&page->html, " Every step has unit length, so a change is one of share: raising "
                                "one node lowers the others a little.");
    kt_end_figure(page);
    return true;
}

static bool show_changes_of_size(kt_page *page, const kt_view *view) {
    const kt_diff_table *table = &view->response.table;
    double *sizes;
    KT_TRY(KT_NEW(view->ctx, sizes, table->count));
    for (size_t i = 0; i < table->count; i++)
        sizes[i] = fabs(table->max_change[i]);
    kt_keyed top[KT_TABLE_ROWS + 1];
    size_t rows = find_largest(view, sizes, top);
    free(sizes);
    kt_begin_row(page);
    KT_TRY(show_changes(page, view, top, rows));
    show_table(page, view, "most-changed", top, rows, "largest change");
    kt_end_row(page);
    return true;
}

static bool show_changes_of_shape(kt_page *page, const kt_view *view) {
    const kt_diff_table *table = &view->response.table;
    kt_histogram histogram = kt_histogram_of("1 − r of a node's two trajectories (log scale)",
                                             "response", table->distance, table->count);
    kt_figure figure = {.name = "response", .draw = kt_draw_histogram, .subject = &histogram};
    kt_begin_row(page);
    KT_TRY(kt_begin_figure(page, figure, "How far each node's trajectory changed its shape."));
    if (histogram.left_out)
        kt_print(&page->html, " The change is 0, or too small for this axis, in %s node%s.",
                 kt_count(histogram.left_out).text, kt_plural(histogram.left_out));
    kt_end_figure(page);
    kt_keyed top[KT_TABLE_ROWS + 1];
    size_t rows = find_largest(view, table->distance, top);
    show_table(page, view, "most-affected", top, rows, "largest change of shape");
    kt_end_row(page);
    return true;
}

bool kt_show_response(kt_page *page, const kt_view *view) {
    kt_begin_section(page, "baseline", "Response");
    print_introduction(&page->html, view);
    print_notes(page, view);
    KT_TRY(print_lists(page, view));
    KT_TRY(show_changes_of_size(page, view));
    KT_TRY(show_changes_of_shape(page, view));
    kt_end_section(page);
    return true;
}
