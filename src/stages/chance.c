#include "stages/chance.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/messages.h"
#include "base/progress.h"
#include "base/team.h"
#include "generate/rewiring.h"
#include "krylov/replay.h"
#include "krylov/significance.h"
#include "store/result_arrays.h"

#include <math.h>

static const double MOST_THAT_STAND_OUT = 0.25; /* as a share of the nodes */

typedef struct {
    kt_context *ctx;
    kt_result *result;
    kt_record *record;
    const double *start;
    kt_edge_array midpoint; /* it borrows the graph's weights */
    /* A chain is serial, so each thread takes a graph of its own, as far as memory allows. */
    size_t at_once;
    double *values; /* [at_once][node] */
    kt_significance test;
} tester;

/* Stream 0 is the midpoint's. */
static uint64_t stream_of(const tester *t, size_t number) {
    return kt_random_stream((uint64_t)t->record->options.cluster.seed, KT_FOR_REWIRING, number);
}

static bool rewire_and_iterate(kt_context *ctx, const tester *t, size_t number, double *delta) {
    kt_edge_array drawn = t->midpoint;
    KT_TRY(KT_NEW(ctx, drawn.edges, drawn.count));
    size_t swaps;
    bool ok = kt_rewire(ctx, &t->midpoint, stream_of(t, 1 + number), drawn.edges, &swaps);
    if (ok)
        ok = kt_replay_delta(ctx, &drawn, t->record, t->start, delta);
    free(drawn.edges);
    return ok;
}

static bool draw_graphs(tester *t, size_t first, size_t count) {
    kt_context *ctx = t->ctx;
    size_t nodes = t->record->nodes;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (count > 1)
    for (size_t i = 0; i < count; i++) {
        kt_context aside = kt_step_aside(ctx, count > 1 ? 1 : ctx->threads);
        rewire_and_iterate(&aside, t, first + i, t->values + i * nodes);
        kt_rejoin(ctx, &aside);
    }
    KT_TRY(kt_proceed(ctx));
    for (size_t i = 0; i < count; i++) /* in order, which fixes the rounding */
        kt_significance_add(ctx, &t->test, t->values + i * nodes);
    return true;
}

static bool make_midpoint(tester *t, const kt_edge_array *edges) {
    kt_context *ctx = t->ctx;
    t->midpoint = *edges;
    t->midpoint.edges = NULL;
    KT_TRY(kt_require_memory(ctx, kt_rewiring_memory(edges), "rewiring the graph"));
    KT_TRY(KT_NEW(ctx, t->midpoint.edges, edges->count));
    size_t swaps;
    KT_TRY(kt_rewire(ctx, edges, stream_of(t, 0), t->midpoint.edges, &swaps));
    if (swaps == 0) {
        t->record->chance_caveat =
            "those differ little or not at all from this graph, so the test says next to nothing";
        kt_warn(ctx, "`--null`: no two edges were found that could be swapped, as in a star or a "
                     "complete graph, so the test says next to nothing");
    }
    if (edges->weights)
        kt_note(ctx, "`--null`: each edge takes its weight along%s",
                edges->directed ? ", and keeps its source" : "");
    return true;
}

static bool make_room(tester *t) {
    kt_context *ctx = t->ctx;
    double each = kt_rewiring_memory(&t->midpoint) + kt_replay_memory(&t->midpoint);
    size_t useful = kt_min((size_t)ctx->threads, t->record->options.null_graphs);
    t->at_once = (size_t)fmax(1, fmin((double)useful, kt_spare_memory(ctx) / 2 / each));
    KT_TRY(kt_require_memory(ctx, kt_rewiring_memory(&t->midpoint), "rewiring the graph"));
    return KT_NEW(ctx, t->values, t->at_once * t->record->nodes);
}

static bool save_column(const tester *t, const char *name) {
    kt_record_add_column(t->record, name);
    kt_array array = kt_result_column_array(t->result, name);
    return kt_array_save(t->ctx, &array, t->values);
}

/* With few graphs even the lowest p-value is high, and its q passes only if many nodes have it. */
static void warn_if_too_few(const tester *t) {
    size_t graphs = t->test.draws, above_all = 0;
    for (size_t node = 0; node < t->record->nodes; node++)
        above_all += t->test.at_least[node] == 0;
    double for_one =
        round((double)t->record->nodes / KT_SIGNIFICANT_Q); /* 1 / the p that passes alone */
    if (t->record->chance_caveat || t->record->significant_nodes.count ||
        (double)graphs >= for_one - 1)
        return;
    t->record->chance_caveat =
        "those are too few for a single node to pass, so this rules nothing out";
    double at_lowest = for_one / (double)(graphs + 1);
    if (at_lowest > (double)t->record->nodes)
        kt_warn(t->ctx,
                "`--null`: with %zu random graph%s no p is as low as %g, so they are too few for "
                "any q to pass that. For a single node to pass takes %.0f graphs",
                graphs, kt_plural(graphs), KT_SIGNIFICANT_Q, for_one - 1);
    else
        kt_warn(t->ctx,
                "`--null`: %zu random graphs are too few for any q to pass %g. With so many, the δ "
                "of %.0f nodes would have to be above all of theirs, and that of %zu is. For a "
                "single node to pass takes %.0f graphs",
                graphs, KT_SIGNIFICANT_Q, ceil(at_lowest), above_all, for_one - 1);
}

static void warn_if_too_many(const tester *t) {
    double share = (double)t->record->significant_nodes.count / (double)t->record->nodes;
    if (share <= MOST_THAT_STAND_OUT)
        return;
    t->record->chance_caveat =
        "so many that it is the graph as a whole that differs from them, and not single nodes";
    kt_warn(t->ctx,
            "`--null`: %.0f%% of the nodes pass, so it is the whole graph that is unlike the "
            "random ones, as one is that is acyclic, bipartite or in communities; for two kinds of "
            "node, pass `--bipartite`",
            100 * share);
}

static bool save_findings(tester *t) {
    kt_z_scores(&t->test, t->values);
    KT_TRY(save_column(t, "delta_z"));
    kt_p_values(&t->test, t->values);
    KT_TRY(save_column(t, "delta_p"));
    KT_TRY(kt_q_values(t->ctx, &t->test, t->values));
    KT_TRY(save_column(t, "delta_q"));
    size_t significant = 0;
    for (size_t node = 0; node < t->record->nodes; node++)
        significant += t->values[node] <= KT_SIGNIFICANT_Q;
    t->record->significant_nodes = (kt_optional_count){.known = true, .count = significant};
    warn_if_too_few(t);
    warn_if_too_many(t);
    return true;
}

static void warn_of_hours(kt_context *ctx, double hours) {
    kt_warn(ctx, "the random graphs will take about %.1f hours; a lower `--null` takes less",
            hours);
}

static bool run_test(tester *t, const kt_edge_array *edges, const double *delta) {
    kt_context *ctx = t->ctx;
    size_t graphs = t->record->options.null_graphs;
    kt_stage_begin(ctx, "testing against chance");
    kt_stage_if_long(ctx, warn_of_hours);
    KT_TRY(kt_significance_create(ctx, delta, t->record->nodes, &t->test));
    KT_TRY(make_midpoint(t, edges));
    KT_TRY(make_room(t));
    for (size_t done = 0; done < graphs; done = t->test.draws) {
        KT_TRY(draw_graphs(t, done, kt_min(t->at_once, graphs - done)));
        kt_stage_progress(ctx, (double)t->test.draws / (double)graphs);
    }
    kt_stage_end(ctx);
    return save_findings(t);
}

static bool test_alone(kt_context *ctx, const kt_edge_array *edges, const double *start,
                       const double *delta, kt_result *result) {
    double began = kt_now();
    tester t = {.ctx = ctx, .result = result, .record = &result->record, .start = start};
    bool ok = run_test(&t, edges, delta);
    free(t.midpoint.edges);
    free(t.values);
    kt_significance_free(&t.test);
    result->record.seconds.null = kt_seconds_since(began);
    return ok;
}

bool kt_test_against_chance(kt_context *ctx, const kt_edge_array *edges, const double *start,
                            const double *delta, kt_result *result) {
    if (!ctx->team)
        return test_alone(ctx, edges, start, delta, result);
    kt_team_share share = kt_take_whole_machine(ctx);
    bool ok = !kt_leads(ctx) || test_alone(ctx, edges, start, delta, result);
    kt_return_to_share(ctx, share);
    KT_TRY(ok);
    return kt_wait_for_all(ctx);
}
