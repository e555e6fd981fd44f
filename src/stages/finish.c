#include "stages/finish.h"

#include "base/progress.h"
#include "base/sync.h"
#include "points/points.h"
#include "points/stored.h"
#include "stages/advice.h"
#include "stages/cut.h"
#include "stages/headlines.h"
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

typedef struct {
    kt_context *ctx;
    kt_result *result;
    kt_folder *folder;
    tree_source source;
    kt_points points;
    const kt_repeatable *job; /* of a run */
    /* Of a result that is clustered again. */
    kt_earlier_stability earlier;
    bool same_way;
} finisher;

static bool add_stability(finisher *f) {
    if (!f->job)
        return kt_return_stability(f->ctx, &f->earlier, f->same_way, f->result);
    return !f->result->record.options.stability || kt_measure_stability(f->ctx, f->job, f->result);
}

/* What was said of an earlier cut does not hold for this one. */
static bool cut_and_record(finisher *f) {
    kt_record *record = &f->result->record;
    kt_message_counts *of_cut = &record->messages_of_cutting;
    kt_messages_truncate(&record->warnings,
                         record->warnings.count - kt_min(of_cut->warnings, record->warnings.count));
    kt_messages_truncate(&record->notes,
                         record->notes.count - kt_min(of_cut->notes, record->notes.count));
    kt_message_counts before = {.warnings = record->warnings.count, .notes = record->notes.count};
    KT_TRY(kt_cut_result(f->ctx, f->result, &f->points));
    kt_points_free(&f->points);
    KT_TRY(add_stability(f));
    KT_TRY(kt_record_take_messages(f->ctx, record));
    *of_cut = (kt_message_counts){.warnings = record->warnings.count - before.warnings,
                                  .notes = record->notes.count - before.notes};
    return true;
}

static bool finish(finisher *f) {
    kt_context *ctx = f->ctx;
    kt_result *result = f->result;
    kt_record *record = &result->record;
    if (f->source == NEW_TREE)
        KT_TRY(kt_link_result(ctx, result, f->folder, &f->points));

    double began = kt_now();
    if (f->source == STORED_TREE) {
        KT_TRY(kt_result_load_linkage(ctx, result));
        KT_TRY(kt_points_load(ctx, result, &f->points));
    }
    if (f->source != NO_TREE)
        KT_TRY(cut_and_record(f));
    double timed_apart = record->seconds.refine + (f->job ? record->seconds.stability : 0);

    kt_stage_begin(ctx, f->folder ? "writing the result" : "summarising");
    KT_TRY(kt_record_headlines(ctx, result));
    KT_TRY(kt_record_advice(ctx, result));
    if (f->folder)
        KT_TRY(kt_write_tables_and_sync(ctx, result, f->folder));

    record->seconds.write = kt_seconds_since(began + timed_apart);
    kt_record_totals(record);
    KT_TRY(kt_record_seal(ctx, record));
    if (f->folder)
        KT_TRY(kt_folder_commit(f->folder, record));
    kt_stage_end(ctx);
    return true;
}

bool kt_finish_run(kt_context *ctx, const kt_repeatable *job, kt_result *result,
                   kt_folder *folder) {
    finisher f = {.ctx = ctx,
                  .result = result,
                  .folder = folder,
                  .source = result->record.options.no_cluster ? NO_TREE : NEW_TREE,
                  .job = job};
    bool ok = finish(&f);
    kt_points_free(&f.points);
    return ok;
}

static bool make_same_tree(const kt_cluster_options *a, const kt_cluster_options *b) {
    return a->linkage == b->linkage && a->metric == b->metric && a->log == b->log &&
           a->asinh == b->asinh && a->sample == b->sample &&
           (a->sample == KT_SAMPLE_ALL || a->seed == b->seed);
}

static bool make_same_cut(const kt_cluster_options *a, const kt_cluster_options *b) {
    return a->clusters == b->clusters && a->height == b->height && a->refine == b->refine &&
           (a->refine != KT_YES || a->seed == b->seed);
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

static bool cluster_again(finisher *f, const kt_cluster_options *options, bool in_place) {
    kt_context *ctx = f->ctx;
    kt_result *result = f->result;
    kt_folder *folder = f->folder;
    kt_record_options *recorded = &result->record.options;
    kt_cluster_options wanted = recorded->cluster;
    KT_TRY(kt_cluster_options_merge(ctx, options, &wanted));
    bool keeps_tree = kt_result_is_clustered(result) && make_same_tree(&wanted, &recorded->cluster);
    f->source = keeps_tree ? STORED_TREE : NEW_TREE;
    f->same_way = keeps_tree && make_same_cut(&wanted, &recorded->cluster);
    KT_TRY(kt_take_stability(ctx, result, &f->earlier));
    if (!keeps_tree)
        KT_TRY(kt_points_reuse(ctx, result, wanted.metric, kt_transform_of(&wanted), &f->points));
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
    return finish(f);
}

bool kt_cluster_again(kt_context *ctx, kt_result *result, const kt_cluster_options *options,
                      kt_folder *folder, bool in_place) {
    finisher f = {.ctx = ctx, .result = result, .folder = folder};
    bool ok = cluster_again(&f, options, in_place);
    kt_points_free(&f.points);
    kt_earlier_stability_free(&f.earlier);
    return ok;
}
