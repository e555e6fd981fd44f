#include "stages/advice.h"

#include "base/spelling.h"

#include <math.h>

enum {
    MOST_NAMED = 12, /* clusters in one list of the verdict */
    MANY_STEPS = 30  /* a run that is given fewer, and no tolerance, is not meant to settle */
};

/* Above this, a vector is far from an eigenvector. */
static const double UNSETTLED_RESIDUAL = 0.01;

/* By mean Jaccard overlap. */
typedef struct {
    double above, up_to;
    const char *of_one, *of_several;
} grade;

static const grade GRADES[] = {
    {.above = KT_HOLDS_ABOVE, .up_to = 1, .of_one = "holds", .of_several = "hold"},
    {.above = KT_DISSOLVES_UP_TO,
     .up_to = KT_HOLDS_ABOVE,
     .of_one = "is doubtful",
     .of_several = "are doubtful"},
    {.above = -1, .up_to = KT_DISSOLVES_UP_TO, .of_one = "dissolves", .of_several = "dissolve"}};

static bool has_grade(const grade *g, double stability) {
    return stability > g->above && stability <= g->up_to;
}

/* Such as "clusters 1, 2 and 5 hold"; empty if none has the grade. */
static kt_path describe_grade(const kt_cluster_table *table, const grade *g) {
    size_t count = 0, named = 0;
    for (size_t i = 0; i < table->count; i++)
        count += has_grade(g, table->stability[i]);
    if (count == 0)
        return kt_path_format("%s", "");
    if (count == table->count && count > 2)
        return kt_path_format("all %zu clusters %s", count, g->of_several);
    kt_path words = kt_path_format("cluster%s", kt_plural(count));
    for (size_t i = 0; i < table->count && named < MOST_NAMED; i++) {
        if (!has_grade(g, table->stability[i]))
            continue;
        named++;
        const char *before = named == count ? " and " : ", ";
        words = kt_path_format("%s%s%zu", words.text, named == 1 ? " " : before, i + 1);
    }
    if (named < count)
        words = kt_path_format("%s and %zu more", words.text, count - named);
    return kt_path_format("%s %s", words.text, count == 1 ? g->of_one : g->of_several);
}

static bool record_verdict(kt_context *ctx, const kt_cluster_table *table, kt_record *record) {
    kt_path verdict = kt_path_format("%s", "");
    for (const grade *g = GRADES; g < GRADES + KT_COUNT_OF(GRADES); g++) {
        kt_path words = describe_grade(table, g);
        if (words.text[0])
            verdict =
                kt_path_format("%s%s%s", verdict.text, verdict.text[0] ? "; " : "", words.text);
    }
    record->stability_verdict = kt_record_keep(ctx, record, kt_span_of(verdict.text));
    return record->stability_verdict;
}

/* In the command line's spelling, as all of run.json is. A failure shows in the context. */
KT_PRINTF(3) static void advise(kt_context *ctx, kt_record *record, const char *format, ...) {
    kt_phrase advice;
    va_list arguments;
    va_start(arguments, format);
    kt_vspell(NULL, advice.text, sizeof advice.text, format, arguments);
    va_end(arguments);
    assert(record->advice_count < KT_MOST_ADVICE);
    record->advice[record->advice_count++] = kt_record_keep(ctx, record, kt_span_of(advice.text));
}

/* Of two or three clusters, one may well hold more than half. */
static bool is_lopsided(double largest_share, size_t clusters) {
    return clusters > 1 && largest_share > fmax(0.5, fmin(0.9, 2 / (double)clusters));
}

static void advise_on_largest_cluster(kt_context *ctx, kt_record *record) {
    double share = (double)record->largest_clusters[0].size / (double)record->nodes;
    if (!is_lopsided(share, record->clusters))
        return;
    const kt_cluster_options *options = &record->options.cluster;
    bool compares_ratios =
        options->metric == KT_EUCLIDEAN && (options->asinh > 0 || options->log == KT_YES);
    if (!compares_ratios)
        advise(ctx, record,
               "one cluster holds %.0f%% of the nodes; `kt-run --preset roles` mostly gives "
               "clusters of more even sizes",
               100 * share);
    else if (!record->refined)
        advise(ctx, record,
               "one cluster holds %.0f%% of the nodes; `kt-cluster --refine`, or more "
               "`--clusters`, may divide it",
               100 * share);
    else
        advise(ctx, record,
               "one cluster holds %.0f%% of the nodes, whose surroundings are much alike; more "
               "`--clusters`, or `kt-run --preset features`, may tell them apart",
               100 * share);
}

static bool never_settles(const kt_record *record) {
    for (const kt_part *part = record->parts; part < record->parts + record->part_count; part++) {
        bool has_tolerance = record->options.tolerance > 0;
        bool ran_out = has_tolerance && part->stop == KT_STOP_MAX_ITER;
        bool was_meant_to = has_tolerance || part->iterations >= MANY_STEPS;
        bool still_moves = part->stop != KT_STOP_VANISHED && part->residual > UNSETTLED_RESIDUAL;
        if (ran_out || (was_meant_to && still_moves))
            return true;
    }
    return false;
}

bool kt_record_advice(kt_context *ctx, kt_result *result) {
    kt_record *record = &result->record;
    record->stability_verdict = NULL;
    if (record->stability.known)
        KT_TRY(record_verdict(ctx, &result->cluster_table, record));
    record->advice_count = 0;
    if (record->clusters)
        advise_on_largest_cluster(ctx, record);
    if (record->negative_entries.count && never_settles(record))
        advise(ctx, record,
               "the iteration of this signed graph never settled, so the result depends on where "
               "it was stopped; `kt-run --preset roles` takes a few fixed steps, and `--weight "
               "none` ignores the signs");
    return kt_proceed(ctx);
}
