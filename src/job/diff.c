/* The differences between two results, as tables or arrays. */
#include <kt/diff.h>

#include "base/guard.h"
#include "base/memory.h"
#include "base/options.h"
#include "base/output.h"
#include "base/text.h"
#include "names/escaping.h"
#include "names/names.h"
#include "perturb/differences.h"
#include "perturb/losses.h"
#include "perturb/step_table.h"

#include <math.h>

static const kt_diff_options DEFAULTS = {0};

typedef struct {
    kt_context *ctx;
    kt_result *base, *other;
    kt_diff_options options;
    kt_differences found;
    kt_output by_node, by_step, list;
} job;

void kt_diff_options_init(kt_diff_options *options, size_t size) {
    kt_options_export(options, size, &DEFAULTS, sizeof DEFAULTS);
}

static void add_cluster(kt_text *text, const uint32_t *clusters, size_t i, char after) {
    if (clusters)
        kt_text_integer(text, clusters[i], after);
    else
        kt_text_real(text, NAN, after);
}

static void format_rows(const void *source, size_t first, size_t end, kt_text *text) {
    const job *j = source;
    const kt_diff_table *table = &j->found.table;
    for (size_t i = first; i < end; i++) {
        kt_text_name(text, &j->base->names, table->node_base[i], '\t');
        kt_text_real(text, table->distance[i], '\t');
        kt_text_real(text, table->max_change[i], '\t');
        kt_text_integer(text, table->step[i], '\t');
        kt_text_real(text, table->delta_change[i], '\t');
        add_cluster(text, table->cluster_base, i, '\t');
        add_cluster(text, table->cluster_other, i, '\n');
    }
}

static bool guard_paths(const job *j) {
    const kt_diff_options *options = &j->options;
    KT_TRY(kt_result_guard(j->ctx, j->base));
    KT_TRY(kt_result_guard(j->ctx, j->other));
    if (options->steps_path)
        KT_TRY(kt_guard_check_tables_apart(j->ctx, options->path, options->steps_path));
    if (options->list_path)
        KT_TRY(kt_guard_check_tables_apart(j->ctx, options->path, options->list_path));
    if (options->steps_path && options->list_path)
        KT_TRY(kt_guard_check_tables_apart(j->ctx, options->steps_path, options->list_path));
    return true;
}

static bool open_outputs(job *j) {
    KT_TRY(guard_paths(j));
    KT_TRY(kt_output_open(j->ctx, j->options.path, &j->by_node));
    if (j->options.steps_path)
        KT_TRY(kt_output_open(j->ctx, j->options.steps_path, &j->by_step));
    if (j->options.list_path)
        KT_TRY(kt_output_open(j->ctx, j->options.list_path, &j->list));
    return true;
}

static bool find(job *j, kt_diff_summary *summary) {
    KT_TRY(kt_find_differences(j->ctx, j->base, j->other, &j->found));
    kt_warn_of_differences(j->ctx, &j->found);
    if (summary)
        kt_options_export(summary, summary->size, &j->found.summary, sizeof j->found.summary);
    return kt_proceed(j->ctx);
}

/* The extra tables are closed first, so they are kept even if a reader of the main one leaves. */
static bool write_tables(job *j, const kt_diff_options *options, kt_diff_summary *summary) {
    KT_TRY(kt_options_import(j->ctx, &j->options, sizeof j->options, options));
    KT_TRY(open_outputs(j));
    KT_TRY(find(j, summary));
    if (j->options.steps_path)
        KT_TRY(kt_write_step_table(&j->by_step, &j->found.match, KT_STEP_TABLE_BATCH));
    if (j->options.list_path)
        KT_TRY(kt_write_losses(&j->list, &j->found.match, &j->found.table));
    KT_TRY(kt_output_close(&j->by_step));
    KT_TRY(kt_output_close(&j->list));
    return kt_output_table(
        &j->by_node,
        "node\tdistance\tmax_change\tstep\tdelta_change\tcluster_base\tcluster_other\n",
        j->found.table.count, format_rows, j);
}

/* Gives the arrays to a caller who wants them, unless the job has failed. */
static void hand_over(job *j, kt_diff_table **table) {
    if (table)
        *table = NULL;
    if (table && j->ctx->status == KT_OK && KT_NEW(j->ctx, *table, 1))
        **table = j->found.table;
    else
        kt_free_differences(&j->found.table);
}

kt_status kt_diff_tables(kt_context *context, kt_result *base, kt_result *other,
                         const kt_diff_options *options, kt_diff_table **table,
                         kt_diff_summary *summary) {
    kt_enter(context);
    job j = {.ctx = context, .base = base, .other = other, .options = DEFAULTS};
    j.by_node.ctx = j.by_step.ctx = j.list.ctx = context;
    write_tables(&j, options, summary);
    kt_output_close(&j.by_step);
    kt_output_close(&j.list);
    kt_output_close(&j.by_node);
    hand_over(&j, table);
    return kt_leave(context);
}

kt_status kt_diff(kt_context *context, kt_result *base, kt_result *other, const char *path,
                  kt_diff_summary *summary) {
    kt_diff_options options = {.size = sizeof options, .path = path};
    return kt_diff_tables(context, base, other, &options, NULL, summary);
}

kt_status kt_diff_arrays(kt_context *context, kt_result *base, kt_result *other,
                         kt_diff_table **table, kt_diff_summary *summary) {
    kt_enter(context);
    job j = {.ctx = context, .base = base, .other = other};
    if (summary && summary->size <= sizeof summary->size)
        kt_set_error(context, KT_ERROR_ARGUMENT, "set the summary's size to its sizeof");
    else
        find(&j, summary);
    hand_over(&j, table);
    return kt_leave(context);
}

void kt_diff_table_free(kt_diff_table *table) {
    if (table)
        kt_free_differences(table);
    free(table);
}
