/* The figures and the names on each role's card. */
#ifndef KT_REPORT_VIEW_ROLE_FACTS_H
#define KT_REPORT_VIEW_ROLE_FACTS_H

#include "report/view/view.h"

/* Fills each role from `profile` on. For a view with clusters and traits. */
bool kt_find_role_facts(kt_view *view);

#endif
