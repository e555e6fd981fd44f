/* The differences between two results, as a table. */
#include <kt/diff.h>

#include "base/options.h"
#include "base/output.h"
#include "base/text.h"
#include "names/escaping.h"
#include "names/names.h"
#include "perturb/differences.h"

#include <math.h>

typedef struct {
    const kt_names *names; /* of the base */
    kt_diff_table table;
    kt_output output;
} writer;

static void add_cluster(kt_text *text, const uint32_t *clusters, size_t i, char after) {
    if (clusters)
        kt_text_integer(text, clusters[i], after);
    else
        kt_text_real(text, NAN, after);
}

static void format_rows(const void *source, size_t first, size_t end, kt_text *text) {
    const writer *w = source;
    const kt_diff_table *table = &w->table;
    for (size_t i = first; i < end; i++) {
        kt_text_name(text, w->names, table->node_base[i], '\t');
        kt_text_real(text, table->distance[i], '\t');
        kt_text_real(text, table->max_change[i], '\t');
        kt_text_integer(text, table->step[i], '\t');
        kt_text_real(text, table->delta_change[i], '\t');
        add_cluster(text, table->cluster_base, i, '\t');
        add_cluster(text, table->cluster_other, i, '\n');
    }
}

static bool write_differences(kt_context *ctx, kt_result *base, kt_result *other, const char *path,
                              writer *w, kt_diff_summary *summary) {
    KT_TRY(kt_result_guard(ctx, base));
    KT_TRY(kt_result_guard(ctx, other));
    KT_TRY(kt_output_open(ctx, path, &w->output));
    kt_diff_summary found;
    KT_TRY(kt_find_differences(ctx, base, other, &w->table, &found));
    kt_warn_of_differences(ctx, base, other, &found);
    if (summary)
        kt_options_export(summary, summary->size, &found, sizeof found);
    return kt_output_table(
        &w->output, "node\tdistance\tmax_change\tstep\tdelta_change\tcluster_base\tcluster_other\n",
        w->table.count, format_rows, w);
}

kt_status kt_diff(kt_context *context, kt_result *base, kt_result *other, const char *path,
                  kt_diff_summary *summary) {
    kt_enter(context);
    writer w = {.names = &base->names, .output = {.ctx = context}};
    write_differences(context, base, other, path, &w, summary);
    kt_output_close(&w.output);
    kt_free_differences(&w.table);
    return kt_leave(context);
}
