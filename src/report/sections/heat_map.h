/* The section "Heat map": the trajectories in the order of the tree, beside the tree and the
 * clusters. */
#ifndef KT_REPORT_SECTIONS_HEAT_MAP_H
#define KT_REPORT_SECTIONS_HEAT_MAP_H

#include "report/page/page.h"
#include "report/view/view.h"

/* For a result that has clusters. */
bool kt_show_heat_map(kt_page *page, kt_view *view);

#endif
