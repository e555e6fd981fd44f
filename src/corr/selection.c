#include "corr/selection.h"

#include "base/memory.h"
#include "base/options.h"
#include "base/team.h"
#include "names/suggest.h"
#include "points/standardize.h"
#include "points/stored.h"
#include "store/result_arrays.h"

const kt_corr_options KT_CORR_DEFAULTS = {.least_r = NAN};

static bool choose_nodes(kt_selection *selection) {
    kt_context *ctx = selection->ctx;
    const kt_corr_options *options = &selection->options;
    kt_names *names = kt_result_load_names(ctx, selection->result);
    KT_TRY(names);
    KT_TRY(KT_NEW(ctx, selection->chosen, options->node_count));
    return kt_names_locate_list(ctx, names, options->nodes, options->node_count,
                                selection->result->path.text, selection->chosen, &selection->rows);
}

bool kt_selection_create(kt_context *ctx, kt_result *result, const kt_corr_options *options,
                         kt_selection *selection) {
    *selection = (kt_selection){.ctx = ctx, .result = result, .options = KT_CORR_DEFAULTS};
    kt_corr_options *own = &selection->options;
    KT_TRY(kt_options_import(ctx, own, sizeof *own, options));
    if (fabs(own->least_r) > 1)
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "a correlation lies between -1 and 1, and %g does not", own->least_r);
    if (own->node_count && !own->nodes)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the list of nodes is missing");

    KT_TRY(kt_result_guard(ctx, result));
    selection->rows = result->record.nodes;
    if (own->node_count)
        KT_TRY(choose_nodes(selection));
    selection->first = kt_share_start(ctx, kt_rank(ctx), selection->rows);
    selection->end = kt_share_start(ctx, kt_rank(ctx) + 1, selection->rows);
    return true;
}

bool kt_selection_load_points(kt_selection *selection) {
    kt_context *ctx = selection->ctx;
    kt_array trajectories = kt_result_trajectory_array(selection->result);
    KT_TRY(kt_points_reuse(ctx, selection->result, KT_CORRELATION, KT_NO_TRANSFORM,
                           &selection->points));
    if (!selection->points.coordinates)
        KT_TRY(kt_points_create(ctx, &trajectories, KT_CORRELATION, KT_NO_TRANSFORM,
                                &selection->points));
    size_t flat = selection->points.flat_nodes;
    if (flat)
        kt_warn(ctx,
                "%zu node%s a flat trajectory: r is taken as 1 among those and 0 with the rest",
                flat, flat == 1 ? " has" : "s have");
    const kt_cluster_options *clustering = &selection->result->record.options.cluster;
    if (!kt_same_transform(kt_transform_of(clustering), KT_NO_TRANSFORM) ||
        clustering->metric != KT_CORRELATION)
        kt_note(
            ctx,
            "these are correlations of the plain trajectories, whatever the clusters were made on");
    return kt_result_unchanged(ctx, selection->result);
}

void kt_selection_free(kt_selection *selection) {
    free(selection->chosen);
    kt_points_free(&selection->points);
}
