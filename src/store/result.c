#include "store/result.h"

#include "base/file_names.h"
#include "base/guard.h"
#include "base/memory.h"
#include "names/escaping.h"
#include "names/suggest.h"
#include "store/folder.h"
#include "store/memory_store.h"
#include "store/result_arrays.h"
#include "store/run_json.h"
#include "store/zarr.h"

/* A result with all its arrays in one store, which it takes over. */
static kt_result *result_in(kt_context *ctx, kt_store *store) {
    kt_result *result;
    if (!store || !KT_NEW_ZEROED(ctx, result, 1)) {
        kt_store_release(store);
        return NULL;
    }
    result->path = store->path;
    result->trajectory_store = store;
    result->tree_store = kt_store_share(store);
    result->cut_store = kt_store_share(store);
    return result;
}

kt_result *kt_result_create(kt_context *ctx, const char *store_path) {
    kt_store *store = store_path ? kt_zarr_create(ctx, store_path) : kt_memory_store_create(ctx);
    kt_result *result = result_in(ctx, store);
    if (result)
        result->in_memory = !store_path;
    return result;
}

kt_result *kt_result_load(kt_context *ctx, const char *path) {
    if (!kt_folder_recover(ctx, path))
        return NULL;
    kt_result *result = result_in(ctx, kt_zarr_open(ctx, path));
    if (!result)
        return NULL;
    result->path = kt_path_format("%s", path);
    if (kt_record_load(ctx, kt_path_join(path, KT_RUN_FILE).text, &result->record))
        return result;
    kt_result_destroy(result);
    return NULL;
}

kt_result *kt_result_derive(kt_context *ctx, const kt_result *original) {
    kt_result *result;
    if (!KT_NEW_ZEROED(ctx, result, 1))
        return NULL;
    result->path = kt_path_format("%s", KT_IN_MEMORY);
    result->in_memory = true;
    result->trajectory_store = kt_store_share(original->trajectory_store);
    result->tree_store = kt_store_share(original->tree_store);
    result->cut_store = kt_store_share(original->cut_store);
    if (kt_record_copy(ctx, &original->record, &result->record))
        return result;
    kt_result_destroy(result);
    return NULL;
}

/* The table's pointers are const only for the library's callers. */
void kt_cluster_table_free(kt_cluster_table *table) {
    free((void *)table->sizes);
    free((void *)table->diameters);
    free((void *)table->exemplars);
    free((void *)table->mean_delta);
    free((void *)table->mean_final);
    free((void *)table->mean_in_degrees);
    free((void *)table->mean_out_degrees);
    free((void *)table->stability);
    *table = (kt_cluster_table){0};
}

void kt_result_destroy(kt_result *result) {
    if (!result)
        return;
    kt_record_free(&result->record);
    kt_store_release(result->trajectory_store);
    kt_store_release(result->tree_store);
    kt_store_release(result->cut_store);
    kt_names_free(&result->names);
    free(result->delta);
    free(result->relative_delta);
    free(result->final);
    for (size_t i = 0; i < KT_MOST_EXTRA_COLUMNS; i++)
        free(result->extra_columns[i]);
    free(result->clusters);
    free(result->linkage);
    kt_cluster_table_free(&result->cluster_table);
    free(result->last_name.bytes);
    free(result);
}

/* If any of its stores is an opened folder, this one is. */
bool kt_result_unchanged(kt_context *ctx, const kt_result *result) {
    return kt_store_unchanged(ctx, result->trajectory_store);
}

bool kt_result_guard(kt_context *ctx, const kt_result *result) {
    static const char *const names[] = {KT_RUN_FILE, KT_NODES_FILE, KT_CLUSTERS_FILE};
    for (size_t i = 0; i < KT_COUNT_OF(names) && !result->in_memory; i++)
        KT_TRY(kt_guard_input(ctx, kt_path_join(result->path.text, names[i]).text));
    return true;
}

kt_names *kt_result_load_names(kt_context *ctx, kt_result *result) {
    if (result->names.count)
        return &result->names;
    if (kt_store_load_names(ctx, result->trajectory_store, result->record.names,
                            result->record.nodes, &result->names) &&
        kt_names_prepare_spelling(ctx, &result->names))
        return &result->names;
    kt_names_free(&result->names);
    return NULL;
}

/* Where a column's values are kept once loaded, or NULL if the result has no such column. */
static double **place_of_column(kt_result *result, const char *column) {
    if (!strcmp(column, "delta"))
        return &result->delta;
    if (!strcmp(column, "final"))
        return &result->final;
    for (size_t i = 0; i < result->record.extra_column_count; i++)
        if (!strcmp(column, result->record.extra_columns[i]))
            return &result->extra_columns[i];
    return NULL;
}

static const double *load_stored_values(kt_context *ctx, kt_result *result, const char *column) {
    double **values = place_of_column(result, column);
    if (!values) {
        kt_set_error(ctx, KT_ERROR_ARGUMENT, "%s: there is no column '%s'", result->path.text,
                     column);
        return NULL;
    }
    if (!*values) {
        kt_array array = kt_result_column_array(result, column);
        *values = kt_array_load(ctx, &array);
    }
    return *values;
}

const double *kt_result_load_values(kt_context *ctx, kt_result *result, const char *column) {
    if (strcmp(column, "delta_rel") != 0)
        return load_stored_values(ctx, result, column);
    size_t nodes = result->record.nodes;
    if (!result->relative_delta && load_stored_values(ctx, result, "delta") &&
        KT_NEW(ctx, result->relative_delta, nodes))
        for (size_t node = 0; node < nodes; node++)
            result->relative_delta[node] = kt_relative_delta(result, node);
    return result->relative_delta;
}

bool kt_result_require_clusters(kt_context *ctx, const kt_result *result) {
    if (!kt_result_is_clustered(result))
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "%s: the result has no clusters; run `kt-cluster` on it", result->path.text);
    return true;
}

/* Checksums vouch for the bytes, but the arrays of two results can still be mixed up. So an array
 * that will be used as indices is checked first. */
static void *load_checked(kt_context *ctx, const kt_result *result, kt_array array,
                          bool (*fits)(const kt_record *record, const void *values)) {
    void *values = kt_array_load(ctx, &array);
    if (!values || fits(&result->record, values))
        return values;
    kt_set_error(ctx, KT_ERROR_INPUT, "%s/%s: damaged: it does not fit run.json",
                 array.store->path.text, array.name);
    free(values);
    return NULL;
}

static bool clusters_fit(const kt_record *record, const void *values) {
    const uint32_t *clusters = values;
    for (size_t node = 0; node < record->nodes; node++)
        if (clusters[node] < 1 || clusters[node] > record->clusters)
            return false;
    return true;
}

/* A row of SciPy's linkage matrix begins with the two clusters that it merges, the lower first.
 * Both must have been made before it. */
static bool linkage_fits(const kt_record *record, const void *values) {
    for (size_t merge = 0; merge + 1 < record->nodes; merge++) {
        const double *row = (const double *)values + 4 * merge;
        if (!(row[0] >= 0 && row[0] < row[1] && row[1] < (double)(record->nodes + merge)))
            return false;
    }
    return true;
}

const uint32_t *kt_result_load_clusters(kt_context *ctx, kt_result *result) {
    if (!result->clusters && kt_result_require_clusters(ctx, result))
        result->clusters = load_checked(ctx, result, kt_result_cluster_array(result), clusters_fit);
    return result->clusters;
}

const double *kt_result_load_linkage(kt_context *ctx, kt_result *result) {
    if (!result->linkage && kt_result_require_clusters(ctx, result))
        result->linkage = load_checked(ctx, result, kt_result_linkage_array(result), linkage_fits);
    return result->linkage;
}

bool kt_result_locate(kt_context *ctx, kt_result *result, const char *name, uint32_t *node) {
    kt_names *names = kt_result_load_names(ctx, result);
    KT_TRY(names);
    return kt_names_locate(ctx, names, name, result->path.text, node);
}
