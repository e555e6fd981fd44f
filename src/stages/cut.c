#include "stages/cut.h"

#include "base/messages.h"
#include "base/progress.h"
#include "cluster/refine.h"
#include "cluster/silhouette.h"
#include "stages/describe.h"
#include "store/result_arrays.h"

#include <stdio.h>

enum {
    RUNNERS_UP = 3
};

_Static_assert((int)KT_MOST_AUTO_CLUSTERS <= (int)KT_MOST_SILHOUETTES,
               "a record has room for every score");

/* Returns the k with the best score, and names the next best. Ties go to the lower k. */
static size_t best_silhouette(kt_context *ctx, const kt_record *record) {
    const kt_record_silhouette *scores = record->silhouettes;
    size_t count = record->silhouette_count;
    kt_keyed order[KT_MOST_SILHOUETTES] = {0};
    for (size_t i = 0; i < count; i++)
        order[i] = (kt_keyed){kt_key_of_real(-scores[i].score), i};
    kt_sort_serially(order, count);

    char others[256] = "";
    for (size_t i = 1; i <= RUNNERS_UP && i < count; i++) {
        const kt_record_silhouette *other = &scores[order[i].value];
        snprintf(others + strlen(others), sizeof others - strlen(others), "%sk = %zu (%.4f)",
                 i == 1 ? "; runners-up: " : ", ", other->k, other->score);
    }
    const kt_record_silhouette *best = &scores[order[0].value];
    kt_note(ctx, "k = %zu has the best mean silhouette (%.4f) of k from 2 to %zu%s", best->k,
            best->score, count + 1, others);
    return best->k;
}

static bool count_by_silhouette(kt_context *ctx, kt_result *result, const kt_points *points) {
    kt_record *record = &result->record;
    /* With every node alone, there is no silhouette. */
    size_t most = kt_min(kt_min(KT_MOST_AUTO_CLUSTERS, record->distinct), record->nodes - 1);
    if (most < 2) {
        record->clusters = record->distinct;
        return true;
    }
    double scores[KT_MOST_AUTO_CLUSTERS + 1];
    KT_TRY(kt_silhouettes(ctx, result->linkage, points, most, scores));
    for (size_t k = 2; k <= most; k++)
        record->silhouettes[record->silhouette_count++] =
            (kt_record_silhouette){.k = k, .score = scores[k]};
    record->clusters = best_silhouette(ctx, record);
    return true;
}

/* Sets `record->clusters`. */
static bool choose_count(kt_context *ctx, kt_result *result, const kt_points *points) {
    kt_record *record = &result->record;
    const kt_cluster_options *options = &record->options.cluster;
    record->silhouette_count = 0;
    if (options->clusters == KT_CLUSTERS_AUTO)
        return count_by_silhouette(ctx, result, points);
    if (options->clusters == 0) {
        record->clusters = kt_clusters_at(result->linkage, record->nodes, options->height);
        return true;
    }
    size_t asked = (size_t)options->clusters;
    record->clusters = kt_min(asked, record->distinct);
    if (record->distinct < asked)
        kt_note(ctx,
                "%zu clusters were asked for, but there %s only %zu distinct trajector%s, and "
                "identical ones are never split",
                asked, record->distinct == 1 ? "is" : "are", record->distinct,
                record->distinct == 1 ? "y" : "ies");
    return true;
}

static bool refine(kt_context *ctx, kt_result *result, const kt_points *points, kt_cut *cut) {
    kt_record *record = &result->record;
    double began = kt_now();
    kt_stage_begin(ctx, "refining");
    kt_refinement found;
    KT_TRY(kt_refine(ctx, points, result->linkage, record->distinct,
                     (uint64_t)record->options.cluster.seed, cut, &found));
    kt_stage_end(ctx);
    double unit = points->scale * points->scale;
    record->refinement =
        (kt_record_refinement){.sum_of_squares = found.sum_of_squares / unit,
                               .cut_sum_of_squares = found.cut_sum_of_squares / unit,
                               .restarts = found.restarts};
    record->seconds.refine = kt_seconds_since(began);
    if (!found.settled)
        kt_warn(ctx, "`--refine`: k-means did not settle, so a few nodes may be nearer the mean of "
                     "another cluster");
    return true;
}

bool kt_find_clusters(kt_context *ctx, kt_result *result, const kt_points *points, kt_cut *cut) {
    kt_record *record = &result->record;
    *cut = (kt_cut){0};
    kt_stage_begin(ctx, "cutting the tree");
    KT_TRY(choose_count(ctx, result, points));
    KT_TRY(kt_cut_tree(ctx, result->linkage, record->nodes, record->clusters, cut));
    kt_stage_end(ctx);
    record->refined = record->options.cluster.refine == KT_YES;
    record->seconds.refine = 0;
    return !record->refined || refine(ctx, result, points, cut);
}

bool kt_cut_result(kt_context *ctx, kt_result *result, kt_points *points) {
    assert(result->linkage && !result->clusters);
    kt_cut cut;
    bool ok = kt_find_clusters(ctx, result, points, &cut);
    if (ok)
        ok = kt_describe_clusters(ctx, result, points, &cut);
    result->clusters = cut.labels;
    cut.labels = NULL;
    kt_cut_free(&cut);
    KT_TRY(ok);
    kt_array clusters = kt_result_cluster_array(result);
    return kt_array_save(ctx, &clusters, result->clusters);
}
