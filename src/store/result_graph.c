#include "store/result_graph.h"

#include "base/hash.h"
#include "base/memory.h"
#include "graph/knockout.h"
#include "read/read.h"
#include "store/result_arrays.h"
#include "store/stored_wiring.h"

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

/* The same for the same edges, in whatever order they are listed. */
static uint64_t hash_of(const kt_wiring *wiring) {
    uint64_t sum = 0;
    for (size_t node = 0; node < wiring->nodes; node++)
        for (size_t edge = wiring->starts[node]; edge < wiring->starts[node + 1]; edge++) {
            size_t target = wiring->targets[edge];
            bool turned = !wiring->directed && target < node;
            sum += kt_mix(1 + (turned ? target << 32 | node : node << 32 | target));
        }
    return sum;
}

static bool compare_edges(kt_context *ctx, const kt_result *result, kt_result_graph *loaded) {
    kt_wiring stored = {0}, given = {0};
    bool ok = kt_wiring_load(ctx, result, &stored) &&
              kt_wiring_of_graph(ctx, loaded->graph, loaded->in_result, stored.nodes, &given);
    loaded->fits = ok && hash_of(&stored) == hash_of(&given);
    kt_wiring_free(&stored);
    kt_wiring_free(&given);
    return ok;
}

/* All that an older result can be held against. */
static bool compare_degrees(kt_context *ctx, const kt_result *result, kt_result_graph *loaded) {
    const kt_graph *graph = loaded->graph;
    kt_array array = kt_result_degree_array(result);
    uint32_t *stored = kt_array_load(ctx, &array);
    KT_TRY(stored);
    loaded->fits = true;
    for (size_t node = 0; loaded->fits && node < graph->nodes; node++) {
        const uint64_t *start = &graph->rows.starts[graph->row_of[node]];
        loaded->fits = start[1] - start[0] == stored[loaded->in_result[node]];
    }
    free(stored);
    return true;
}

/* The fingerprint vouches for the weights too, but also changes with the order of the file. */
static bool check_fit(kt_context *ctx, const kt_result *result, kt_result_graph *loaded) {
    const kt_record *record = &result->record;
    const kt_graph *graph = loaded->graph;
    bool is_comparable = graph->nodes == record->nodes && graph->directed == record->directed;
    loaded->fits = is_comparable && kt_graph_fingerprint(ctx, graph) == record->job.graph;
    if (loaded->fits)
        return true;
    if (is_comparable)
        KT_TRY(record->edges.known ? compare_edges(ctx, result, loaded)
                                   : compare_degrees(ctx, result, loaded));
    if (!loaded->fits)
        kt_warn(ctx, "%s has other nodes or edges than the graph that was run", graph->path);
    else if (!record->edges.known)
        kt_warn(ctx,
                "%s has the degrees of the graph that was run, but other edges or weights, or "
                "another order",
                graph->path);
    else if (graph->weighted || record->weighted)
        kt_warn(ctx,
                "%s has the edges of the graph that was run, but other weights, or another order",
                graph->path);
    return true;
}

bool kt_result_graph_load(kt_context *ctx, kt_result *result, const char *path,
                          kt_result_graph *loaded) {
    *loaded = (kt_result_graph){0};
    KT_TRY(read_as_run(ctx, &result->record.options, path, &loaded->graph));
    KT_TRY(match_nodes(ctx, result, loaded));
    return check_fit(ctx, result, loaded);
}

void kt_result_graph_free(kt_result_graph *loaded) {
    kt_graph_destroy(loaded->graph);
    free(loaded->in_result);
    *loaded = (kt_result_graph){0};
}
