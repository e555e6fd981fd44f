#include "stages/settings.h"

#include "base/options.h"
#include "krylov/operator.h"

#include <math.h>

enum {
    MOST_ITERATIONS = 1000000, /* each step is a file in a folder */
    MOST_COPIES = 1000000000   /* they are counted in 32 bits */
};

static const double LEAST_COFACTOR = 1e-100; /* keeps the quotients of asinh in range */

/* The paper's method. */
const kt_run_options KT_RUN_DEFAULTS = {.tolerance = 1e-8,
                                        .max_iterations = 100,
                                        .direction = KT_OUT,
                                        .operators = KT_ADJACENCY,
                                        .unlisted_weight = 1,
                                        .factor = 5,
                                        .drop = KT_DEFAULT_DROP};
static const kt_cluster_options CLUSTER_DEFAULTS = {.clusters = KT_DEFAULT_CLUSTERS,
                                                    .height = -1,
                                                    .linkage = KT_COMPLETE,
                                                    .metric = KT_CORRELATION,
                                                    .log = KT_NO,
                                                    .sample = KT_SAMPLE_ALL,
                                                    .refine = KT_NO};
const kt_cluster_options KT_CLUSTER_UNSET = {.height = -1, .seed = -1};

static bool check_cluster_options(kt_context *ctx, const kt_cluster_options *options) {
    if (options->clusters < KT_CLUSTERS_AUTO)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the number of clusters must be at least 1");
    if (!isfinite(options->height))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the height must be a finite number");
    if (options->clusters && options->height >= 0)
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "cut by a number of clusters or at a height, not both");
    if (options->sample == 1 || options->sample < KT_SAMPLE_ALL)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "a sample needs at least 2 nodes");
    if (options->linkage > KT_WARD || options->metric > KT_EUCLIDEAN || options->log > KT_NO)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "there is no such linkage or metric");
    if (options->asinh != 0 &&
        !(options->asinh >= LEAST_COFACTOR && options->asinh <= 1 / LEAST_COFACTOR))
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "`--asinh` takes a number from %g to %g, such as 0.1", LEAST_COFACTOR,
                       1 / LEAST_COFACTOR);
    if (options->refine > KT_NO)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "a choice must be KT_AUTO, KT_YES or KT_NO");
    return true;
}

bool kt_cluster_options_merge(kt_context *ctx, const kt_cluster_options *given,
                              kt_cluster_options *options) {
    kt_cluster_options set = KT_CLUSTER_UNSET;
    KT_TRY(kt_options_import(ctx, &set, sizeof set, given));
    KT_TRY(check_cluster_options(ctx, &set));
    if (set.clusters || set.height >= 0) { /* either one replaces both */
        options->clusters = set.clusters;
        options->height = set.height;
    }
    if (set.linkage != KT_LINKAGE_UNSET)
        options->linkage = set.linkage;
    if (set.metric != KT_METRIC_UNSET)
        options->metric = set.metric;
    if (set.log != KT_AUTO) { /* it overrides the other way to compare the values */
        options->log = set.log;
        options->asinh = 0;
    } else if (set.asinh > 0) {
        options->asinh = set.asinh;
        options->log = KT_NO;
    }
    if (set.refine != KT_AUTO)
        options->refine = set.refine;
    if (set.seed >= 0)
        options->seed = set.seed;
    if (set.sample)
        options->sample = set.sample;
    return true;
}

static bool are_operators(unsigned operators) {
    unsigned known = 0;
    for (size_t i = 0; kt_operator_type_at(i); i++)
        known |= 1U << i;
    return operators && !(operators & ~known);
}

static bool check_run_options(kt_context *ctx, const kt_run_options *run) {
    if (!isfinite(run->tolerance) || run->tolerance < 0)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the tolerance must be 0 or more");
    if (run->max_iterations < 1 || run->max_iterations > MOST_ITERATIONS)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "`--max-iter` must be from 1 to %d",
                       MOST_ITERATIONS);
    if (!isfinite(run->factor) || !isfinite(run->unlisted_weight))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "start weights must be finite");
    if (run->perturb_count && !run->perturb)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the list of nodes to perturb is missing");
    if (run->knockout_count && !run->knockout)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the list of nodes to knock out is missing");
    if (run->start_count && !run->start)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the array of start weights is missing");
    if (run->start && run->init_path)
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "give the start weights as an array or as a file, not both");
    if (run->direction > KT_BOTH_IF_DIRECTED || !are_operators(run->operators))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "there is no such direction or operator");
    if (run->pad > KT_NO)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "a choice must be KT_AUTO, KT_YES or KT_NO");
    if (run->stability > MOST_COPIES || run->null_graphs > MOST_COPIES)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "`--stability` and `--null` take at most %d",
                       MOST_COPIES);
    if (run->stability && run->no_cluster)
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "`--stability` needs clusters, so not `--no-cluster`");
    if (!(run->drop >= 0 && run->drop < 1))
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "`--drop` is a share of the edges, from 0 to below 1, such as 0.01");
    return true;
}

bool kt_settings_import(kt_context *ctx, const kt_run_options *given, kt_settings *settings) {
    *settings = (kt_settings){.run = KT_RUN_DEFAULTS, .cluster = CLUSTER_DEFAULTS};
    KT_TRY(kt_options_import(ctx, &settings->run, sizeof settings->run, given));
    KT_TRY(kt_options_import(ctx, &settings->read, sizeof settings->read, settings->run.read));
    KT_TRY(kt_cluster_options_merge(ctx, settings->run.cluster, &settings->cluster));
    return check_run_options(ctx, &settings->run);
}

/* Such as "adjacency+walk". */
static kt_path name_operators(unsigned operators) {
    kt_path names = kt_path_format("%s", "");
    for (size_t i = 0; kt_operator_type_at(i); i++)
        if (operators & 1U << i)
            names = kt_path_format("%s%s%s", names.text, names.text[0] ? "+" : "",
                                   kt_operator_type_at(i)->name);
    return names;
}

bool kt_record_settings(kt_context *ctx, const kt_settings *settings, kt_record *record) {
    const kt_run_options *run = &settings->run;
    kt_path names = name_operators(run->operators);
    const char *operators = kt_record_keep(ctx, record, kt_span_of(names.text));
    KT_TRY(operators);
    record->options =
        (kt_record_options){.tolerance = run->tolerance,
                            .max_iterations = run->max_iterations,
                            .direction = kt_direction_on(record->directed, run->direction),
                            .operators = operators,
                            .init = run->start ? "an array" : run->init_path,
                            .unlisted_weight = run->unlisted_weight,
                            .perturb = run->perturb,
                            .perturb_count = run->perturb_count,
                            .factor = run->factor,
                            .knockout = run->knockout,
                            .knockout_count = run->knockout_count,
                            .centrality = run->centrality,
                            .no_cluster = run->no_cluster,
                            .pad = run->pad == KT_YES,
                            .stability = run->stability,
                            .null_graphs = run->null_graphs,
                            .drop = run->drop,
                            .cluster = settings->cluster,
                            .read = settings->read};
    return true;
}
