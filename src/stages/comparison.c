#include "stages/comparison.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/options.h"
#include "baseline/kmeans.h"
#include "baseline/lhn_clusters.h"
#include "baseline/louvain.h"
#include "baseline/modularity.h"
#include "centrality/centrality.h"
#include "cluster/agreement.h"
#include "cluster/labels.h"
#include "stages/in_memory.h"
#include "stages/settings.h"
#include "store/result.h"

#include <math.h>

enum {
    LARGEST_LHN_LIMIT =
        1 << 20 /* its matrix would take 9 TB, and its size is still far from overflow */
};

const kt_compare_options KT_COMPARE_DEFAULTS = {.seed = 1, .alpha = 0.5, .lhn_limit = 5000};

typedef struct {
    kt_context *ctx;
    kt_graph *graph;
    const kt_compare_options *options;
    kt_comparison *found;
    kt_settings settings; /* for the trajectories */
    size_t k;
    kt_eigenvalue eigenvalue; /* the leading one */
} comparer;

bool kt_compare_options_import(kt_context *ctx, const kt_compare_options *given,
                               kt_compare_options *options) {
    *options = KT_COMPARE_DEFAULTS;
    KT_TRY(kt_options_import(ctx, options, sizeof *options, given));
    if (!(options->alpha > 0 && options->alpha < 1))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "alpha must lie between 0 and 1");
    return true;
}

/* Each method numbers its clusters in its own way. */
static bool renumber(const comparer *c, kt_method method) {
    size_t count;
    KT_TRY(kt_number_by_size(c->ctx, c->found->labels[method], c->graph->nodes, &count));
    c->found->summary.clusters[method] = count;
    return true;
}

static void skip_louvain(const comparer *c, const char *cause) {
    free(c->found->labels[KT_BY_LOUVAIN]);
    c->found->labels[KT_BY_LOUVAIN] = NULL;
    if (c->options->clusters)
        kt_note(c->ctx, "Louvain is skipped: %s", cause);
    else
        kt_note(c->ctx, "Louvain is skipped: %s; k is %d unless `-k` says otherwise", cause,
                KT_DEFAULT_CLUSTERS);
}

static bool by_louvain(const comparer *c) {
    if (c->graph->tally.negative) {
        skip_louvain(c, "it takes no negative weights");
        return true;
    }
    uint32_t **labels = &c->found->labels[KT_BY_LOUVAIN];
    KT_TRY(KT_NEW(c->ctx, *labels, c->graph->nodes));
    bool available;
    KT_TRY(kt_louvain(c->ctx, c->graph, c->options->seed, *labels, &available));
    if (!available) {
        skip_louvain(c, "this kt was built without igraph");
        return true;
    }
    if (c->graph->directed)
        kt_note(c->ctx, "Louvain and the modularity ignore the edges' directions");
    return renumber(c, KT_BY_LOUVAIN);
}

static size_t choose_k(const comparer *c) {
    if (c->options->clusters)
        return c->options->clusters;
    if (c->found->labels[KT_BY_LOUVAIN])
        return c->found->summary.clusters[KT_BY_LOUVAIN];
    return KT_DEFAULT_CLUSTERS;
}

static bool import_settings(comparer *c) {
    KT_TRY(kt_settings_import(c->ctx, c->options->run, &c->settings));
    if (c->settings.run.knockout_count)
        return kt_fail(c->ctx, KT_ERROR_ARGUMENT,
                       "a comparison takes no knockout, since all its methods must see one graph");
    return true;
}

static bool by_trajectory(const comparer *c) {
    kt_settings settings = c->settings;
    settings.run.no_cluster = false;
    settings.run.centrality = false;
    settings.run.stability = settings.run.null_graphs = 0;
    settings.cluster.clusters = (int64_t)kt_min(c->k, INT64_MAX);
    settings.cluster.height = -1;
    kt_result *result = kt_run_to_memory(c->ctx, c->graph, &settings);
    KT_TRY(result);
    /* Cutting has left both at hand. They are taken over, and the trajectories go. */
    assert(result->clusters && result->delta);
    c->found->labels[KT_BY_TRAJECTORY] = result->clusters;
    c->found->summary.clusters[KT_BY_TRAJECTORY] = result->record.clusters;
    c->found->delta = result->delta;
    result->clusters = NULL;
    result->delta = NULL;
    kt_result_destroy(result);
    return true;
}

const char *kt_why_no_lhn(const kt_graph *graph, kt_eigenvalue eigenvalue) {
    if (graph->tally.negative)
        return "it is not defined for negative weights";
    return kt_why_no_eigenvalue(graph, eigenvalue);
}

static bool by_lhn(const comparer *c) {
    size_t limit = kt_min(c->options->lhn_limit, LARGEST_LHN_LIMIT);
    if (c->graph->nodes > limit) {
        kt_note(c->ctx,
                "LHN is skipped: its matrix is dense, and the graph has more than %zu nodes "
                "(`--lhn-limit`); `--lhn-of NODE` gives one node's similarities at any size",
                limit);
        return true;
    }
    const char *cause = kt_why_no_lhn(c->graph, c->eigenvalue);
    if (cause) {
        kt_note(c->ctx, "LHN is skipped: %s", cause);
        return true;
    }
    uint32_t **labels = &c->found->labels[KT_BY_LHN];
    KT_TRY(KT_NEW(c->ctx, *labels, c->graph->nodes));
    kt_lhn lhn;
    bool ok = kt_lhn_prepare(c->ctx, c->graph, c->eigenvalue.value, c->options->alpha, &lhn);
    if (ok)
        ok = kt_lhn_clusters(&lhn, c->k, *labels);
    kt_lhn_free(&lhn);
    KT_TRY(ok);
    return renumber(c, KT_BY_LHN);
}

static bool by_centrality(const comparer *c) {
    if (isnan(c->found->centrality[0])) /* a warning has said why */
        return true;
    uint32_t **labels = &c->found->labels[KT_BY_CENTRALITY];
    KT_TRY(KT_NEW(c->ctx, *labels, c->graph->nodes));
    KT_TRY(kt_kmeans_1d(c->ctx, c->found->centrality, c->graph->nodes, c->k, *labels));
    return renumber(c, KT_BY_CENTRALITY);
}

static bool score(const comparer *c) {
    kt_compare_summary *summary = &c->found->summary;
    uint32_t *const *labels = c->found->labels;
    for (size_t a = 0; a < KT_METHODS; a++) {
        summary->modularity[a] = NAN;
        if (labels[a] && !c->graph->tally.negative)
            KT_TRY(kt_modularity(c->ctx, c->graph, labels[a], &summary->modularity[a]));
        for (size_t b = 0; b <= a; b++) {
            double index = NAN;
            if (labels[a] && labels[b])
                KT_TRY(kt_adjusted_rand(c->ctx, labels[a], labels[b], c->graph->nodes, &index));
            summary->adjusted_rand[a][b] = index;
            summary->adjusted_rand[b][a] = index;
        }
    }
    return true;
}

bool kt_compare_methods(kt_context *ctx, kt_graph *graph, const kt_compare_options *options,
                        kt_comparison *comparison) {
    *comparison = (kt_comparison){0};
    comparer c = {.ctx = ctx, .graph = graph, .options = options, .found = comparison};
    KT_TRY(import_settings(&c));
    KT_TRY(by_louvain(&c));
    c.k = choose_k(&c);
    KT_TRY(by_trajectory(&c));
    KT_TRY(kt_centrality(ctx, graph, &comparison->centrality, &c.eigenvalue));
    KT_TRY(by_lhn(&c));
    KT_TRY(by_centrality(&c));
    return score(&c);
}

void kt_comparison_free(kt_comparison *comparison) {
    for (size_t method = 0; method < KT_METHODS; method++)
        free(comparison->labels[method]);
    free(comparison->delta);
    free(comparison->centrality);
    *comparison = (kt_comparison){0};
}
