/* The main job, into a folder. In a team all ranks read, iterate and link, and the leader writes.
 */
#include <kt/run.h>

#include "base/guard.h"
#include "base/memory.h"
#include "base/messages.h"
#include "base/options.h"
#include "base/team.h"
#include "graph/graph.h"
#include "graph/knockout.h"
#include "read/read.h"
#include "stages/finish.h"
#include "stages/link.h"
#include "stages/ranks.h"
#include "stages/resume.h"
#include "stages/settings.h"
#include "stages/start.h"
#include "stages/trace.h"
#include "store/folder.h"
#include "store/result.h"

typedef struct {
    kt_context *ctx;
    kt_settings settings;
    kt_folder folder;
    kt_graph *own_graph; /* if it was read or made here */
    double *start;
    kt_edge_array edges; /* if copies of the graph are made */
    kt_result *result;
    bool finished_already;
} job;

void kt_run_options_init(kt_run_options *options, size_t size) {
    kt_options_export(options, size, &KT_RUN_DEFAULTS, sizeof KT_RUN_DEFAULTS);
}

static bool claim_folder(job *j, const char *path) {
    const kt_run_options *options = &j->settings.run;
    if (kt_leads(j->ctx)) {
        KT_TRY(kt_folder_claim(j->ctx, path, true, &j->folder));
        if (!options->force && !options->resume)
            KT_TRY(kt_folder_require_vacant(&j->folder));
    } else {
        kt_folder_locate(j->ctx, path, &j->folder);
    }
    return kt_wait_for_all(j->ctx);
}

/* The leader stages the job, and tells the others if there is nothing to do. */
static bool begin_job(job *j) {
    if (kt_leads(j->ctx))
        KT_TRY(kt_begin_or_resume(j->ctx, &j->folder, &j->result->record.job, &j->settings.run,
                                  &j->finished_already));
    uint64_t finished = j->finished_already;
    KT_TRY(kt_combine(j->ctx, &finished, 1, KT_MAX_64));
    j->finished_already = finished;
    return true;
}

static bool trace(job *j, kt_graph *graph) {
    kt_context *ctx = j->ctx;
    j->result = kt_result_create(ctx, j->folder.store.text);
    KT_TRY(j->result);
    KT_TRY(kt_start_weights(ctx, graph, &j->settings, &j->start));
    KT_TRY(kt_describe_job(ctx, graph, &j->settings, j->start, &j->result->record));
    KT_TRY(begin_job(j));
    if (j->finished_already)
        return true;
    KT_TRY(kt_edges_for_copies(ctx, graph, &j->settings.run, &j->edges));
    kt_tracing tracing = {
        .graph = graph, .start = j->start, .edges = &j->edges, .staging = j->folder.staging.text};
    return kt_trace_graph(ctx, &tracing, j->result);
}

static void free_graph(job *j) {
    kt_graph_destroy(j->own_graph);
    j->own_graph = NULL;
}

/* Puts the graph that is left in the place of `*graph`. */
static bool knock_out(job *j, kt_graph **graph) {
    const kt_run_options *options = &j->settings.run;
    kt_graph *rest;
    KT_TRY(kt_graph_knock_out(j->ctx, *graph, options->knockout, options->knockout_count, &rest));
    free_graph(j);
    *graph = j->own_graph = rest;
    return true;
}

/* All that it takes to run the job again. */
static void free_inputs(job *j) {
    free(j->start);
    j->start = NULL;
    kt_edge_array_free(&j->edges);
}

static bool finish(job *j) {
    kt_context *ctx = j->ctx;
    bool together = false;
    if (!j->finished_already)
        KT_TRY(kt_links_as_a_team(ctx, &j->result->record, &together));
    if (!together)
        KT_TRY(kt_disband(ctx, &j->result->record));
    if (j->finished_already)
        return true;
    kt_repeatable repeatable = {.edges = &j->edges, .start = j->start};
    if (kt_leads(ctx))
        return kt_finish_run(ctx, &repeatable, j->result, &j->folder);
    return !together || kt_help_to_link(ctx, j->result);
}

/* On `graph` or, if that is NULL, on the one at `graph_path`. */
static bool run(job *j, const char *graph_path, kt_graph *graph, const char *result_path,
                const kt_run_options *options) {
    kt_context *ctx = j->ctx;
    KT_TRY(kt_settings_import(ctx, options, &j->settings));
    KT_TRY(kt_guard_check_outside(ctx, graph_path, result_path));
    KT_TRY(kt_guard_check_outside(ctx, j->settings.run.init_path, result_path));
    KT_TRY(claim_folder(j, result_path)); /* first, so that a refusal costs no time */
    if (!graph) {
        KT_TRY(kt_graph_load(ctx, graph_path, &j->settings.read, &j->own_graph));
        graph = j->own_graph;
    }
    if (j->settings.run.knockout_count)
        KT_TRY(knock_out(j, &graph));
    KT_TRY(trace(j, graph));
    free_graph(j);
    if (!j->settings.run.stability)
        free_inputs(j);
    kt_memory_trim();
    return finish(j);
}

static void run_into_folder(kt_context *ctx, const char *graph_path, kt_graph *graph,
                            const char *result_path, const kt_run_options *options) {
    job j = {.ctx = ctx};
    if (!run(&j, graph_path, graph, result_path, options))
        kt_wait_for_all(ctx); /* so that no rank still writes to the folder */
    free_graph(&j);
    free_inputs(&j);
    kt_result_destroy(j.result);
    bool keep = kt_offer_to_resume(ctx, &j.folder);
    kt_folder_release(&j.folder, keep ? KT_KEEP_ALL : KT_KEEP_NOTHING);
}

kt_status kt_run(kt_context *context, const char *graph_path, const char *result_path,
                 const kt_run_options *options) {
    kt_enter(context);
    run_into_folder(context, graph_path, NULL, result_path, options);
    return kt_leave(context);
}

kt_status kt_run_graph(kt_context *context, kt_graph *graph, const char *result_path,
                       const kt_run_options *options) {
    kt_enter(context);
    /* What was said while the graph was made belongs in the record too. */
    if (kt_messages_append(context, &context->messages, &graph->messages))
        run_into_folder(context, NULL, graph, result_path, options);
    return kt_leave(context);
}
