#include "stages/link.h"

#include "base/file_names.h"
#include "base/groups.h"
#include "base/memory.h"
#include "base/progress.h"
#include "base/sync.h"
#include "base/team.h"
#include "cluster/linkage_matrix.h"
#include "cluster/merges.h"
#include "cluster/reciprocal.h"
#include "cluster/single.h"
#include "points/sample.h"
#include "points/standardize.h"
#include "points/stored.h"
#include "stages/ranks.h"
#include "store/result_arrays.h"

enum {
    /* Grouping the nodes by point: a member, and 34 bytes to sort it. */
    BYTES_A_NODE = 38,
    BYTES_A_POINT = sizeof(uint32_t) + sizeof(kt_merge) /* the start of its group, and its merge */
};

static bool is_sampled(const kt_record *record) {
    int64_t sample = record->options.cluster.sample;
    return sample != KT_SAMPLE_ALL && (size_t)sample < record->nodes;
}

static bool make_points(kt_context *ctx, const kt_result *result, kt_points *points) {
    const kt_cluster_options *options = &result->record.options.cluster;
    kt_array trajectories = kt_result_trajectory_array(result);
    if (!points->coordinates)
        KT_TRY(kt_points_create(ctx, &trajectories, options->metric, kt_transform_of(options),
                                points));
    KT_TRY(kt_result_unchanged(ctx, result));
    if (points->flat_nodes)
        kt_warn(ctx,
                "%zu node%s a flat trajectory, %s: such nodes are at distance 0 from each other "
                "and 1 from the rest",
                points->flat_nodes, points->flat_nodes == 1 ? " has" : "s have",
                options->metric == KT_COSINE ? "all zeros" : "as in a regular graph");
    if (!is_sampled(&result->record))
        return true;
    kt_warn(ctx,
            "the clusters are not exact: only a sample of %zu nodes is linked, and every other "
            "node joins the nearest of them at height 0",
            (size_t)options->sample);
    return kt_points_sample(ctx, points, (size_t)options->sample, (uint64_t)options->seed);
}

static bool find_merges(kt_linking *linking, kt_points *points) {
    kt_context *ctx = linking->ctx;
    double needed = BYTES_A_NODE * (double)points->nodes + BYTES_A_POINT * (double)points->count;
    KT_TRY(kt_require_memory(ctx, needed, "linking"));
    KT_TRY(kt_groups_create(ctx, points->point_of, points->nodes, points->count, &linking->nodes));
    if (linking->linkage == KT_COMPLETE)
        KT_TRY(kt_points_sketch(ctx, points));
    KT_TRY(KT_NEW_ZEROED(ctx, linking->merges, points->count));
    if (linking->linkage == KT_SINGLE)
        return kt_link_single(linking);
    return kt_link_reciprocal(linking);
}

static void warn_of_hours(kt_context *ctx, double hours) {
    kt_warn(ctx,
            "linking will take about %.1f hours; `--sample N` links only N nodes, which is not "
            "exact",
            hours);
}

static bool link_points(kt_context *ctx, kt_result *result, kt_points *points,
                        const char *checkpoint) {
    kt_record *record = &result->record;
    const kt_cluster_options *options = &record->options.cluster;
    kt_linking linking = {
        .ctx = ctx, .points = points, .linkage = options->linkage, .checkpoint = checkpoint};
    kt_stage_begin(ctx, "linking");
    kt_stage_if_long(ctx, warn_of_hours);
    bool ok = find_merges(&linking, points);
    if (ok)
        ok = kt_disband(ctx, record);
    free(points->sketches); /* to make room for the linkage */
    points->sketches = NULL;
    kt_memory_trim();
    if (ok && kt_leads(ctx))
        ok = kt_linkage_matrix(&linking, options->metric, &result->linkage, &record->distinct);
    kt_groups_free(&linking.nodes);
    free(linking.merges);
    kt_stage_end(ctx);
    return ok;
}

/* The trajectories and the points reach the disk while the linking runs. */
static bool link_in_folder(kt_context *ctx, kt_result *result, kt_points *points,
                           const kt_folder *folder) {
    kt_early_sync sync;
    kt_early_sync_begin(ctx, folder->store.text, &sync);
    bool ok =
        link_points(ctx, result, points, kt_path_join(folder->staging.text, KT_MERGES_FILE).text);
    kt_early_sync_end(&sync);
    return ok;
}

bool kt_link_result(kt_context *ctx, kt_result *result, const kt_folder *folder,
                    kt_points *points) {
    assert(!result->linkage);
    kt_record *record = &result->record;
    double began = kt_now();
    KT_TRY(make_points(ctx, result, points));
    KT_TRY(kt_points_save(ctx, points, result));
    if (folder)
        KT_TRY(link_in_folder(ctx, result, points, folder));
    else
        KT_TRY(link_points(ctx, result, points, NULL));
    kt_array linkage = kt_result_linkage_array(result);
    KT_TRY(kt_array_save(ctx, &linkage, result->linkage));

    record->exact = !is_sampled(record);
    record->seconds.cluster = kt_seconds_since(began);
    /* What was said of an earlier tree does not hold for this one. */
    kt_messages_truncate(&record->warnings, record->messages_before_linking.warnings);
    kt_messages_truncate(&record->notes, record->messages_before_linking.notes);
    record->messages_of_cutting = (kt_message_counts){0};
    return kt_record_take_messages(ctx, record);
}

bool kt_help_to_link(kt_context *ctx, kt_result *result) {
    kt_points points = {0};
    bool ok = make_points(ctx, result, &points);
    if (ok)
        ok = link_points(ctx, result, &points, NULL);
    kt_points_free(&points);
    return ok;
}
