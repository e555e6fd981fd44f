/* A graph from a caller's arrays. */
#include <kt/graph.h>

#include "base/options.h"
#include "base/progress.h"
#include "graph/edges.h"
#include "graph/from_arrays.h"
#include "graph/graph.h"
#include "read/array_names.h"

#include <stdlib.h>

void kt_graph_arrays_init(kt_graph_arrays *arrays, size_t size) {
    static const kt_graph_arrays defaults = {0};
    kt_options_export(arrays, size, &defaults, sizeof defaults);
}

static bool build(kt_context *ctx, const kt_graph_arrays *given, kt_edges *edges, kt_names *names,
                  bool **on_right, kt_graph **graph) {
    kt_graph_arrays arrays = {0};
    KT_TRY(kt_options_import(ctx, &arrays, sizeof arrays, given));
    double began = kt_now();
    kt_stage_begin(ctx, "building the graph");
    KT_TRY(kt_edges_from_arrays(ctx, &arrays, edges));
    KT_TRY(kt_names_of_arrays(ctx, &arrays, names, on_right));
    KT_TRY(kt_proceed(ctx));
    const char *reading =
        arrays.row_starts ? "compressed sparse rows in memory" : "coordinates in memory";
    KT_TRY(
        kt_graph_build(ctx, edges, names, arrays.label ? arrays.label : "arrays", reading, graph));
    (*graph)->on_right = *on_right;
    *on_right = NULL;
    (*graph)->load_seconds = kt_now() - began;
    kt_stage_end(ctx);
    return true;
}

kt_status kt_graph_from_arrays(kt_context *context, const kt_graph_arrays *arrays,
                               kt_graph **graph) {
    kt_enter(context);
    *graph = NULL;
    kt_edges edges = {0};
    kt_names names = {0};
    bool *on_right = NULL;
    build(context, arrays, &edges, &names, &on_right, graph);
    free(on_right);
    kt_edges_free(&edges);
    kt_names_free(&names);
    return kt_leave(context);
}
