#include "perturb/differences.h"

#include "base/memory.h"
#include "base/progress.h"
#include "cluster/agreement.h"
#include "perturb/losses.h"
#include "perturb/response.h"

#include <math.h>

static bool find_delta_changes(kt_context *ctx, const kt_match *match, kt_diff_table *table) {
    const double *before = kt_result_load_values(ctx, match->results[KT_BASE], "delta");
    KT_TRY(before);
    const double *after = kt_result_load_values(ctx, match->results[KT_OTHER], "delta");
    KT_TRY(after);
    KT_TRY(KT_NEW(ctx, table->delta_change, match->count));
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t i = 0; i < match->count; i++)
        table->delta_change[i] =
            after[match->nodes[KT_OTHER][i]] - before[match->nodes[KT_BASE][i]];
    return true;
}

/* Leaves `*gathered` NULL if that side has no clusters. */
static bool gather_clusters(kt_context *ctx, const kt_match *match, size_t side,
                            uint32_t **gathered) {
    if (!kt_result_is_clustered(match->results[side]))
        return true;
    const uint32_t *clusters = kt_result_load_clusters(ctx, match->results[side]);
    KT_TRY(clusters);
    KT_TRY(KT_NEW(ctx, *gathered, match->count));
    for (size_t i = 0; i < match->count; i++)
        (*gathered)[i] = clusters[match->nodes[side][i]];
    return true;
}

static void list_most_affected(const kt_context *ctx, const kt_diff_table *table,
                               kt_diff_summary *summary) {
    kt_keyed top[KT_MOST_AFFECTED + 1];
    size_t count = kt_largest(ctx, table->distance, table->count, KT_MOST_AFFECTED, top);
    for (size_t i = 0; i < count && table->distance[top[i].value] > 0; i++) {
        summary->affected[i] = table->node_base[top[i].value];
        summary->distances[i] = table->distance[top[i].value];
        summary->affected_count++;
    }
}

static bool list_most_changed(kt_context *ctx, const kt_diff_table *table,
                              kt_diff_summary *summary) {
    double *sizes;
    KT_TRY(KT_NEW(ctx, sizes, table->count));
    for (size_t i = 0; i < table->count; i++)
        sizes[i] = fabs(table->max_change[i]);
    kt_keyed top[KT_MOST_AFFECTED + 1];
    size_t count = kt_largest(ctx, sizes, table->count, KT_MOST_AFFECTED, top);
    for (size_t i = 0; i < count && sizes[top[i].value] > 0; i++) {
        summary->changed[i] = table->node_base[top[i].value];
        summary->changes[i] = table->max_change[top[i].value];
        summary->change_steps[i] = table->step[top[i].value];
        summary->changed_count++;
    }
    free(sizes);
    return true;
}

static bool summarize(kt_context *ctx, kt_differences *found) {
    const kt_diff_table *table = &found->table;
    found->summary = (kt_diff_summary){.shared_nodes = table->count,
                                       .only_in_base = table->only_in_base.count,
                                       .only_in_other = table->only_in_other.count,
                                       .shared_columns = found->match.columns,
                                       .adjusted_rand = NAN};
    list_most_affected(ctx, table, &found->summary);
    KT_TRY(list_most_changed(ctx, table, &found->summary));
    if (!table->cluster_base || !table->cluster_other)
        return true;
    return kt_adjusted_rand(ctx, table->cluster_base, table->cluster_other, table->count,
                            &found->summary.adjusted_rand);
}

bool kt_find_differences(kt_context *ctx, kt_result *base, kt_result *other,
                         kt_differences *found) {
    kt_match *match = &found->match;
    kt_diff_table *table = &found->table;
    kt_stage_begin(ctx, "comparing");
    bool matched = kt_match_results(ctx, base, other, match);
    *table = (kt_diff_table){.count = match->count,
                             .node_base = match->nodes[KT_BASE],
                             .node_other = match->nodes[KT_OTHER]};
    KT_TRY(matched);
    KT_TRY(kt_find_losses(ctx, match, table));
    KT_TRY(kt_measure_response(ctx, match, table));
    kt_stage_end(ctx);
    KT_TRY(find_delta_changes(ctx, match, table));
    KT_TRY(gather_clusters(ctx, match, KT_BASE, &table->cluster_base));
    KT_TRY(gather_clusters(ctx, match, KT_OTHER, &table->cluster_other));
    return summarize(ctx, found);
}

void kt_free_differences(kt_diff_table *table) {
    free(table->node_base);
    free(table->node_other);
    free(table->distance);
    free(table->max_change);
    free(table->step);
    free(table->delta_change);
    free(table->cluster_base);
    free(table->cluster_other);
    free(table->only_in_base.nodes);
    free(table->only_in_other.nodes);
    free(table->lost_edges_in.nodes);
    free(table->lost_edges_out.nodes);
    *table = (kt_diff_table){0};
}

void kt_warn_of_differences(kt_context *ctx, const kt_differences *found) {
    kt_warn_of_left_out(ctx, &found->match, &found->table);
    if (found->match.columns < 3)
        kt_warn(ctx, "the results share fewer than 3 columns, so their correlations say little");
}
