/* One node's LHN similarities, in memory linear in the graph. */
#ifndef KT_BASELINE_LHN_ROW_H
#define KT_BASELINE_LHN_ROW_H

#include "baseline/lhn.h"

/* Fills `similarities`, by node and in the scale of the true weights. It fails if they do not fit
 * doubles. */
bool kt_lhn_row(kt_lhn *lhn, size_t node, double *similarities);

#endif
