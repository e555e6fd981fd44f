#include "report/view.h"

#include "base/memory.h"
#include "base/progress.h"
#include "cluster/stored_cut.h"
#include "points/standard_rows.h"
#include "points/stored.h"
#include "store/result_arrays.h"

enum {
    COLUMNS_A_TASK = 8 /* in finding quantiles; it trades balance for the cost of scheduling */
};

static_assert(KT_SMALL_GRAPH <= KT_ROLE_SAMPLE, "all of a small graph fits in one role's sample");

/* Where a quantile lies among `count` ascending values, to the nearest rank. */
static size_t rank_of(size_t quantile, size_t count) {
    static const double shares[KT_QUANTILES] = {[KT_PERCENTILE_10] = 0.1,
                                                [KT_PERCENTILE_25] = 0.25,
                                                [KT_MEDIAN] = 0.5,
                                                [KT_PERCENTILE_75] = 0.75,
                                                [KT_PERCENTILE_90] = 0.9};
    assert(count > 0);
    return (size_t)(shares[quantile] * (double)(count - 1) + 0.5);
}

static void choose_columns(kt_view *view) {
    size_t columns = view->record->columns;
    size_t stride = kt_thinning_stride(columns, KT_MOST_SHOWN_COLUMNS);
    for (size_t column = 0; column < columns; column += stride) {
        assert(view->column_count < KT_MOST_SHOWN_COLUMNS);
        view->columns[view->column_count++] = column;
    }
}

static bool load_node_values(kt_view *view) {
    kt_context *ctx = view->ctx;
    view->names = kt_result_load_names(ctx, view->result);
    view->delta = kt_result_load_values(ctx, view->result, "delta");
    view->final = kt_result_load_values(ctx, view->result, "final");
    KT_TRY(kt_proceed(ctx));
    kt_array degrees = kt_result_degree_array(view->result);
    view->degrees = kt_array_load(ctx, &degrees);
    return view->degrees != NULL;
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
    size_t count = view->record->clusters;
    KT_TRY(kt_result_load_clusters(ctx, result));
    KT_TRY(kt_result_load_linkage(ctx, result));
    KT_TRY(kt_points_load(ctx, result, &view->points));
    KT_TRY(kt_cut_load(ctx, result, &view->cut));
    KT_TRY(KT_NEW(ctx, view->summaries, count + 1));
    bool with_diameters = false;
    return kt_summarize(ctx, &view->cut, &view->points, view->delta, view->final, with_diameters,
                        view->summaries);
}

static const uint32_t *members_of(const kt_view *view, size_t cluster) {
    const kt_groups *groups = &view->cut.members;
    return groups->members + groups->starts[cluster];
}

/* `by_degree` is scratch, with room for the role's nodes. */
static bool rank_by_degree(const kt_view *view, kt_role *role, kt_keyed *by_degree) {
    const uint32_t *members = members_of(view, role->cluster);
    for (size_t i = 0; i < role->size; i++) /* the highest degree first */
        by_degree[i] = (kt_keyed){UINT32_MAX - view->degrees[members[i]], members[i]};
    KT_TRY(kt_sort(view->ctx, by_degree, role->size));
    for (size_t quantile = 0; quantile < KT_QUANTILES; quantile++) {
        size_t node = by_degree[role->size - 1 - rank_of(quantile, role->size)].value;
        role->degrees[quantile] = view->degrees[node];
    }
    for (size_t i = 0; i < kt_min(KT_BEST_CONNECTED, role->size); i++)
        role->best_connected[i] = (uint32_t)by_degree[i].value;
    return true;
}

static bool describe_degrees(const kt_view *view, kt_role *role) {
    kt_keyed *by_degree;
    KT_TRY(KT_NEW(view->ctx, by_degree, role->size));
    bool ok = rank_by_degree(view, role, by_degree);
    free(by_degree);
    return ok;
}

/* Cuts the cluster's members into equal stretches, and adds the middle node of each to the sample.
 * Returns how many that is. */
static size_t sample_cluster(kt_view *view, size_t cluster) {
    const uint32_t *members = members_of(view, cluster);
    size_t size = kt_group_size(&view->cut.members, cluster);
    size_t count = kt_min(size, KT_ROLE_SAMPLE);
    assert(view->sample_count + count <= view->role_count * KT_ROLE_SAMPLE);
    for (size_t i = 0; i < count; i++)
        view->sampled[view->sample_count++] = members[(2 * i + 1) * size / (2 * count)];
    return count;
}

static bool sample_roles(kt_view *view) {
    view->role_count = kt_min(view->cut.count, KT_MOST_ROLES);
    KT_TRY(KT_NEW_ZEROED(view->ctx, view->roles, view->role_count));
    KT_TRY(KT_NEW(view->ctx, view->sampled, view->role_count * KT_ROLE_SAMPLE));
    for (size_t r = 0; r < view->role_count; r++) {
        kt_role *role = &view->roles[r];
        role->cluster = r + 1;
        role->size = kt_group_size(&view->cut.members, role->cluster);
        role->first_sampled = view->sample_count;
        role->sample_count = sample_cluster(view, role->cluster);
        KT_TRY(describe_degrees(view, role));
    }
    if (view->small_graph)
        for (size_t cluster = view->role_count + 1; cluster <= view->cut.count; cluster++)
            sample_cluster(view, cluster);
    return true;
}

/* One pass over the trajectories, which copies out those of the sampled nodes. */
typedef struct {
    kt_view *view;
    kt_standard_rows rows;
    kt_keyed *by_node; /* ascending; the key is a node, and the value its place in the sample */
    uint32_t *nodes;   /* those keys alone, as the pass takes them */
} gathering;

static void gather_batch(void *user, const kt_batch *batch) {
    const gathering *g = user;
    const kt_view *view = g->view;
    const kt_row_blocks *blocks = &g->rows.blocks; /* the raw rows that the batch was made from */
    for (size_t row = 0; row < batch->count; row++) {
        size_t node = g->by_node[batch->first + row].key;
        size_t sample = g->by_node[batch->first + row].value;
        double *raw = kt_sampled_row(view, KT_RAW, sample);
        double *standard = kt_sampled_row(view, KT_STANDARD, sample);
        for (size_t shown = 0; shown < view->column_count; shown++) {
            size_t column = view->columns[shown];
            raw[shown] = blocks->values[column * blocks->stride + node - blocks->first];
            standard[shown] = batch->values[column * KT_BATCH_ROWS + row] / g->rows.scale;
        }
    }
}

static bool run_gathering(gathering *g, const kt_array *trajectories) {
    kt_view *view = g->view;
    kt_context *ctx = view->ctx;
    const kt_cluster_options *options = &view->record->options.cluster;
    size_t count = view->sample_count;
    KT_TRY(kt_standard_rows_open(ctx, trajectories, options->metric, kt_transform_of(options),
                                 &g->rows));
    KT_TRY(KT_NEW(ctx, g->by_node, count));
    KT_TRY(KT_NEW(ctx, g->nodes, count));
    KT_TRY(KT_NEW(ctx, view->rows[KT_RAW], count * view->column_count));
    KT_TRY(KT_NEW(ctx, view->rows[KT_STANDARD], count * view->column_count));

    for (size_t sample = 0; sample < count; sample++)
        g->by_node[sample] = (kt_keyed){view->sampled[sample], sample};
    kt_sort_serially(g->by_node, count);
    for (size_t i = 0; i < count; i++)
        g->nodes[i] = (uint32_t)g->by_node[i].key;

    kt_pass pass = {
        .on_batch = gather_batch, .user = g, .nodes = g->nodes, .count = count, .from = 0, .to = 1};
    return kt_standard_rows_pass(&g->rows, &pass);
}

static bool gather_rows(kt_view *view) {
    kt_array trajectories = kt_result_trajectory_array(view->result);
    gathering g = {.view = view};
    bool ok = run_gathering(&g, &trajectories);
    kt_standard_rows_close(&g.rows);
    free(g.by_node);
    free(g.nodes);
    return ok;
}

static void find_column_quantiles(const kt_view *view, kt_role *role, kt_trajectory_form form,
                                  size_t shown) {
    if (!role->sample_count)
        return;
    kt_keyed values[KT_ROLE_SAMPLE];
    for (size_t i = 0; i < role->sample_count; i++) {
        const double *row = kt_sampled_row(view, form, role->first_sampled + i);
        values[i] = (kt_keyed){kt_key_of_real(row[shown]), i};
    }
    kt_sort_serially(values, role->sample_count);
    for (size_t quantile = 0; quantile < KT_QUANTILES; quantile++) {
        size_t rank = rank_of(quantile, role->sample_count);
        role->quantiles[form][shown][quantile] = kt_real_of_key(values[rank].key);
    }
}

static void find_quantiles(const kt_view *view) {
#pragma omp parallel for collapse(2) num_threads(view->ctx->threads)                               \
    schedule(dynamic, COLUMNS_A_TASK)
    for (size_t r = 0; r < view->role_count; r++)
        for (size_t shown = 0; shown < view->column_count; shown++) {
            find_column_quantiles(view, &view->roles[r], KT_RAW, shown);
            find_column_quantiles(view, &view->roles[r], KT_STANDARD, shown);
        }
}

static bool fill(kt_view *view) {
    choose_columns(view);
    KT_TRY(load_node_values(view));
    if (view->clustered)
        KT_TRY(load_clusters(view));
    else
        KT_TRY(make_one_cluster(view));
    KT_TRY(sample_roles(view));
    KT_TRY(gather_rows(view));
    KT_TRY(kt_result_unchanged(view->ctx, view->result));
    find_quantiles(view);
    return true;
}

bool kt_view_create(kt_context *ctx, kt_result *result, const kt_report_options *options,
                    kt_view *view) {
    *view = (kt_view){.ctx = ctx,
                      .result = result,
                      .record = &result->record,
                      .options = *options,
                      .clustered = kt_result_is_clustered(result),
                      .small_graph = result->record.nodes <= KT_SMALL_GRAPH};
    kt_stage_begin(ctx, "reading the result");
    bool ok = fill(view);
    kt_stage_end(ctx);
    return ok;
}

void kt_view_free(kt_view *view) {
    free(view->degrees);
    kt_points_free(&view->points);
    kt_cut_free(&view->cut);
    free(view->summaries);
    free(view->roles);
    free(view->sampled);
    free(view->rows[KT_RAW]);
    free(view->rows[KT_STANDARD]);
}

bool kt_begins_part(const kt_view *view, size_t shown) {
    if (shown == 0)
        return true;
    for (size_t part = 1; part < view->record->part_count; part++) {
        size_t first_column = view->record->parts[part].first_column;
        if (view->columns[shown - 1] < first_column && first_column <= view->columns[shown])
            return true;
    }
    return false;
}

size_t kt_end_of_part(const kt_view *view, size_t shown) {
    size_t end = shown + 1;
    while (end < view->column_count && !kt_begins_part(view, end))
        end++;
    return end;
}
