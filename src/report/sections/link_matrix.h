/* The figure of which clusters link to which, against what their degrees would give. */
#ifndef KT_REPORT_SECTIONS_LINK_MATRIX_H
#define KT_REPORT_SECTIONS_LINK_MATRIX_H

#include "report/page/page.h"
#include "report/view/view.h"

/* For a result that has clusters. Without its edges, it says how to get the figure. */
bool kt_show_link_matrix(kt_page *page, const kt_view *view);

#endif
