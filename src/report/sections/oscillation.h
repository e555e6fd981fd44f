/* The section "Oscillation": the distribution of δ, the nodes where it is highest, and δ against
 * chance. */
#ifndef KT_REPORT_SECTIONS_OSCILLATION_H
#define KT_REPORT_SECTIONS_OSCILLATION_H

#include "report/page/page.h"
#include "report/view/view.h"

bool kt_show_oscillation(kt_page *page, const kt_view *view);

#endif
