/* The four clusterings of a graph, as a table and a picture. */
#include <kt/compare.h>

#include "base/guard.h"
#include "base/options.h"
#include "base/output.h"
#include "base/text.h"
#include "names/escaping.h"
#include "names/names.h"
#include "report/panels.h"
#include "stages/comparison.h"

#include <math.h>

typedef struct {
    kt_context *ctx;
    kt_graph *graph;
    kt_comparison comparison;
    kt_output output;
} job;

void kt_compare_options_init(kt_compare_options *options, size_t size) {
    kt_options_export(options, size, &KT_COMPARE_DEFAULTS, sizeof KT_COMPARE_DEFAULTS);
}

static void format_labels(const void *source, size_t first, size_t end, kt_text *text) {
    const job *j = source;
    for (size_t node = first; node < end; node++) {
        kt_text_name(text, &j->graph->names, node, '\t');
        for (size_t method = 0; method < KT_METHODS; method++) {
            const uint32_t *labels = j->comparison.labels[method];
            kt_text_real(text, labels ? (double)labels[node] : NAN,
                         method + 1 < KT_METHODS ? '\t' : '\n');
        }
    }
}

static bool draw(const job *j, const kt_compare_options *options) {
    kt_panels panels = {.graph = j->graph,
                        .seed = options->seed,
                        .labels = j->comparison.labels,
                        .delta = j->comparison.delta,
                        .centrality = j->comparison.centrality,
                        .summary = &j->comparison.summary};
    return kt_draw_panels(j->ctx, &panels, options->picture);
}

static bool compare(job *j, const kt_compare_options *options) {
    if (options->picture) { /* before the work, so that a refusal costs no time */
        KT_TRY(kt_output_try(j->ctx, options->picture));
        KT_TRY(kt_check_drawable(j->ctx, j->graph));
    }
    KT_TRY(kt_compare_methods(j->ctx, j->graph, options, &j->comparison));
    return !options->picture || draw(j, options);
}

static bool begin(job *j, const kt_compare_options *given, kt_compare_options *options) {
    KT_TRY(kt_compare_options_import(j->ctx, given, options));
    KT_TRY(kt_guard_file(j->ctx, j->graph->source, j->graph->path));
    return kt_guard_input(j->ctx, options->run ? options->run->init_path : NULL);
}

static bool compare_into_table(job *j, const kt_compare_options *given, const char *path) {
    kt_compare_options options;
    KT_TRY(begin(j, given, &options));
    KT_TRY(kt_output_try(j->ctx, path));
    if (options.picture)
        KT_TRY(kt_guard_check_apart(j->ctx, path, options.picture));
    KT_TRY(compare(j, &options));
    KT_TRY(kt_output_open(j->ctx, path, &j->output));
    return kt_output_table(&j->output, "node\ttrajectory\tlouvain\tlhn\tcentrality\n",
                           j->graph->nodes, format_labels, j);
}

static bool compare_into_arrays(job *j, const kt_compare_options *given, uint32_t *labels) {
    kt_compare_options options;
    KT_TRY(begin(j, given, &options));
    KT_TRY(compare(j, &options));
    for (size_t method = 0; method < KT_METHODS; method++) {
        const uint32_t *found = j->comparison.labels[method];
        for (size_t node = 0; node < j->graph->nodes; node++)
            *labels++ = found ? found[node] : 0;
    }
    return true;
}

static void give_summary(const job *j, kt_compare_summary *summary) {
    if (summary)
        kt_options_export(summary, summary->size, &j->comparison.summary,
                          sizeof j->comparison.summary);
}

kt_status kt_compare(kt_context *context, kt_graph *graph, const kt_compare_options *options,
                     const char *path, kt_compare_summary *summary) {
    kt_enter(context);
    job j = {.ctx = context, .graph = graph, .output = {.ctx = context}};
    if (compare_into_table(&j, options, path))
        give_summary(&j, summary);
    kt_output_close(&j.output);
    kt_comparison_free(&j.comparison);
    return kt_leave(context);
}

kt_status kt_compare_arrays(kt_context *context, kt_graph *graph, const kt_compare_options *options,
                            uint32_t *labels, kt_compare_summary *summary) {
    kt_enter(context);
    job j = {.ctx = context, .graph = graph};
    if (compare_into_arrays(&j, options, labels))
        give_summary(&j, summary);
    kt_comparison_free(&j.comparison);
    return kt_leave(context);
}
