/* The section "The run": its record in words, its notes, and λ by step. */
#ifndef KT_REPORT_SECTIONS_RUN_H
#define KT_REPORT_SECTIONS_RUN_H

#include "report/page/page.h"
#include "report/view/view.h"

bool kt_show_run(kt_page *page, const kt_view *view);

#endif
