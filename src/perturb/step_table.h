/* The signed change of every shared node at every shared step, as a table. */
#ifndef KT_PERTURB_STEP_TABLE_H
#define KT_PERTURB_STEP_TABLE_H

#include "base/output.h"
#include "perturb/match.h"

enum {
    /* Large since, if the two results order their nodes differently, each batch reads one whole. */
    KT_STEP_TABLE_BATCH = 1 << 25
};

/* Results are stored by step and the table is by node, so it holds a batch of nodes at a time, with
 * at most `most_values` values. */
bool kt_write_step_table(kt_output *output, const kt_match *match, size_t most_values);

#endif
