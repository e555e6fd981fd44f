/* What the search holds of a result: all its nodes if they fit, and otherwise the most wanted. */
#ifndef KT_REPORT_SECTIONS_LOOKUP_H
#define KT_REPORT_SECTIONS_LOOKUP_H

#include "report/page/page.h"
#include "report/view/view.h"

/* This comes last, since it takes the room that is left, and must hold the nodes that the page
 * names. */
bool kt_show_lookup(kt_page *page, kt_view *view);

#endif
