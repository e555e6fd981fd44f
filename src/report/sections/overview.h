/* What stands above all sections: a line on the graph, and the warnings and advice of its run. */
#ifndef KT_REPORT_SECTIONS_OVERVIEW_H
#define KT_REPORT_SECTIONS_OVERVIEW_H

#include "report/page/page.h"
#include "report/view/view.h"

void kt_show_overview(kt_page *page, const kt_view *view);

#endif
