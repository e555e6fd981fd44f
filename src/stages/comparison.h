/* The paper's four clusterings of one graph, and how they agree. A method that does not apply is
 * skipped, with a note. */
#ifndef KT_STAGES_COMPARISON_H
#define KT_STAGES_COMPARISON_H

#include <kt/compare.h>

#include "centrality/eigenpair.h"
#include "graph/graph.h"

typedef struct {
    uint32_t *labels[KT_METHODS]; /* by node, from 1 for the largest cluster; NULL if skipped */
    double *delta, *centrality;   /* by node */
    kt_compare_summary summary;
} kt_comparison;

extern const kt_compare_options KT_COMPARE_DEFAULTS;

/* Checks a caller's options, or NULL, and completes them with the defaults. */
bool kt_compare_options_import(kt_context *ctx, const kt_compare_options *given,
                               kt_compare_options *options);

/* Free the comparison even on failure. */
bool kt_compare_methods(kt_context *ctx, kt_graph *graph, const kt_compare_options *options,
                        kt_comparison *comparison);
void kt_comparison_free(kt_comparison *comparison);

/* Why a graph with this largest eigenvalue has no LHN similarity, or NULL if it has. */
const char *kt_why_no_lhn(const kt_graph *graph, kt_eigenvalue eigenvalue);

#endif
