/* What a run will take, by the formulas of docs/performance.md under "Sizing". */
#ifndef KT_STAGES_COST_H
#define KT_STAGES_COST_H

#include "stages/settings.h"
#include "store/info.h"

/* On the context's threads. */
kt_cost kt_cost_of_run(const kt_context *ctx, const kt_graph *graph, const kt_run_options *run);

/* In bytes, if the points need all their axes. */
double kt_most_memory_to_cluster(const kt_context *ctx, const kt_record *record);

#endif
