/* The section "Network": the graph itself, if it is small enough to draw. */
#ifndef KT_REPORT_SECTIONS_NETWORK_H
#define KT_REPORT_SECTIONS_NETWORK_H

#include "report/page/page.h"
#include "report/view/view.h"

bool kt_show_network(kt_page *page, const kt_view *view);

#endif
