#include "stages/tables.h"

#include "base/file_names.h"
#include "names/escaping.h"
#include "stages/describe.h"

/* Loads all that the tables show into the result. */
static bool load_columns(kt_context *ctx, kt_result *result) {
    KT_TRY(kt_result_load_names(ctx, result));
    KT_TRY(kt_result_load_values(ctx, result, "delta"));
    KT_TRY(kt_result_load_values(ctx, result, "final"));
    for (size_t i = 0; i < result->record.extra_column_count; i++)
        KT_TRY(kt_result_load_values(ctx, result, result->record.extra_columns[i]));
    if (kt_result_is_clustered(result)) {
        KT_TRY(kt_result_load_clusters(ctx, result));
        KT_TRY(kt_result_load_cluster_table(ctx, result));
    }
    return true;
}

static void format_nodes(const void *source, size_t first, size_t end, kt_text *text) {
    const kt_result *result = source;
    size_t extras = result->record.extra_column_count;
    for (size_t node = first; node < end; node++) {
        kt_text_name(text, &result->names, node, '\t');
        if (result->clusters)
            kt_text_integer(text, result->clusters[node], '\t');
        else
            kt_text_string(text, "NA\t");
        kt_text_real(text, result->delta[node], '\t');
        kt_text_real(text, kt_relative_delta(result, node), '\t');
        kt_text_real(text, result->final[node], extras ? '\t' : '\n');
        for (size_t i = 0; i < extras; i++)
            kt_text_real(text, result->extra_columns[i][node], i + 1 < extras ? '\t' : '\n');
    }
}

static void format_clusters(const void *source, size_t first, size_t end, kt_text *text) {
    const kt_result *result = source;
    const kt_cluster_table *table = &result->cluster_table;
    for (size_t i = first; i < end; i++) {
        kt_text_integer(text, (int64_t)i + 1, '\t');
        kt_text_integer(text, table->sizes[i], '\t');
        kt_text_real(text, table->diameters[i], '\t');
        kt_text_name(text, &result->names, table->exemplars[i], '\t');
        kt_text_real(text, table->mean_delta[i], '\t');
        kt_text_real(text, table->mean_final[i], '\t');
        kt_text_real(text, table->mean_in_degrees[i], '\t');
        kt_text_real(text, table->mean_out_degrees[i], table->stability ? '\t' : '\n');
        if (table->stability)
            kt_text_real(text, table->stability[i], '\n');
    }
}

static kt_path header_of_nodes(const kt_record *record) {
    kt_path header = kt_path_format("node\tcluster\tdelta\tdelta_rel\tfinal");
    for (size_t i = 0; i < record->extra_column_count; i++)
        header = kt_path_format("%s\t%s", header.text, record->extra_columns[i]);
    return kt_path_format("%s\n", header.text);
}

static kt_path header_of_clusters(const kt_record *record) {
    const char *degrees = "mean_in_degree\tmean_out_degree";
    return kt_path_format("cluster\tsize\tdiameter\texemplar\tmean_delta\tmean_final\t%s%s\n",
                          degrees, record->stability.known ? "\tstability" : "");
}

bool kt_write_tables(kt_context *ctx, kt_result *result, const char *folder) {
    const kt_record *record = &result->record;
    KT_TRY(load_columns(ctx, result));
    KT_TRY(kt_write_table(ctx, kt_path_join(folder, KT_NODES_FILE).text,
                          header_of_nodes(record).text, record->nodes, format_nodes, result));
    return kt_write_table(ctx, kt_path_join(folder, KT_CLUSTERS_FILE).text,
                          header_of_clusters(record).text, record->clusters, format_clusters,
                          result);
}
