/* The figure of λ, the estimate of the eigenvalue, by step. Each part of the trajectories has a
 * line. */
#ifndef KT_REPORT_SECTIONS_EIGENVALUES_H
#define KT_REPORT_SECTIONS_EIGENVALUES_H

#include "report/page/page.h"
#include "report/view/view.h"

bool kt_show_eigenvalues(kt_page *page, const kt_view *view);

#endif
