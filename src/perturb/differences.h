/* Everything that kt says of two results: a table by node, and its summary. */
#ifndef KT_PERTURB_DIFFERENCES_H
#define KT_PERTURB_DIFFERENCES_H

#include <kt/diff.h>

#include "perturb/match.h"

typedef struct {
    kt_match match; /* its arrays belong to the table */
    kt_diff_table table;
    kt_diff_summary summary;
} kt_differences;

/* Free the table's arrays even on failure. */
bool kt_find_differences(kt_context *ctx, kt_result *base, kt_result *other, kt_differences *found);
void kt_free_differences(kt_diff_table *table);

/* Warns of what the comparison has left out. */
void kt_warn_of_differences(kt_context *ctx, const kt_differences *found);

#endif
