/* The section "Response": how the trajectories have moved from those of a baseline result. */
#ifndef KT_REPORT_SECTIONS_RESPONSE_H
#define KT_REPORT_SECTIONS_RESPONSE_H

#include "report/page/page.h"
#include "report/view/view.h"

/* For options with a `baseline`. */
bool kt_show_response(kt_page *page, const kt_view *view);

#endif
