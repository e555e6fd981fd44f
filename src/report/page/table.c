#include "report/page/table.h"

#include <math.h>

static_assert((int)KT_TABLE_ROWS <= (int)KT_MOST_LARGEST, "kt_largest finds the rows");

void kt_begin_table(kt_page *page, const char *id) {
    kt_print(&page->html, "<div><div class=\"scroll\"><table id=\"%s\"><thead><tr>", id);
}

void kt_add_heading(kt_page *page, const char *heading) {
    kt_print(&page->html, "<th><button>%s</button>", heading);
}

void kt_end_headings(kt_page *page) {
    kt_text_string(&page->html, "</thead><tbody>");
}

void kt_begin_table_row(kt_page *page, kt_span name, size_t node, size_t cluster) {
    if (cluster == KT_NO_CLUSTER)
        kt_text_string(&page->html, "\n<tr><td>");
    else
        kt_print(&page->html, "\n<tr data-cluster=\"%zu\"><td>", cluster);
    kt_print_node(page, name, node);
}

void kt_add_number_cell(kt_page *page, double value) {
    if (isnan(value))
        kt_text_string(&page->html, "<td>NA");
    else
        kt_print(&page->html, "<td>%.4g", value);
}

void kt_end_table(kt_page *page, size_t rows, const char *ranked_by) {
    kt_print(&page->html,
             "</tbody></table></div><p class=\"caption\"><b>The %zu with the %s.</b> "
             "<span class=\"with-script\">Click a heading to sort, or a name to look it up.</span>"
             "</p></div>\n",
             rows, ranked_by);
}
