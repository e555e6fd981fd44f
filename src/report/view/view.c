#include "report/view/view.h"

#include "base/memory.h"
#include "base/progress.h"
#include "cluster/stored_cut.h"
#include "names/suggest.h"
#include "points/stored.h"
#include "report/view/role_facts.h"
#include "report/view/sample.h"
#include "report/view/tree_rows.h"
#include "report/view/wired.h"
#include "store/result_arrays.h"

static bool find_nodes_asked_for(kt_view *view) {
    const kt_report_options *options = &view->options;
    if (!options->node_count)
        return true;
    KT_TRY(KT_NEW(view->ctx, view->asked_for, options->node_count));
    return kt_names_locate_list(view->ctx, &view->result->names, options->nodes,
                                options->node_count, view->result->path.text, view->asked_for,
                                &view->asked_count);
}

static bool load_node_values(kt_view *view) {
    kt_context *ctx = view->ctx;
    kt_result *result = view->result;
    view->names = kt_result_load_names(ctx, result);
    view->delta = kt_result_load_values(ctx, result, "delta");
    view->final = kt_result_load_values(ctx, result, "final");
    if (view->record->stability.known)
        view->stability = kt_result_load_values(ctx, result, KT_STABILITY_COLUMN);
    if (view->record->significant_nodes.known) {
        view->z = kt_result_load_values(ctx, result, "delta_z");
        view->p = kt_result_load_values(ctx, result, "delta_p");
        view->q = kt_result_load_values(ctx, result, "delta_q");
    }
    return kt_proceed(ctx);
}

static bool load_degrees(kt_view *view) {
    kt_array out = kt_result_degree_array(view->result);
    view->out_degrees = kt_array_load(view->ctx, &out);
    KT_TRY(view->out_degrees);
    if (!view->record->has_in_degrees)
        return true;
    kt_array in = kt_result_in_degree_array(view->result);
    view->in_degrees = kt_array_load(view->ctx, &in);
    return view->in_degrees;
}

static bool make_one_cluster(kt_view *view) {
    kt_cut *cut = &view->cut;
    size_t nodes = view->record->nodes;
    cut->count = 1;
    KT_TRY(KT_NEW(view->ctx, cut->labels, nodes));
    for (size_t node = 0; node < nodes; node++)
        cut->labels[node] = 1;
    return kt_groups_create(view->ctx, cut->labels, nodes, cut->count + 1, &cut->members);
}

static bool load_clusters(kt_view *view) {
    kt_context *ctx = view->ctx;
    kt_result *result = view->result;
    KT_TRY(kt_result_load_clusters(ctx, result));
    KT_TRY(kt_result_load_linkage(ctx, result));
    KT_TRY(kt_points_load(ctx, result, &view->points));
    KT_TRY(kt_cut_load(ctx, result, &view->cut));
    if (!view->record->stability.known)
        return true;
    kt_array stability = kt_result_cluster_stability_array(result);
    view->cluster_stability = kt_array_load(ctx, &stability);
    return view->cluster_stability;
}

static bool list_roles(kt_view *view) {
    view->role_count = kt_min(view->cut.count, KT_MOST_ROLES);
    KT_TRY(KT_NEW_ZEROED(view->ctx, view->roles, view->role_count));
    for (size_t r = 0; r < view->role_count; r++) {
        view->roles[r].cluster = r + 1;
        view->roles[r].size = kt_group_size(&view->cut.members, r + 1);
    }
    return true;
}

static bool read_result(kt_view *view) {
    KT_TRY(load_node_values(view));
    KT_TRY(find_nodes_asked_for(view));
    KT_TRY(load_degrees(view));
    KT_TRY(view->clustered ? load_clusters(view) : make_one_cluster(view));
    KT_TRY(list_roles(view));
    return kt_sample_trajectories(view);
}

static bool describe_roles(kt_view *view) {
    KT_TRY(kt_survey_wiring(view));
    if (!view->clustered)
        return true;
    KT_TRY(kt_find_role_facts(view));
    return kt_choose_tree_rows(view);
}

static bool in_stage(kt_view *view, const char *stage, bool (*work)(kt_view *view)) {
    kt_stage_begin(view->ctx, stage);
    bool ok = work(view);
    kt_stage_end(view->ctx);
    return ok;
}

bool kt_view_create(kt_context *ctx, kt_result *result, const kt_report_options *options,
                    kt_view *view) {
    *view = (kt_view){.ctx = ctx,
                      .result = result,
                      .record = &result->record,
                      .options = *options,
                      .clustered = kt_result_is_clustered(result)};
    KT_TRY(in_stage(view, "reading the result", read_result));
    if (options->graph_path)
        KT_TRY(kt_result_graph_load(ctx, result, options->graph_path, &view->given));
    view->first_note_of_response = ctx->messages.count;
    if (options->baseline)
        KT_TRY(kt_find_differences(ctx, options->baseline, result, &view->response));
    KT_TRY(in_stage(view, "describing the roles", describe_roles));
    return kt_lay_out_network(view);
}

void kt_view_free(kt_view *view) {
    free(view->asked_for);
    free(view->out_degrees);
    free(view->in_degrees);
    kt_cut_free(&view->cut);
    kt_points_free(&view->points);
    kt_tree_rows_free(&view->tree);
    free(view->roles);
    free(view->cluster_stability);
    kt_surroundings_free(&view->surroundings);
    free(view->links);
    kt_result_graph_free(&view->given);
    kt_wiring_free(&view->drawn);
    free(view->network.positions);
    kt_free_differences(&view->response.table);
    kt_standard_rows_close(&view->reader);
    free(view->sampled);
    free(view->rows[KT_RAW]);
    free(view->rows[KT_STANDARD]);
}
