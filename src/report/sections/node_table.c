#include "report/sections/node_table.h"

void kt_begin_node_table(kt_page *page, const kt_view *view, const char *id,
                         const char *const *headings) {
    kt_begin_table(page, id);
    kt_add_heading(page, "node");
    if (view->clustered)
        kt_add_heading(page, "cluster");
    for (size_t i = 0; headings[i]; i++)
        kt_add_heading(page, headings[i]);
    kt_end_headings(page);
}

void kt_begin_node_row(kt_page *page, const kt_view *view, size_t node) {
    char spare[KT_NUMBER_SIZE];
    size_t cluster = view->clustered ? view->cut.labels[node] : KT_NO_CLUSTER;
    kt_begin_table_row(page, kt_name_of(view->names, node, spare), node, cluster);
    if (view->clustered)
        kt_print(&page->html, "<td>%zu<span class=\"swatch\" style=\"background:%s\"></span>",
                 cluster, kt_color_of(cluster));
}
