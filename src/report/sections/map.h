/* The figure of all nodes on their first two principal axes. */
#ifndef KT_REPORT_SECTIONS_MAP_H
#define KT_REPORT_SECTIONS_MAP_H

#include "report/page/page.h"
#include "report/view/view.h"

/* For a result that has clusters. */
bool kt_show_map(kt_page *page, const kt_view *view);

#endif
