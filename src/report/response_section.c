#include "report/response_section.h"

#include "perturb/differences.h"
#include "report/histogram.h"
#include "report/markup.h"
#include "report/node_table.h"

#include <math.h>

enum {
    LONGEST_PATH = 200 /* in characters; a line or two */
};

static void print_introduction(kt_text *html, const kt_result *baseline, const kt_differences *r) {
    kt_text_string(html, "<p>From ");
    kt_escape_string(html, baseline->path.text, LONGEST_PATH);
    kt_print(html, " to this result, over the %zu nodes and %zu columns that they share.",
             (size_t)r->table.count, (size_t)r->summary.shared_columns);
    if (!isnan(r->summary.adjusted_rand))
        kt_print(html, " The adjusted Rand index of their clusters is %.3f, where 1 is no change.",
                 r->summary.adjusted_rand);
    kt_text_string(html, "</p>\n");
}

static bool show_distribution(kt_page *page, const kt_diff_table *table) {
    const char *label = "1 − r of a node's two trajectories (log scale)";
    size_t left_out = kt_draw_histogram(&page->svg, label, table->distance, table->count);
    return kt_place_figure(page, "response",
                           "<b>How far each node's trajectory changed its shape.</b> "
                           "The change is 0, or too small for this axis, in %zu nodes.",
                           left_out);
}

static void print_most_affected(kt_text *html, const kt_view *view, const kt_diff_table *table) {
    static const char *const headings[] = {"1 − r", "largest change", "at step", "change in δ",
                                           NULL};
    kt_keyed top[KT_TABLE_ROWS + 1];
    size_t rows = kt_largest(view->ctx, table->distance, table->count, KT_TABLE_ROWS, top);
    kt_begin_node_table(html, "most-affected", headings);
    for (size_t row = 0; row < rows; row++) {
        size_t i = top[row].value;
        kt_begin_node_row(html, view, table->node_other[i]);
        kt_print(html, "<td>%.4g<td>%.4g<td>%u<td>%.4g\n", table->distance[i], table->max_change[i],
                 table->step[i], table->delta_change[i]);
    }
    kt_end_node_table(html, rows, "largest response");
}

static bool find_and_show(kt_page *page, kt_differences *r) {
    const kt_view *view = page->view;
    kt_text *html = &page->html;
    kt_result *baseline = view->options.baseline;
    KT_TRY(kt_find_differences(view->ctx, baseline, view->result, r));
    kt_text_string(html, "<h2>Response</h2>\n");
    print_introduction(html, baseline, r);
    kt_text_string(html, "<div class=\"row\">");
    KT_TRY(show_distribution(page, &r->table));
    print_most_affected(html, view, &r->table);
    kt_text_string(html, "</div>\n");
    return true;
}

bool kt_show_response(kt_page *page) {
    kt_differences r = {0};
    bool ok = find_and_show(page, &r);
    kt_free_differences(&r.table);
    return ok;
}
