#include "stages/finish.h"

#include "base/progress.h"
#include "base/sync.h"
#include "points/points.h"
#include "points/stored.h"
#include "stages/cut.h"
#include "stages/link.h"
#include "stages/settings.h"
#include "stages/tables.h"
#include "store/memory_store.h"
#include "store/result_arrays.h"
#include "store/run_json.h"
#include "store/zarr.h"

typedef enum {
    NO_TREE,
    STORED_TREE,
    NEW_TREE
} tree_source;

bool kt_write_tables_and_sync(kt_context *ctx, kt_result *result, const kt_folder *folder) {
    kt_early_sync sync; /* the store reaches the disk while the tables are written */
    kt_early_sync_begin(ctx, folder->store.text, &sync);
    bool written = kt_write_tables(ctx, result, folder->staging.text);
    kt_early_sync_end(&sync);
    KT_TRY(written);
    KT_TRY(kt_sync_recursively(ctx, folder->staging.text));
    return kt_proceed(ctx);
}

/* What was said of an earlier cut does not hold for this one. */
static bool cut_and_record(kt_context *ctx, kt_result *result, kt_points *points) {
    kt_record *record = &result->record;
    kt_message_counts *of_cut = &record->messages_of_cutting;
    kt_messages_truncate(&record->warnings,
                         record->warnings.count - kt_min(of_cut->warnings, record->warnings.count));
    kt_messages_truncate(&record->notes,
                         record->notes.count - kt_min(of_cut->notes, record->notes.count));
    kt_message_counts before = {.warnings = record->warnings.count, .notes = record->notes.count};
    KT_TRY(kt_cut_result(ctx, result, points));
    KT_TRY(kt_record_take_messages(ctx, record));
    *of_cut = (kt_message_counts){.warnings = record->warnings.count - before.warnings,
                                  .notes = record->notes.count - before.notes};
    return true;
}

static bool finish(kt_context *ctx, kt_result *result, kt_folder *folder, tree_source source,
                   kt_points *points) {
    kt_record *record = &result->record;
    if (source == NEW_TREE)
        KT_TRY(kt_link_result(ctx, result, folder, points));

    double began = kt_now();
    kt_stage_begin(ctx, folder ? "writing the result" : "summarising");
    if (source == STORED_TREE) {
        KT_TRY(kt_result_load_linkage(ctx, result));
        KT_TRY(kt_points_load(ctx, result, points));
    }
    if (source != NO_TREE)
        KT_TRY(cut_and_record(ctx, result, points));
    kt_points_free(points);
    KT_TRY(kt_record_headlines(ctx, result));
    if (folder)
        KT_TRY(kt_write_tables_and_sync(ctx, result, folder));

    record->seconds.write = kt_seconds_since(began);
    kt_record_totals(record);
    KT_TRY(kt_record_seal(ctx, record));
    if (folder)
        KT_TRY(kt_folder_commit(folder, record));
    kt_stage_end(ctx);
    return true;
}

bool kt_finish_run(kt_context *ctx, kt_result *result, kt_folder *folder) {
    kt_points points = {0};
    bool ok = finish(ctx, result, folder, result->record.options.no_cluster ? NO_TREE : NEW_TREE,
                     &points);
    kt_points_free(&points);
    return ok;
}

static bool make_same_tree(const kt_cluster_options *a, const kt_cluster_options *b) {
    return a->linkage == b->linkage && a->metric == b->metric && a->log == b->log &&
           a->sample == b->sample;
}

/* Lets go of a store that the result shares or has opened, for a new one that it can write. */
static bool renew_store(kt_context *ctx, const kt_folder *folder, kt_store **store) {
    kt_store_release(*store);
    *store = folder ? kt_zarr_create(ctx, folder->store.text) : kt_memory_store_create(ctx);
    return *store;
}

bool kt_stage_arrays(kt_context *ctx, kt_result *result, kt_extent extent,
                     const kt_folder *folder) {
    KT_TRY(kt_zarr_make_group(ctx, folder->store.text));
    kt_store *store = kt_zarr_create(ctx, folder->store.text);
    KT_TRY(store);
    bool ok = kt_result_copy_arrays(ctx, result, extent, store);
    kt_store_release(store);
    return ok;
}

static bool cluster_again(kt_context *ctx, kt_result *result, const kt_cluster_options *options,
                          kt_folder *folder, bool in_place, kt_points *points) {
    kt_record_options *recorded = &result->record.options;
    kt_cluster_options wanted = recorded->cluster;
    KT_TRY(kt_cluster_options_merge(ctx, options, &wanted));
    bool keeps_tree = kt_result_is_clustered(result) && make_same_tree(&wanted, &recorded->cluster);
    if (!keeps_tree)
        KT_TRY(kt_points_reuse(ctx, result, wanted.metric, wanted.log == KT_YES, points));
    recorded->cluster = wanted;
    recorded->no_cluster = false;

    if (folder)
        KT_TRY(kt_folder_begin_staging(folder, false));
    if (folder && !in_place)
        KT_TRY(
            kt_stage_arrays(ctx, result, keeps_tree ? KT_WITH_TREE : KT_TRAJECTORIES_ONLY, folder));
    KT_TRY(renew_store(ctx, folder, &result->cut_store));
    if (!keeps_tree)
        KT_TRY(renew_store(ctx, folder, &result->tree_store));
    return finish(ctx, result, folder, keeps_tree ? STORED_TREE : NEW_TREE, points);
}

bool kt_cluster_again(kt_context *ctx, kt_result *result, const kt_cluster_options *options,
                      kt_folder *folder, bool in_place) {
    kt_points points = {0};
    bool ok = cluster_again(ctx, result, options, folder, in_place, &points);
    kt_points_free(&points);
    return ok;
}
