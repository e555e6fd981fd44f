/* The stage that needs the graph: it makes the trajectories, δ and the other columns by node. The
 * trajectories have one part for each direction and operator, side by side. */
#ifndef KT_STAGES_TRACE_H
#define KT_STAGES_TRACE_H

#include "generate/edge_array.h"
#include "store/result.h"

typedef struct {
    kt_graph *graph;
    const double *start;        /* by node, or NULL for all ones */
    const kt_edge_array *edges; /* the graph's, if δ is to be tested against chance */
    const char *staging; /* where the iterations keep their logs; NULL if they cannot resume */
    bool is_copy;        /* only its clusters are wanted, so its wiring is not stored */
} kt_tracing;

/* Writes to the result's store, and adds to its record, which describes the job already. In a team,
 * every rank calls this. */
bool kt_trace_graph(kt_context *ctx, const kt_tracing *tracing, kt_result *result);

#endif
