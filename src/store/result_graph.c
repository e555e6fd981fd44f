#include "store/result_graph.h"

#include "base/memory.h"
#include "graph/knockout.h"
#include "read/read.h"
#include "store/result_arrays.h"

static bool read_as_run(kt_context *ctx, const kt_record_options *options, const char *path,
                        kt_graph **graph) {
    kt_read_options reading = options->read;
    KT_TRY(kt_graph_load(ctx, path, &reading, graph));
    if (!options->knockout_count)
        return true;
    kt_graph *whole = *graph;
    *graph = NULL;
    bool ok = kt_graph_knock_out(ctx, whole, options->knockout, options->knockout_count, graph);
    kt_graph_destroy(whole);
    return ok;
}

static bool match_nodes(kt_context *ctx, kt_result *result, kt_result_graph *loaded) {
    const kt_graph *graph = loaded->graph;
    kt_names *names = kt_result_load_names(ctx, result);
    KT_TRY(names);
    KT_TRY(kt_names_index(ctx, names));
    KT_TRY(KT_NEW(ctx, loaded->in_result, graph->nodes));
    for (size_t node = 0; node < graph->nodes; node++) {
        char digits[KT_NUMBER_SIZE];
        kt_span name = kt_name_of(&graph->names, node, digits);
        loaded->in_result[node] = kt_names_find(names, name);
        if (loaded->in_result[node] == KT_NO_NODE)
            return kt_fail(ctx, KT_ERROR_INPUT,
                           "%s: the result has no node '%.*s'; is this the graph that was run?",
                           graph->path, KT_SHOWN(name));
    }
    return true;
}

static bool compare_degrees(kt_context *ctx, const kt_result *result, kt_result_graph *loaded) {
    const kt_graph *graph = loaded->graph;
    kt_array array = kt_result_degree_array(result);
    uint32_t *stored = kt_array_load(ctx, &array);
    KT_TRY(stored);
    loaded->fits =
        graph->nodes == result->record.nodes && graph->directed == result->record.directed;
    for (size_t node = 0; loaded->fits && node < graph->nodes; node++) {
        const uint64_t *start = &graph->rows.starts[graph->row_of[node]];
        loaded->fits = start[1] - start[0] == stored[loaded->in_result[node]];
    }
    free(stored);
    return true;
}

bool kt_result_graph_load(kt_context *ctx, kt_result *result, const char *path,
                          kt_result_graph *loaded) {
    *loaded = (kt_result_graph){0};
    KT_TRY(read_as_run(ctx, &result->record.options, path, &loaded->graph));
    KT_TRY(match_nodes(ctx, result, loaded));
    KT_TRY(compare_degrees(ctx, result, loaded));
    if (!loaded->fits)
        kt_warn(ctx, "%s has other nodes or edges than the graph that was run",
                loaded->graph->path);
    return true;
}

void kt_result_graph_free(kt_result_graph *loaded) {
    kt_graph_destroy(loaded->graph);
    free(loaded->in_result);
    *loaded = (kt_result_graph){0};
}
