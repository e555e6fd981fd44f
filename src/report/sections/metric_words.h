/* What captions and axes call the trajectories as the clustering compares them, and their distance.
 */
#ifndef KT_REPORT_SECTIONS_METRIC_WORDS_H
#define KT_REPORT_SECTIONS_METRIC_WORDS_H

#include "report/page/page.h"
#include "report/view/view.h"

const char *kt_standard_value_name(const kt_view *view);
const char *kt_distance_name(const kt_view *view);
/* Sentences on what was done to them, each after a space. */
void kt_print_standardising(kt_text *html, const kt_view *view);

#endif
