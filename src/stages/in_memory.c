#include "stages/in_memory.h"

#include "graph/knockout.h"
#include "stages/finish.h"
#include "stages/start.h"
#include "stages/trace.h"

#include <stdlib.h>

typedef struct {
    kt_graph *knocked_out;
    double *start;
    kt_edge_array edges;
} inputs;

static bool run(kt_context *ctx, kt_graph *graph, const kt_settings *settings, inputs *in,
                kt_result *result) {
    const kt_run_options *options = &settings->run;
    if (options->knockout_count) {
        KT_TRY(kt_graph_knock_out(ctx, graph, options->knockout, options->knockout_count,
                                  &in->knocked_out));
        graph = in->knocked_out;
    }
    KT_TRY(kt_start_weights(ctx, graph, settings, &in->start));
    KT_TRY(kt_describe_job(ctx, graph, settings, in->start, &result->record));
    KT_TRY(kt_edges_for_copies(ctx, graph, options, &in->edges));
    kt_tracing tracing = {.graph = graph, .start = in->start, .edges = &in->edges};
    KT_TRY(kt_trace_graph(ctx, &tracing, result));
    kt_repeatable job = {.edges = &in->edges, .start = in->start};
    return kt_finish_run(ctx, &job, result, NULL);
}

kt_result *kt_run_to_memory(kt_context *ctx, kt_graph *graph, const kt_settings *settings) {
    assert(!ctx->team); /* ranks meet through a folder */
    kt_result *result = kt_result_create(ctx, NULL);
    if (!result)
        return NULL;
    inputs in = {0};
    bool ok = run(ctx, graph, settings, &in, result);
    kt_graph_destroy(in.knocked_out);
    free(in.start);
    kt_edge_array_free(&in.edges);
    if (ok)
        return result;
    kt_result_destroy(result);
    return NULL;
}
