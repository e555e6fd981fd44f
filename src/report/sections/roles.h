/* The section "Roles": a card for each of the largest clusters. */
#ifndef KT_REPORT_SECTIONS_ROLES_H
#define KT_REPORT_SECTIONS_ROLES_H

#include "report/page/page.h"
#include "report/view/view.h"

/* For a result that has clusters. */
void kt_show_roles(kt_page *page, const kt_view *view);

#endif
