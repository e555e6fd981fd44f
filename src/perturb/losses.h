/* The nodes that a comparison of trajectories does not show: those that only one result has, and
 * those that have lost all their edges. */
#ifndef KT_PERTURB_LOSSES_H
#define KT_PERTURB_LOSSES_H

#include <kt/diff.h>

#include "base/output.h"
#include "perturb/match.h"

/* Fills the table's lists of nodes. */
bool kt_find_losses(kt_context *ctx, const kt_match *match, kt_diff_table *table);

/* Counts and names the nodes that only one result has. */
void kt_warn_of_left_out(kt_context *ctx, const kt_match *match, const kt_diff_table *table);

/* Writes `node why`, with a row for each node of each list. */
bool kt_write_losses(kt_output *output, const kt_match *match, const kt_diff_table *table);

#endif
