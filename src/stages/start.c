#include "stages/start.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/spelling.h"
#include "base/team.h"
#include "names/suggest.h"
#include "read/node_weights.h"

#include <math.h>

static void fill(double *weights, size_t count, double weight) {
    for (size_t node = 0; node < count; node++)
        weights[node] = weight;
}

static bool weights_from_file(kt_context *ctx, kt_graph *graph, const kt_settings *settings,
                              double *start) {
    /* The options that describe how someone's files are saved hold for this one too. */
    kt_read_options options = {.decimal = settings->read.decimal,
                               .encoding = settings->read.encoding,
                               .comment = settings->read.comment};
    const char *path = settings->run.init_path;
    fill(start, graph->nodes, settings->run.unlisted_weight);
    KT_TRY(kt_names_index(ctx, &graph->names));
    bool *listed;
    KT_TRY(KT_NEW_ZEROED(ctx, listed, graph->nodes));
    bool ok = kt_read_node_weights(ctx, path, &options, &graph->names, start, listed);
    size_t count = 0;
    for (size_t node = 0; node < graph->nodes; node++)
        if (listed[node])
            count++;
    free(listed);
    if (ok)
        kt_note(ctx, "%s gives start weights to %zu of the %zu nodes", path, count, graph->nodes);
    return ok;
}

static bool weights_from_array(kt_context *ctx, size_t nodes, const kt_run_options *options,
                               double *start) {
    if (options->start_count != nodes)
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "there are %zu start weights, but the graph has %zu nodes",
                       options->start_count, nodes);
    for (size_t node = 0; node < nodes; node++) {
        if (!isfinite(options->start[node]))
            return kt_fail(ctx, KT_ERROR_INPUT, "start[%zu] is NaN or infinite", node);
        start[node] = options->start[node];
    }
    return true;
}

/* A node that is named twice is multiplied once. */
static bool multiply_named(kt_context *ctx, kt_graph *graph, const kt_run_options *options,
                           double *start, uint32_t *named, bool *multiplied) {
    kt_phrase where = kt_spell(ctx, "%s: `--perturb`", graph->path);
    size_t count;
    KT_TRY(kt_names_locate_list(ctx, &graph->names, options->perturb, options->perturb_count,
                                where.text, named, &count));
    for (const uint32_t *node = named; node < named + count; node++) {
        if (!multiplied[*node])
            start[*node] *= options->factor;
        multiplied[*node] = true;
    }
    return true;
}

static bool perturb(kt_context *ctx, kt_graph *graph, const kt_run_options *options,
                    double *start) {
    uint32_t *named = NULL;
    bool *multiplied = NULL;
    bool ok =
        KT_NEW(ctx, named, options->perturb_count) && KT_NEW_ZEROED(ctx, multiplied, graph->nodes);
    if (ok)
        ok = multiply_named(ctx, graph, options, start, named, multiplied);
    free(named);
    free(multiplied);
    if (ok && options->factor == 0)
        kt_warn(ctx, "`--factor 0` is no knockout: the nodes start at 0, but keep their edges and "
                     "pass on what reaches them; `--knockout` removes their edges");
    return ok;
}

static bool check_weights(kt_context *ctx, const double *start, size_t nodes) {
    size_t positive = 0, negative = 0;
    for (size_t node = 0; node < nodes; node++) {
        if (start[node] > 0)
            positive++;
        if (start[node] < 0)
            negative++;
    }
    if (negative)
        kt_warn(ctx, "%zu start weight%s negative", negative, negative == 1 ? " is" : "s are");
    if (!positive && !negative)
        return kt_fail(ctx, KT_ERROR_INPUT, "all start weights are 0; give some node a weight");
    return true;
}

bool kt_start_weights(kt_context *ctx, kt_graph *graph, const kt_settings *settings,
                      double **start) {
    const kt_run_options *options = &settings->run;
    *start = NULL;
    if (!options->init_path && !options->start && !options->perturb_count)
        return true;
    KT_TRY(KT_NEW(ctx, *start, graph->nodes));
    if (options->init_path)
        KT_TRY(weights_from_file(ctx, graph, settings, *start));
    else if (options->start)
        KT_TRY(weights_from_array(ctx, graph->nodes, options, *start));
    else
        fill(*start, graph->nodes, 1);
    if (options->perturb_count)
        KT_TRY(perturb(ctx, graph, options, *start));
    return check_weights(ctx, *start, graph->nodes);
}

bool kt_describe_job(kt_context *ctx, const kt_graph *graph, const kt_settings *settings,
                     const double *start, kt_record *record) {
    *record = (kt_record){.version = KT_VERSION,
                          .nodes = graph->nodes,
                          .entries = graph->tally.entries,
                          .directed = graph->directed,
                          .weighted = graph->weighted,
                          .negative_entries = {.known = true, .count = graph->tally.negative},
                          .names = kt_names_kind_of(&graph->names),
                          .exact = true,
                          .threads = (size_t)ctx->threads,
                          .ranks = kt_ranks(ctx),
                          .seconds.load = graph->load_seconds};
    /* The graph may be freed before the record is sealed. */
    record->input = kt_record_keep(ctx, record, kt_span_of(graph->path));
    KT_TRY(record->input);
    record->reading = kt_record_keep(ctx, record, kt_span_of(graph->reading));
    KT_TRY(record->reading);
    KT_TRY(kt_record_settings(ctx, settings, record));

    record->job.options = record->options;
    record->job.graph = kt_graph_fingerprint(ctx, graph);
    if (start)
        record->job.start = kt_hash_bytes((const char *)start, graph->nodes * sizeof *start);
    return true;
}

bool kt_edges_for_copies(kt_context *ctx, const kt_graph *graph, const kt_run_options *options,
                         kt_edge_array *edges) {
    *edges = (kt_edge_array){0};
    if (!options->stability && !options->null_graphs)
        return true;
    KT_TRY(kt_edge_array_create(ctx, graph, edges));
    if (options->stability && edges->count == 1)
        return kt_fail(ctx, KT_ERROR_INPUT, "%s: `--stability` cannot drop the graph's only edge",
                       graph->path);
    return true;
}
