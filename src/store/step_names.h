/* The headings of a table that has a column for each step of the trajectories. */
#ifndef KT_STORE_STEP_NAMES_H
#define KT_STORE_STEP_NAMES_H

#include "base/output.h"
#include "store/record.h"

/* Writes a tab and a name, such as out_walk_3, for each of the part's first `steps`. */
bool kt_write_step_names(kt_output *output, const kt_part *part, size_t steps);

#endif
