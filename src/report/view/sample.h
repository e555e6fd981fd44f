/* The trajectories that a page draws: a sample of each role with its quantiles, and those of any
 * other nodes on request. */
#ifndef KT_REPORT_VIEW_SAMPLE_H
#define KT_REPORT_VIEW_SAMPLE_H

#include "report/view/view.h"

/* Fills the view from `reader` on, and the roles' quantiles. */
bool kt_sample_trajectories(kt_view *view);

/* Reads the shown columns of these nodes, all different, in one pass over the trajectories. Each
 * array has room for a row a node, and `raw` may be NULL. */
bool kt_read_trajectories(kt_view *view, const uint32_t *nodes, size_t count, double *raw,
                          double *standard);

#endif
