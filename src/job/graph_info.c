/* The facts of a graph. */
#include <kt/info.h>

#include "graph/facts.h"
#include "stages/cost.h"
#include "stages/settings.h"
#include "store/info.h"

static bool gather(kt_context *ctx, const kt_graph *graph, const kt_run_options *options,
                   kt_info **info) {
    kt_settings settings;
    kt_graph_facts facts;
    KT_TRY(kt_settings_import(ctx, options, &settings));
    KT_TRY(kt_find_facts(ctx, graph, &facts));
    kt_warn_of_signs(ctx, graph);
    *info = kt_info_of_graph(ctx, graph, &facts, kt_cost_of_run(ctx, graph, &settings.run));
    return *info != NULL;
}

kt_status kt_graph_info(kt_context *context, const kt_graph *graph, const kt_run_options *options,
                        kt_info **info) {
    kt_enter(context);
    *info = NULL;
    gather(context, graph, options, info);
    return kt_leave(context);
}
