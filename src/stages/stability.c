#include "stages/stability.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/messages.h"
#include "base/progress.h"
#include "cluster/agreement.h"
#include "cluster/overlap.h"
#include "generate/thinning.h"
#include "stages/cut.h"
#include "stages/link.h"
#include "stages/trace.h"
#include "store/result_arrays.h"

/* One run on a copy. */
typedef struct {
    kt_graph *graph;
    kt_result *result;
    kt_points points;
    kt_cut cut;
} rerun;

typedef struct {
    kt_context *ctx;
    const kt_repeatable *job;
    kt_result *result;
    /* Sums over the copies, and in the end their means. */
    double *of_nodes, *of_clusters;
    double rand_index;
} measurer;

static bool cluster_copy(kt_context *ctx, const measurer *m, size_t number, rerun *r) {
    const kt_record *record = &m->result->record;
    uint64_t random =
        kt_random_stream((uint64_t)record->options.cluster.seed, KT_FOR_DROPPING, number);
    r->graph = kt_thinned_graph(ctx, m->job->edges, record->dropped_edges.count, random);
    KT_TRY(r->graph);
    r->result = kt_result_create(ctx, NULL);
    KT_TRY(r->result);
    r->result->record = (kt_record){.options = record->options, .nodes = record->nodes};
    r->result->record.options.null_graphs = 0;
    r->result->record.options.centrality = false;
    kt_tracing tracing = {.graph = r->graph, .start = m->job->start, .is_copy = true};
    KT_TRY(kt_trace_graph(ctx, &tracing, r->result));
    kt_graph_destroy(r->graph);
    r->graph = NULL;
    KT_TRY(kt_link_result(ctx, r->result, NULL, &r->points));
    return kt_find_clusters(ctx, r->result, &r->points, &r->cut);
}

static bool compare_with(measurer *m, const kt_cut *cut) {
    const kt_record *record = &m->result->record;
    kt_labelling own = {.labels = m->result->clusters, .count = record->clusters};
    kt_labelling other = {.labels = cut->labels, .count = cut->count};
    double index;
    KT_TRY(kt_adjusted_rand(m->ctx, own.labels, other.labels, record->nodes, &index));
    m->rand_index += index;
    return kt_add_overlaps(m->ctx, record->nodes, own, other, m->of_clusters, m->of_nodes);
}

static bool take_in_copy(measurer *m, size_t number) {
    rerun r = {0};
    kt_context aside = kt_step_aside(m->ctx, m->ctx->threads);
    cluster_copy(&aside, m, number, &r);
    if (aside.status != KT_OK && aside.status != KT_ERROR_STOPPED)
        kt_set_error(m->ctx, aside.status, "in copy %zu of `--stability`: %s", number + 1,
                     aside.error);
    bool ok = kt_rejoin(m->ctx, &aside);
    kt_graph_destroy(r.graph);
    kt_result_destroy(r.result);
    kt_points_free(&r.points);
    if (ok)
        ok = compare_with(m, &r.cut);
    kt_cut_free(&r.cut);
    return ok;
}

static bool save(kt_context *ctx, const double *of_nodes, const double *of_clusters, double mean,
                 kt_result *result) {
    result->record.stability = (kt_optional_real){.known = true, .value = mean};
    kt_record_add_column(&result->record, KT_STABILITY_COLUMN);
    kt_array node_array = kt_result_column_array(result, KT_STABILITY_COLUMN);
    kt_array cluster_array = kt_result_cluster_stability_array(result);
    KT_TRY(kt_array_save(ctx, &node_array, of_nodes));
    KT_TRY(kt_array_save(ctx, &cluster_array, of_clusters));
    result->cluster_table.stability = kt_array_load(ctx, &cluster_array);
    return result->cluster_table.stability;
}

static void warn_of_hours(kt_context *ctx, double hours) {
    kt_warn(ctx, "the copies will take about %.1f hours; a lower `--stability` takes less", hours);
}

static bool measure(measurer *m) {
    kt_context *ctx = m->ctx;
    const kt_record *record = &m->result->record;
    size_t copies = record->options.stability;
    size_t dropped = kt_edges_to_drop(m->job->edges, record->options.drop);
    m->result->record.dropped_edges = (kt_optional_count){.known = true, .count = dropped};
    kt_stage_begin(ctx, "measuring stability");
    kt_stage_if_long(ctx, warn_of_hours);
    KT_TRY(KT_NEW_ZEROED(ctx, m->of_nodes, record->nodes));
    KT_TRY(KT_NEW_ZEROED(ctx, m->of_clusters, record->clusters));
    for (size_t number = 0; number < copies; number++) {
        KT_TRY(take_in_copy(m, number));
        kt_stage_progress(ctx, (double)(number + 1) / (double)copies);
    }
    for (size_t node = 0; node < record->nodes; node++)
        m->of_nodes[node] /= (double)copies;
    for (size_t i = 0; i < record->clusters; i++)
        m->of_clusters[i] /= (double)copies;
    kt_stage_end(ctx);
    return save(ctx, m->of_nodes, m->of_clusters, m->rand_index / (double)copies, m->result);
}

bool kt_measure_stability(kt_context *ctx, const kt_repeatable *job, kt_result *result) {
    double began = kt_now();
    measurer m = {.ctx = ctx, .job = job, .result = result};
    bool ok = measure(&m);
    free(m.of_nodes);
    free(m.of_clusters);
    result->record.seconds.stability = kt_seconds_since(began);
    return ok;
}

bool kt_take_stability(kt_context *ctx, kt_result *result, kt_earlier_stability *earlier) {
    kt_record *record = &result->record;
    *earlier = (kt_earlier_stability){.mean = record->stability};
    if (!record->stability.known)
        return true;
    kt_array node_array = kt_result_column_array(result, KT_STABILITY_COLUMN);
    kt_array cluster_array = kt_result_cluster_stability_array(result);
    earlier->of_nodes = kt_array_load(ctx, &node_array);
    KT_TRY(earlier->of_nodes);
    earlier->of_clusters = kt_array_load(ctx, &cluster_array);
    KT_TRY(earlier->of_clusters);
    record->stability.known = false;
    kt_record_remove_column(record, KT_STABILITY_COLUMN);
    return true;
}

bool kt_return_stability(kt_context *ctx, const kt_earlier_stability *earlier, bool same_way,
                         kt_result *result) {
    if (!earlier->mean.known)
        return true;
    if (same_way)
        return save(ctx, earlier->of_nodes, earlier->of_clusters, earlier->mean.value, result);
    result->record.options.stability = 0;
    result->record.dropped_edges.known = false;
    result->record.seconds.stability = 0;
    kt_warn(ctx, "the stability was that of the earlier clusters, so it is left out; `kt-run "
                 "--stability` measures it for these");
    return true;
}

void kt_earlier_stability_free(kt_earlier_stability *earlier) {
    free(earlier->of_nodes);
    free(earlier->of_clusters);
    *earlier = (kt_earlier_stability){0};
}
