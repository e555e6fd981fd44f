#include "report/view/sample.h"

#include "base/memory.h"
#include "store/result_arrays.h"

enum {
    COLUMNS_A_TASK = 8, /* in finding quantiles; it trades balance for the cost of scheduling */
    MOST_LINES = 400
};

static_assert((int)MOST_LINES <= (int)KT_ROLE_SAMPLE,
              "all of a small graph fits in one role's sample");

typedef struct {
    const kt_view *view;
    kt_keyed *by_node; /* ascending; the key is a node, and the value its row in the arrays */
    uint32_t *nodes;   /* those keys alone, as the pass takes them */
    double *raw, *standard;
    double factor; /* from the pass's values to the standard form */
} gathering;

static void gather_batch(void *user, const kt_batch *batch) {
    const gathering *g = user;
    const kt_steps *steps = &g->view->steps;
    const kt_row_blocks *blocks = &g->view->reader.blocks; /* the batch's raw rows */
    for (size_t row = 0; row < batch->count; row++) {
        size_t node = g->by_node[batch->first + row].key;
        size_t start = g->by_node[batch->first + row].value * steps->count;
        for (size_t shown = 0; shown < steps->count; shown++) {
            size_t column = steps->columns[shown];
            g->standard[start + shown] = batch->values[column * KT_BATCH_ROWS + row] * g->factor;
            if (g->raw)
                g->raw[start + shown] =
                    blocks->values[column * blocks->stride + node - blocks->first];
        }
    }
}

static bool gather(kt_view *view, const uint32_t *nodes, size_t count, gathering *g) {
    KT_TRY(KT_NEW(view->ctx, g->by_node, count));
    KT_TRY(KT_NEW(view->ctx, g->nodes, count));
    for (size_t i = 0; i < count; i++)
        g->by_node[i] = (kt_keyed){nodes[i], i};
    kt_sort_serially(g->by_node, count);
    for (size_t i = 0; i < count; i++)
        g->nodes[i] = (uint32_t)g->by_node[i].key;
    kt_pass pass = {
        .on_batch = gather_batch, .user = g, .nodes = g->nodes, .count = count, .from = 0, .to = 1};
    KT_TRY(kt_standard_rows_pass(&view->reader, &pass));
    return kt_result_unchanged(view->ctx, view->result);
}

bool kt_read_trajectories(kt_view *view, const uint32_t *nodes, size_t count, double *raw,
                          double *standard) {
    gathering g = {.view = view, .factor = 1 / view->reader.scale};
    g.raw = raw;
    g.standard = standard;
    if (view->reader.metric == KT_CORRELATION) /* from unit length to unit variance */
        g.factor = sqrt((double)view->record->columns);
    bool ok = gather(view, nodes, count, &g);
    free(g.by_node);
    free(g.nodes);
    return ok;
}

/* Cuts the cluster's members into equal stretches, and adds the middle node of each to the sample.
 * Returns how many that is. */
static size_t sample_cluster(kt_view *view, size_t cluster) {
    const uint32_t *members = kt_members_of(view, cluster);
    size_t size = kt_group_size(&view->cut.members, cluster);
    size_t count = kt_min(size, KT_ROLE_SAMPLE);
    assert(view->sample_count + count <= view->role_count * KT_ROLE_SAMPLE);
    for (size_t i = 0; i < count; i++)
        view->sampled[view->sample_count++] = members[(2 * i + 1) * size / (2 * count)];
    return count;
}

static bool choose_nodes(kt_view *view) {
    size_t nodes = view->record->nodes;
    view->each_drawn = nodes <= MOST_LINES && nodes * view->steps.count <= KT_MOST_LINE_POINTS;
    KT_TRY(KT_NEW(view->ctx, view->sampled, view->role_count * KT_ROLE_SAMPLE));
    for (kt_role *role = view->roles; role < view->roles + view->role_count; role++) {
        role->first_sampled = view->sample_count;
        role->sample_count = sample_cluster(view, role->cluster);
    }
    if (view->each_drawn)
        for (size_t cluster = view->role_count + 1; cluster <= view->cut.count; cluster++)
            sample_cluster(view, cluster);
    return true;
}

static void find_column_quantiles(const kt_view *view, kt_role *role, kt_trajectory_form form,
                                  size_t shown) {
    static const double shares[KT_QUANTILES] = {[KT_PERCENTILE_10] = 0.1,
                                                [KT_PERCENTILE_25] = 0.25,
                                                [KT_MEDIAN] = 0.5,
                                                [KT_PERCENTILE_75] = 0.75,
                                                [KT_PERCENTILE_90] = 0.9};
    if (!role->sample_count)
        return;
    kt_keyed values[KT_ROLE_SAMPLE];
    for (size_t i = 0; i < role->sample_count; i++) {
        double value = view->rows[form][(role->first_sampled + i) * view->steps.count + shown];
        values[i] = (kt_keyed){kt_key_of_real(value), i};
    }
    kt_sort_serially(values, role->sample_count);
    for (size_t quantile = 0; quantile < KT_QUANTILES; quantile++)
        role->quantiles[form][quantile][shown] =
            kt_quantile_of(values, role->sample_count, shares[quantile]);
}

static void find_quantiles(const kt_view *view) {
#pragma omp parallel for collapse(2) num_threads(view->ctx->threads)                               \
    schedule(dynamic, COLUMNS_A_TASK)
    for (size_t r = 0; r < view->role_count; r++)
        for (size_t shown = 0; shown < view->steps.count; shown++) {
            find_column_quantiles(view, &view->roles[r], KT_RAW, shown);
            find_column_quantiles(view, &view->roles[r], KT_STANDARD, shown);
        }
}

/* Each role counts alike, whatever its size. */
static void place_columns(kt_view *view) {
    double movement[KT_MOST_SHOWN_COLUMNS] = {0};
    for (const kt_role *role = view->roles; role < view->roles + view->role_count; role++)
        for (size_t i = 0; i < role->sample_count; i++) {
            const double *row =
                view->rows[KT_STANDARD] + (role->first_sampled + i) * view->steps.count;
            for (size_t shown = 1; shown < view->steps.count; shown++)
                movement[shown] += fabs(row[shown] - row[shown - 1]) / (double)role->sample_count;
        }
    kt_place_columns(&view->steps, movement);
}

bool kt_sample_trajectories(kt_view *view) {
    kt_context *ctx = view->ctx;
    const kt_cluster_options *options = &view->record->options.cluster;
    kt_array trajectories = kt_result_trajectory_array(view->result);
    KT_TRY(kt_standard_rows_open(ctx, &trajectories, options->metric, kt_transform_of(options),
                                 &view->reader));
    kt_choose_columns(view->record, &view->steps);
    KT_TRY(choose_nodes(view));
    for (size_t form = 0; form < KT_FORMS; form++)
        KT_TRY(KT_NEW(ctx, view->rows[form], view->sample_count * view->steps.count));
    KT_TRY(kt_read_trajectories(view, view->sampled, view->sample_count, view->rows[KT_RAW],
                                view->rows[KT_STANDARD]));
    find_quantiles(view);
    place_columns(view);
    return true;
}
