#include "points/stored.h"

#include "base/messages.h"
#include "base/progress.h"
#include "store/result_arrays.h"

_Static_assert((int)KT_LEAD_AXES == (int)KT_STORED_AXES_MULTIPLE,
               "points are stored as they lie in memory");

/* The coordinates are the largest array after the trajectories, so memory holds them only once. */
static bool save_coordinates(kt_context *ctx, kt_points *points, const kt_array *array) {
    if (points->lender) /* they are another result's, and not ours to give */
        return kt_array_save(ctx, array, points->coordinates);
    bool taken;
    KT_TRY(kt_array_hand_over(ctx, array, points->coordinates, &taken));
    if (taken)
        points->lender = kt_store_share(array->store);
    return true;
}

static bool load_coordinates(kt_context *ctx, const kt_array *array, kt_points *points) {
    points->coordinates = kt_held_values(array);
    if (points->coordinates)
        points->lender = kt_store_share(array->store);
    else
        points->coordinates = kt_array_load(ctx, array);
    return points->coordinates;
}

bool kt_points_save(kt_context *ctx, kt_points *points, kt_result *result) {
    result->record.points =
        (kt_record_points){.count = points->count,
                           .axes = points->axes,
                           .scale = points->scale,
                           .flat_nodes = {.known = true, .count = points->flat_nodes}};
    kt_array coordinates = kt_result_point_array(result);
    kt_array point_of = kt_result_point_of_array(result);
    kt_array first_nodes = kt_result_point_node_array(result);
    KT_TRY(save_coordinates(ctx, points, &coordinates));
    KT_TRY(kt_array_save(ctx, &point_of, points->point_of));
    return kt_array_save(ctx, &first_nodes, points->first_nodes);
}

static bool all_below(const uint32_t *values, size_t count, size_t limit) {
    uint32_t largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = values[i] > largest ? values[i] : largest;
    return largest < limit;
}

bool kt_points_load(kt_context *ctx, const kt_result *result, kt_points *points) {
    const kt_record *record = &result->record;
    kt_array coordinates = kt_result_point_array(result);
    kt_array point_of = kt_result_point_of_array(result);
    kt_array first_nodes = kt_result_point_node_array(result);
    *points = (kt_points){.nodes = record->nodes,
                          .count = record->points.count,
                          .axes = record->points.axes,
                          .stride = coordinates.columns,
                          .scale = record->points.scale,
                          .flat_nodes = record->points.flat_nodes.count};
    KT_TRY(load_coordinates(ctx, &coordinates, points));
    points->point_of = kt_array_load(ctx, &point_of);
    KT_TRY(points->point_of);
    points->first_nodes = kt_array_load(ctx, &first_nodes);
    KT_TRY(points->first_nodes);
    if (!all_below(points->point_of, points->nodes, points->count) ||
        !all_below(points->first_nodes, points->count, points->nodes))
        return kt_fail(ctx, KT_ERROR_INPUT, "%s: damaged: the points do not fit run.json",
                       result->tree_store->path.text);
    return true;
}

/* The points of a sampled tree are only some. */
static bool has_points_of(const kt_record *record, kt_metric metric, kt_transform transform) {
    const kt_cluster_options *made = &record->options.cluster;
    return record->clusters && record->exact && record->points.flat_nodes.known &&
           made->metric == metric && kt_same_transform(kt_transform_of(made), transform);
}

bool kt_points_reuse(kt_context *ctx, const kt_result *result, kt_metric metric,
                     kt_transform transform, kt_points *points) {
    *points = (kt_points){0};
    if (!has_points_of(&result->record, metric, transform))
        return true;
    kt_stage_begin(ctx, "reading the points");
    bool loaded = kt_points_load(ctx, result, points);
    kt_stage_end(ctx);
    if (loaded)
        return true;
    kt_points_free(points);
    KT_TRY(!ctx->team && kt_forgive(ctx, KT_ERROR_INPUT)); /* ranks must all go the same way */
    KT_TRY(kt_result_unchanged(ctx, result));
    kt_note(ctx, "the stored points are damaged, so they are made anew from the trajectories");
    return true;
}
