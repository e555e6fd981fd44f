/* The section "Stability": how well each cluster comes back, and the nodes that move most. */
#ifndef KT_REPORT_SECTIONS_STABILITY_H
#define KT_REPORT_SECTIONS_STABILITY_H

#include "report/page/page.h"
#include "report/view/view.h"

/* For a result whose stability was measured. */
bool kt_show_stability(kt_page *page, const kt_view *view);

#endif
