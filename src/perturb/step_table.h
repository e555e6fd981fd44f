/* The signed change of every shared node at every shared step, as a table. */
#ifndef KT_PERTURB_STEP_TABLE_H
#define KT_PERTURB_STEP_TABLE_H

#include "base/output.h"
#include "perturb/match.h"

bool kt_write_step_table(kt_output *output, const kt_match *match);

#endif
