/* The stage that runs the job again on copies of the graph with a few edges dropped, and measures
 * how well the clusters come back. */
#ifndef KT_STAGES_STABILITY_H
#define KT_STAGES_STABILITY_H

#include "generate/edge_array.h"
#include "store/result.h"

/* What it takes to run a job again, beside its record. It borrows all of it. */
typedef struct {
    const kt_edge_array *edges;
    const double *start; /* by node, or NULL for all ones */
} kt_repeatable;

/* For a result that has just been cut. It adds a column for the nodes, and one to the clusters'
 * table. Not in a team. */
bool kt_measure_stability(kt_context *ctx, const kt_repeatable *job, kt_result *result);

/* The stability of a result that is being cut again. */
typedef struct {
    kt_optional_real mean;
    double *of_nodes, *of_clusters;
} kt_earlier_stability;

/* Before the new cut: takes it out of the result. Free it even on failure. */
bool kt_take_stability(kt_context *ctx, kt_result *result, kt_earlier_stability *earlier);
/* After that: puts it back if the clusters were made in the `same_way`, or else warns that it is
 * gone. */
bool kt_return_stability(kt_context *ctx, const kt_earlier_stability *earlier, bool same_way,
                         kt_result *result);
void kt_earlier_stability_free(kt_earlier_stability *earlier);

#endif
