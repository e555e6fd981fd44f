#include "stages/describe.h"

#include "base/memory.h"
#include "cluster/by_degree.h"
#include "cluster/stored_cut.h"
#include "cluster/summary.h"
#include "points/stored.h"
#include "store/result_arrays.h"

typedef struct {
    kt_context *ctx;
    kt_result *result;
    kt_points *points;
    const kt_cut *cut;
    kt_summary *summaries; /* by label, from 1 */
    /* By node. The second is NULL unless it is stored apart. */
    uint32_t *degrees, *in_degrees;
} describer;

/* Under complete linkage the diameter of a cut's cluster is the height of its last merge, and needs
 * no search. */
static bool must_measure_diameters(const kt_record *record) {
    return record->options.cluster.linkage != KT_COMPLETE || record->refined;
}

/* NULL for an older result of a directed graph. */
static const uint32_t *in_degrees_of(const describer *d) {
    return d->result->record.directed ? d->in_degrees : d->degrees;
}

static bool load_degrees(describer *d) {
    kt_array degrees = kt_result_degree_array(d->result),
             in_degrees = kt_result_in_degree_array(d->result);
    d->degrees = kt_array_load(d->ctx, &degrees);
    KT_TRY(d->degrees);
    if (!d->result->record.has_in_degrees)
        return true;
    d->in_degrees = kt_array_load(d->ctx, &in_degrees);
    return d->in_degrees;
}

static bool summarize(describer *d) {
    kt_context *ctx = d->ctx;
    const double *delta = kt_result_load_values(ctx, d->result, "delta");
    KT_TRY(delta);
    const double *final = kt_result_load_values(ctx, d->result, "final");
    KT_TRY(final);
    bool measure = must_measure_diameters(&d->result->record);
    if (measure)
        KT_TRY(kt_points_sketch(ctx, d->points));
    KT_TRY(KT_NEW(ctx, d->summaries, d->cut->count + 1));
    return kt_summarize(ctx, d->cut, d->points, delta, final, measure, d->summaries);
}

static double mean_degree(const kt_cut *cut, size_t label, const uint32_t *degrees) {
    if (!degrees)
        return NAN;
    const kt_groups *members = &cut->members;
    size_t sum = 0;
    for (size_t i = members->starts[label]; i < members->starts[label + 1]; i++)
        sum += degrees[members->members[i]];
    return (double)sum / (double)kt_group_size(members, label);
}

static bool fill_table(const describer *d) {
    kt_context *ctx = d->ctx;
    const kt_cut *cut = d->cut;
    size_t count = cut->count;
    uint32_t *sizes = kt_alloc(ctx, count, sizeof *sizes);
    uint32_t *exemplars = kt_alloc(ctx, count, sizeof *exemplars);
    double *diameters = kt_alloc(ctx, count, sizeof *diameters);
    double *mean_delta = kt_alloc(ctx, count, sizeof *mean_delta);
    double *mean_final = kt_alloc(ctx, count, sizeof *mean_final);
    double *mean_in = kt_alloc(ctx, count, sizeof *mean_in);
    double *mean_out = kt_alloc(ctx, count, sizeof *mean_out);
    d->result->cluster_table = (kt_cluster_table){.count = count,
                                                  .sizes = sizes,
                                                  .diameters = diameters,
                                                  .exemplars = exemplars,
                                                  .mean_delta = mean_delta,
                                                  .mean_final = mean_final,
                                                  .mean_in_degrees = mean_in,
                                                  .mean_out_degrees = mean_out};
    KT_TRY(sizes && exemplars && diameters && mean_delta && mean_final && mean_in && mean_out);
    const kt_record *record = &d->result->record;
    for (size_t i = 0; i < count; i++) {
        const kt_summary *summary = &d->summaries[i + 1];
        sizes[i] = (uint32_t)kt_group_size(&cut->members, i + 1);
        exemplars[i] = summary->exemplar;
        mean_delta[i] = summary->mean_delta;
        mean_final[i] = summary->mean_final;
        mean_in[i] = mean_degree(cut, i + 1, in_degrees_of(d));
        mean_out[i] = mean_degree(cut, i + 1, d->degrees);
        if (must_measure_diameters(record))
            diameters[i] = kt_height_of(summary->square_diameter, record->options.cluster.metric,
                                        record->points.scale);
        else
            diameters[i] = cut->heights[i + 1];
    }
    return true;
}

static bool make_table(describer *d) {
    KT_TRY(load_degrees(d));
    KT_TRY(summarize(d));
    return fill_table(d);
}

static bool record_share_of_degree(const describer *d) {
    double share = NAN;
    if (in_degrees_of(d))
        KT_TRY(kt_explained_by_degree(d->ctx, d->cut, in_degrees_of(d), d->degrees, &share));
    d->result->record.explained_by_degree = kt_unless_nan(share);
    return true;
}

static void release(describer *d) {
    free(d->summaries);
    free(d->degrees);
    free(d->in_degrees);
}

bool kt_describe_clusters(kt_context *ctx, kt_result *result, kt_points *points,
                          const kt_cut *cut) {
    describer d = {.ctx = ctx, .result = result, .points = points, .cut = cut};
    bool ok = make_table(&d);
    if (ok)
        ok = record_share_of_degree(&d);
    release(&d);
    return ok;
}

static bool load_table(describer *d, kt_cut *cut) {
    kt_result *result = d->result;
    KT_TRY(kt_result_require_clusters(d->ctx, result));
    KT_TRY(kt_points_load(d->ctx, result, d->points));
    KT_TRY(kt_cut_load(d->ctx, result, cut));
    KT_TRY(make_table(d));
    if (!result->record.stability.known)
        return true;
    kt_array stability = kt_result_cluster_stability_array(result);
    result->cluster_table.stability = kt_array_load(d->ctx, &stability);
    return result->cluster_table.stability;
}

const kt_cluster_table *kt_result_load_cluster_table(kt_context *ctx, kt_result *result) {
    if (result->cluster_table.count)
        return &result->cluster_table;
    kt_points points = {0};
    kt_cut cut = {0};
    describer d = {.ctx = ctx, .result = result, .points = &points, .cut = &cut};
    bool ok = load_table(&d, &cut);
    release(&d);
    kt_points_free(&points);
    kt_cut_free(&cut);
    if (!ok)
        kt_cluster_table_free(&result->cluster_table);
    return ok ? &result->cluster_table : NULL;
}
