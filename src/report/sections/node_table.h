/* A table of the nodes of a result. Its first columns are the node and, if there are any, its
 * cluster. */
#ifndef KT_REPORT_SECTIONS_NODE_TABLE_H
#define KT_REPORT_SECTIONS_NODE_TABLE_H

#include "report/page/table.h"
#include "report/view/view.h"

/* `headings` are those of the other columns, and end in NULL. */
void kt_begin_node_table(kt_page *page, const kt_view *view, const char *id,
                         const char *const *headings);
/* The caller goes on with a cell for each of those. */
void kt_begin_node_row(kt_page *page, const kt_view *view, size_t node);

#endif
