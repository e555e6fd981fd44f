/* A result's arrays as plain files, for R and whatever else has no Zarr. */
#include <kt/result.h>

#include "base/files.h"
#include "base/guard.h"
#include "base/memory.h"
#include "base/npy.h"
#include "base/output.h"
#include "base/text.h"
#include "cluster/linkage_matrix.h"
#include "store/array.h"
#include "store/result.h"
#include "store/result_arrays.h"
#include "store/store.h"

#include <stdio.h>
#include <unistd.h>

#define MERGES_HEADER "left\tright\theight\tsize\n"
#define ORDER_HEADER "row\n"

typedef struct {
    kt_output trajectories, merges, order;
    kt_chunks chunks;
    double *values; /* one chunk */
    uint32_t *leaves;
} exporter;

/* The file is in Fortran's order, column after column, as the store has them. */
static bool copy_trajectories(kt_context *ctx, const kt_result *result, const char *path,
                              exporter *e) {
    kt_array array = kt_result_trajectory_array(result);
    KT_TRY(kt_output_open(ctx, path, &e->trajectories));
    KT_TRY(kt_array_check(ctx, &array));
    KT_TRY(kt_require_room_for(&e->trajectories,
                               (double)array.rows * (double)array.columns * sizeof(double)));
    KT_TRY(kt_chunks_open(ctx, &array, &e->chunks));
    KT_TRY(KT_NEW(ctx, e->values, array.chunk_rows));
    KT_TRY(kt_output_npy_header(&e->trajectories, array.rows, array.columns, true));
    for (size_t column = 0; column < array.columns; column++) {
        for (size_t chunk = 0; chunk < array.chunks; chunk++) {
            KT_TRY(kt_chunk_read_alone(&e->chunks, chunk, column, e->values));
            KT_TRY(kt_output_write(&e->trajectories, e->values,
                                   kt_rows_in_chunk(&array, chunk) * sizeof(double)));
        }
    }
    return kt_result_unchanged(ctx, result);
}

/* In hclust a node is minus its row in nodes.tsv, and a merge is its own row, both from 1. */
static int64_t hclust_number(size_t cluster, size_t nodes) {
    int64_t number = (int64_t)cluster;
    return number < (int64_t)nodes ? -(number + 1) : number - (int64_t)nodes + 1;
}

static void format_merges(const void *source, size_t first, size_t end, kt_text *text) {
    const kt_result *result = source;
    size_t nodes = result->record.nodes;
    for (size_t row = first; row < end; row++) {
        for (size_t side = 0; side < 2; side++)
            kt_text_integer(text, hclust_number(kt_linkage_side(result->linkage, row, side), nodes),
                            '\t');
        kt_text_real(text, kt_linkage_height(result->linkage, row), '\t');
        kt_text_integer(text, (int64_t)kt_linkage_size(result->linkage, nodes, nodes + row), '\n');
    }
}

static void format_leaves(const void *source, size_t first, size_t end, kt_text *text) {
    const uint32_t *leaves = source;
    for (size_t i = first; i < end; i++)
        kt_text_integer(text, leaves[i] + 1, '\n');
}

static bool write_tree(kt_context *ctx, kt_result *result, const char *merges_path,
                       const char *order_path, exporter *e) {
    size_t nodes = result->record.nodes;
    KT_TRY(kt_result_load_linkage(ctx, result));
    KT_TRY(kt_output_open(ctx, merges_path, &e->merges));
    KT_TRY(kt_output_table(&e->merges, MERGES_HEADER, nodes - 1, format_merges, result));
    KT_TRY(KT_NEW_ZEROED(ctx, e->leaves, nodes));
    KT_TRY(kt_order_leaves(ctx, result->linkage, nodes, e->leaves, NULL));
    KT_TRY(kt_output_open(ctx, order_path, &e->order));
    return kt_output_table(&e->order, ORDER_HEADER, nodes, format_leaves, e->leaves);
}

static bool starts_with(const char *path, const char *header) {
    char start[sizeof MERGES_HEADER] = "";
    FILE *file = kt_id_of_path(path).is_regular ? fopen(path, "re") : NULL;
    if (!file)
        return false;
    bool found = fgets(start, sizeof start, file) && !strcmp(start, header);
    fclose(file);
    return found;
}

/* A file without the table's header is the user's own. One that was written in place, through a
 * link, is already the new one. */
static bool remove_earlier(kt_context *ctx, const char *path, const char *header,
                           const kt_output *replacement) {
    if ((replacement->owned && !replacement->draft.text[0]) || !starts_with(path, header))
        return true;
    if (!replacement->owned) {
        KT_TRY(kt_guard_check(ctx, path));
        kt_note(ctx, "%s is removed: it is of an earlier export, and this result has no tree",
                path);
    }
    return !unlink(path) || kt_fail_system(ctx, KT_ERROR_OUTPUT, path, "remove it");
}

/* All three files are drafts until the end, and an earlier tree goes before any takes its place. So
 * however this ends, no tree lies beside trajectories that are not its own. */
static bool export_all(kt_context *ctx, kt_result *result, const char *folder, exporter *e) {
    kt_path merges = kt_path_join(folder, "merges.tsv"), order = kt_path_join(folder, "order.tsv");
    KT_TRY(kt_result_guard(ctx, result));
    KT_TRY(kt_guard_check(ctx, folder));
    KT_TRY(kt_make_folder(ctx, folder));
    KT_TRY(copy_trajectories(ctx, result, kt_path_join(folder, "trajectories.npy").text, e));
    if (kt_result_is_clustered(result))
        KT_TRY(write_tree(ctx, result, merges.text, order.text, e));
    if (result->record.refined)
        kt_note(ctx, "the result's clusters were refined, so cutting this tree does not give them");
    KT_TRY(remove_earlier(ctx, merges.text, MERGES_HEADER, &e->merges));
    return remove_earlier(ctx, order.text, ORDER_HEADER, &e->order);
}

kt_status kt_result_export(kt_context *context, kt_result *result, const char *folder) {
    kt_enter(context);
    exporter e = {
        .trajectories = {.ctx = context}, .merges = {.ctx = context}, .order = {.ctx = context}};
    export_all(context, result, folder, &e);
    kt_output_close(&e.trajectories);
    kt_output_close(&e.merges);
    kt_output_close(&e.order);
    kt_chunks_close(&e.chunks);
    free(e.values);
    free(e.leaves);
    return kt_leave(context);
}
