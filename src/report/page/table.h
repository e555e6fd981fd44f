/* A table that the page's script sorts on a click. Cells and rows have no end tags, which HTML
 * allows. */
#ifndef KT_REPORT_PAGE_TABLE_H
#define KT_REPORT_PAGE_TABLE_H

#include "report/page/page.h"

enum {
    KT_TABLE_ROWS = 100 /* the most; enough to browse, and the commands' tables have all */
};

/* Headings follow, and then the rows. */
void kt_begin_table(kt_page *page, const char *id);
void kt_add_heading(kt_page *page, const char *heading);
void kt_end_headings(kt_page *page);
/* The first cell is the name. The caller goes on with a <td> for each other column. `cluster` may
 * be KT_NO_CLUSTER. */
void kt_begin_table_row(kt_page *page, kt_span name, size_t node, size_t cluster);
/* Four digits, or NA. */
void kt_add_number_cell(kt_page *page, double value);
/* The caption reads "The ROWS with the RANKED_BY". */
void kt_end_table(kt_page *page, size_t rows, const char *ranked_by);

#endif
