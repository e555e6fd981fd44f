/* The first stage of a run: the start vector, and a record of what the job is. */
#ifndef KT_STAGES_START_H
#define KT_STAGES_START_H

#include "generate/edge_array.h"
#include "stages/settings.h"

/* Sets `*start` to the weights by node, or to NULL if they are all 1. Free it even on failure. */
bool kt_start_weights(kt_context *ctx, kt_graph *graph, const kt_settings *settings,
                      double **start);

/* Fills an empty record with the graph, the options and the job's identity. */
bool kt_describe_job(kt_context *ctx, const kt_graph *graph, const kt_settings *settings,
                     const double *start, kt_record *record);

/* Fills `edges` if the run will make copies of the graph, and otherwise leaves it empty. All ranks
 * must call it. Free the edges even on failure. */
bool kt_edges_for_copies(kt_context *ctx, const kt_graph *graph, const kt_run_options *options,
                         kt_edge_array *edges);

#endif
