/* Figures of the trajectories: a line for each node if they are few, or else a median for each
 * role, with bands around it. */
#ifndef KT_REPORT_SECTIONS_TRAJECTORIES_H
#define KT_REPORT_SECTIONS_TRAJECTORIES_H

#include "report/page/page.h"
#include "report/view/view.h"

/* A small panel for each role, in the standard form. */
bool kt_show_shapes(kt_page *page, const kt_view *view);
/* All in one plot, in the raw form. */
bool kt_show_trajectories(kt_page *page, const kt_view *view);

/* A small figure without axes, of one role in the standard form. */
void kt_draw_sparkline(kt_text *svg, const kt_view *view, const kt_role *role);

#endif
