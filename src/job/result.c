/* The public calls that open a result and read it. */
#include <kt/result.h>

#include "base/number_format.h"
#include "base/span.h"
#include "base/text.h"
#include "cluster/linkage_matrix.h"
#include "names/names.h"
#include "points/features.h"
#include "stages/describe.h"
#include "store/result.h"
#include "store/result_arrays.h"
#include "store/row_blocks.h"
#include "store/run_json.h"
#include "store/store.h"

kt_status kt_result_open(kt_context *context, const char *path, kt_result **result) {
    kt_enter(context);
    *result = kt_result_load(context, path);
    return kt_leave(context);
}

void kt_result_close(kt_result *result) {
    kt_result_destroy(result);
}

uint64_t kt_result_nodes(const kt_result *result) {
    return result->record.nodes;
}

uint64_t kt_result_columns(const kt_result *result) {
    return result->record.columns;
}

double kt_result_number(const kt_result *result, const char *field) {
    return kt_record_number(&result->record, field);
}

const char *kt_result_text(const kt_result *result, const char *field) {
    return kt_record_text(&result->record, field);
}

kt_status kt_result_values(kt_context *context, kt_result *result, const char *column,
                           const double **values) {
    kt_enter(context);
    *values = kt_result_load_values(context, result, column);
    return kt_leave(context);
}

kt_status kt_result_clusters(kt_context *context, kt_result *result, const uint32_t **clusters) {
    kt_enter(context);
    *clusters = kt_result_load_clusters(context, result);
    return kt_leave(context);
}

kt_status kt_result_linkage(kt_context *context, kt_result *result, const double **linkage) {
    kt_enter(context);
    *linkage = kt_result_load_linkage(context, result);
    return kt_leave(context);
}

kt_status kt_result_leaves(kt_context *context, kt_result *result, uint32_t *leaves) {
    kt_enter(context);
    memset(leaves, 0, result->record.nodes * sizeof *leaves);
    if (kt_result_load_linkage(context, result))
        kt_order_leaves(context, result->linkage, result->record.nodes, leaves, NULL);
    return kt_leave(context);
}

kt_status kt_result_cluster_table(kt_context *context, kt_result *result,
                                  const kt_cluster_table **table) {
    kt_enter(context);
    *table = kt_result_load_cluster_table(context, result);
    return kt_leave(context);
}

static bool check_range(kt_context *ctx, const kt_result *result, uint64_t first, uint64_t count) {
    size_t nodes = result->record.nodes;
    if (first > nodes || count > nodes - first)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "%s has only %zu nodes", result->path.text, nodes);
    return true;
}

/* Stored names have no NUL after them, so the caller gets a copy. */
static bool copy_name(kt_context *ctx, kt_result *result, uint64_t node) {
    KT_TRY(check_range(ctx, result, node, 1));
    KT_TRY(kt_result_load_names(ctx, result));
    char spare[KT_NUMBER_SIZE];
    kt_span name = kt_name_of(&result->names, node, spare);
    kt_text *copy = &result->last_name;
    copy->ctx = ctx;
    copy->length = 0;
    kt_text_add(copy, name.text, name.length);
    kt_text_add(copy, "", 1);
    return ctx->status == KT_OK;
}

kt_status kt_result_name(kt_context *context, kt_result *result, uint64_t node, const char **name) {
    kt_enter(context);
    *name = copy_name(context, result, node) ? result->last_name.bytes : NULL;
    return kt_leave(context);
}

kt_status kt_result_find(kt_context *context, kt_result *result, const char *name, uint64_t *node) {
    kt_enter(context);
    uint32_t found;
    if (kt_result_locate(context, result, name, &found))
        *node = found;
    return kt_leave(context);
}

static bool copy_rows(kt_context *ctx, const kt_result *result, size_t first, size_t count,
                      kt_row_blocks *blocks, double *rows) {
    kt_array array = kt_result_trajectory_array(result);
    KT_TRY(check_range(ctx, result, first, count));
    KT_TRY(kt_row_blocks_open(ctx, &array, blocks));
    for (size_t node = first; node < first + count; node++) {
        KT_TRY(kt_row_blocks_load(blocks, kt_block_of_row(blocks, node)));
        for (size_t column = 0; column < array.columns; column++)
            *rows++ = blocks->values[column * blocks->stride + node - blocks->first];
    }
    return kt_result_unchanged(ctx, result);
}

kt_status kt_result_trajectories(kt_context *context, kt_result *result, uint64_t first,
                                 uint64_t count, double *rows) {
    kt_enter(context);
    kt_row_blocks blocks = {0};
    copy_rows(context, result, first, count, &blocks, rows);
    kt_row_blocks_close(&blocks);
    return kt_leave(context);
}

const double *kt_result_held_trajectories(const kt_result *result) {
    kt_array array = kt_result_trajectory_array(result);
    return kt_held_values(&array);
}

static bool copy_features(kt_context *ctx, const kt_result *result, size_t first, size_t count,
                          kt_standard_rows *features, double *rows) {
    KT_TRY(check_range(ctx, result, first, count));
    KT_TRY(kt_features_open(ctx, result, features));
    KT_TRY(kt_features_read(features, (kt_slice){.first = first, .end = first + count}, rows));
    return kt_result_unchanged(ctx, result);
}

kt_status kt_result_features(kt_context *context, kt_result *result, uint64_t first, uint64_t count,
                             double *rows) {
    kt_enter(context);
    kt_standard_rows features = {0};
    copy_features(context, result, first, count, &features, rows);
    kt_standard_rows_close(&features);
    return kt_leave(context);
}
