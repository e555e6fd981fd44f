/* The figure of the top of the dendrogram, and of its cut. */
#ifndef KT_REPORT_SECTIONS_DENDROGRAM_H
#define KT_REPORT_SECTIONS_DENDROGRAM_H

#include "report/page/page.h"
#include "report/view/view.h"

/* For a result that has clusters. */
bool kt_show_dendrogram(kt_page *page, const kt_view *view);

#endif
