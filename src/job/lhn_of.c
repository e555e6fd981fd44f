/* One node's similarities by Leicht, Holme and Newman, as a table. */
#include <kt/compare.h>

#include "base/guard.h"
#include "base/memory.h"
#include "base/output.h"
#include "base/span.h"
#include "base/text.h"
#include "baseline/lhn_row.h"
#include "centrality/centrality.h"
#include "names/escaping.h"
#include "names/names.h"
#include "names/suggest.h"
#include "stages/comparison.h"

typedef struct {
    kt_context *ctx;
    kt_graph *graph;
    kt_lhn lhn;
    double *similarities; /* by node */
    kt_output output;
} job;

static void format_similarities(const void *source, size_t first, size_t end, kt_text *text) {
    const job *j = source;
    for (size_t node = first; node < end; node++) {
        kt_text_name(text, &j->graph->names, node, '\t');
        kt_text_real(text, j->similarities[node], '\n');
    }
}

static bool list_similarities(job *j, const char *name, const kt_compare_options *given,
                              const char *path) {
    kt_context *ctx = j->ctx;
    kt_graph *graph = j->graph;
    kt_compare_options options;
    KT_TRY(kt_compare_options_import(ctx, given, &options));
    KT_TRY(kt_guard_file(ctx, graph->source, graph->path));
    KT_TRY(kt_output_open(ctx, path, &j->output));
    uint32_t node;
    KT_TRY(kt_names_locate(ctx, &graph->names, name, graph->path, &node));

    kt_eigenvalue eigenvalue = {0};
    if (!graph->tally.negative)
        KT_TRY(kt_leading_eigenvalue(ctx, graph, &eigenvalue));
    const char *cause = kt_why_no_lhn(graph, eigenvalue);
    if (cause)
        return kt_fail(ctx, KT_ERROR_INPUT, "%s: there is no LHN similarity: %s", graph->path,
                       cause);
    KT_TRY(KT_NEW(ctx, j->similarities, graph->nodes));
    KT_TRY(kt_lhn_prepare(ctx, graph, eigenvalue.value, options.alpha, &j->lhn));
    KT_TRY(kt_lhn_row(&j->lhn, node, j->similarities));
    return kt_output_table(&j->output, "node\tsimilarity\n", graph->nodes, format_similarities, j);
}

kt_status kt_lhn_of(kt_context *context, kt_graph *graph, const char *node,
                    const kt_compare_options *options, const char *path) {
    kt_enter(context);
    job j = {.ctx = context, .graph = graph, .output = {.ctx = context}};
    list_similarities(&j, node, options, path);
    kt_output_close(&j.output);
    kt_lhn_free(&j.lhn);
    free(j.similarities);
    return kt_leave(context);
}
