#include "stages/trace.h"

#include "base/progress.h"
#include "base/team.h"
#include "centrality/centrality.h"
#include "krylov/iterate.h"
#include "krylov/operator.h"
#include "stages/chance.h"
#include "store/result_arrays.h"
#include "store/stored_wiring.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    kt_context *ctx;
    const kt_tracing *tracing;
    const kt_record_options *options;
    kt_operator_kind operators;
    kt_result *result;
    kt_record *record;
    double *delta; /* summed over the parts so far */
} tracer;

static bool has_several_operators(const tracer *t) {
    return __builtin_popcount(t->operators) > 1;
}

static bool has_several_parts(const tracer *t) {
    return t->options->direction == KT_BOTH || has_several_operators(t);
}

/* Every rank has the same values, so the leader alone writes them. */
static bool save(const tracer *t, kt_array array, const void *values) {
    if (!kt_leads(t->ctx))
        return true;
    return kt_array_save(t->ctx, &array, values);
}

static bool save_extra_column(const tracer *t, const char *name, const double *values) {
    kt_record *record = t->record;
    const char *kept = kt_record_keep(t->ctx, record, kt_span_of(name));
    KT_TRY(kept);
    kt_record_add_column(record, kept);
    return save(t, kt_result_column_array(t->result, name), values);
}

/* What sets a part apart from the others; the direction if it is alone. */
static kt_path label_of(const tracer *t, kt_direction direction, const char *operator_name) {
    if (!has_several_operators(t))
        return kt_path_format("%s", KT_DIRECTION_NAMES[direction]);
    if (t->options->direction != KT_BOTH)
        return kt_path_format("%s", operator_name);
    return kt_path_format("%s_%s", KT_DIRECTION_NAMES[direction], operator_name);
}

static bool record_part(const tracer *t, kt_direction direction, const char *operator_name,
                        const kt_trace *trace) {
    kt_record *record = t->record;
    kt_path words = label_of(t, direction, operator_name);
    const char *label = kt_record_keep(t->ctx, record, kt_span_of(words.text));
    KT_TRY(label);
    assert(record->part_count < KT_MOST_PARTS && strlen(label) < KT_LABEL_SIZE);
    record->parts[record->part_count++] = (kt_part){.label = label,
                                                    .direction = direction,
                                                    .operator_name = operator_name,
                                                    .first_column = record->columns,
                                                    .columns = trace->steps + 1,
                                                    .iterations = trace->steps,
                                                    .eigenvalue = trace->eigenvalue,
                                                    .residual = trace->residual,
                                                    .stop = trace->stop};
    record->columns += trace->steps + 1;
    return true;
}

/* Of the part last recorded. "final" is the last column of all, so each part overwrites it. */
static bool save_part(const tracer *t, const kt_trace *trace) {
    size_t part = t->record->part_count - 1;
    KT_TRY(save(t, kt_result_eigenvalue_array(t->result, part), trace->eigenvalues));
    KT_TRY(save(t, kt_result_norm_array(t->result, part), trace->norms));
    KT_TRY(save(t, kt_result_column_array(t->result, "final"), trace->final));
    if (!has_several_parts(t))
        return true;
    const char *label = t->record->parts[part].label;
    KT_TRY(save_extra_column(t, kt_path_format("delta_%s", label).text, trace->delta));
    return save_extra_column(t, kt_path_format("final_%s", label).text, trace->final);
}

static void add_delta(tracer *t, kt_trace *trace) {
    if (t->delta) {
        for (size_t node = 0; node < t->record->nodes; node++)
            t->delta[node] += trace->delta[node];
    } else {
        t->delta = trace->delta;
        trace->delta = NULL;
    }
}

/* While a vector settles, the error of λ is the square of its own, so its residual is about the
 * square root of the tolerance. The factor and the floor leave room for graphs that settle slowly.
 */
static double largest_settled_residual(double tolerance) {
    return fmax(30 * sqrt(tolerance), 1e-5);
}

static void warn_of_outcome(const tracer *t, const kt_trace *trace) {
    const char *label = t->record->parts[t->record->part_count - 1].label;
    kt_path in_brackets = kt_path_format(" (%s)", label);
    const char *which = has_several_parts(t) ? in_brackets.text : "";
    if (trace->resumed_columns)
        kt_note(t->ctx, "resumed%s after column %zu", which, trace->resumed_columns);
    size_t steps = trace->steps;
    while (steps > 0 && trace->norms[steps] == 0) /* of columns that pad */
        steps--;
    if (trace->stop == KT_STOP_VANISHED)
        kt_warn(t->ctx,
                "the vector%s vanished after %zu step%s: no walk is longer, as in a graph without "
                "cycles, or the weights cancel",
                which, steps, kt_plural(steps));
    if (trace->stop == KT_STOP_CONVERGED &&
        trace->residual > largest_settled_residual(t->options->tolerance))
        kt_warn(t->ctx,
                "λ%s settled but the vector did not (residual %.2g), as on a bipartite or periodic "
                "graph: 'final' is not the eigenvector centrality, which `--centrality` gives",
                which, trace->residual);
}

static bool iterate(const tracer *t, kt_graph *graph, kt_operator_kind kind, kt_trace *trace) {
    kt_operator op;
    kt_iteration plan = {.op = &op,
                         .start = t->tracing->start,
                         .tolerance = t->options->tolerance,
                         .most_steps = t->options->max_iterations,
                         .pad = t->options->pad,
                         .destination = {.store = t->result->trajectory_store,
                                         .first_column = t->record->columns,
                                         .staging = t->tracing->staging}};
    bool ok = kt_operator_create(t->ctx, graph, kind, &op);
    if (ok)
        ok = kt_iterate(t->ctx, &plan, trace);
    kt_operator_free(&op);
    return ok;
}

static bool trace_part(tracer *t, kt_graph *graph, kt_direction direction, size_t operator_index,
                       kt_trace *trace) {
    kt_stage_begin(t->ctx, "iterating");
    KT_TRY(iterate(t, graph, 1U << operator_index, trace));
    KT_TRY(record_part(t, direction, kt_operator_type_at(operator_index)->name, trace));
    KT_TRY(save_part(t, trace));
    add_delta(t, trace);
    kt_stage_end(t->ctx);
    warn_of_outcome(t, trace);
    return true;
}

static bool record_eigenvalue(const tracer *t, const kt_graph *graph, kt_eigenvalue leading) {
    double value = kt_wide_to_real(kt_wide_shift(leading.value, graph->weight_exponent));
    t->record->centrality_eigenvalue = leading.outcome == KT_ESTABLISHED ? value : NAN;
    if (isinf(t->record->centrality_eigenvalue))
        return kt_fail(t->ctx, KT_ERROR_INPUT,
                       "the eigenvalue is above 1.8e308; scale the weights down");
    return true;
}

static bool add_centrality(const tracer *t, const kt_graph *graph) {
    double *centrality;
    kt_eigenvalue leading;
    bool ok = kt_centrality(t->ctx, graph, &centrality, &leading);
    if (ok)
        ok = record_eigenvalue(t, graph, leading);
    if (ok)
        ok = save_extra_column(t, "centrality", centrality);
    free(centrality);
    return ok;
}

static void warn_of_dead_ends(const tracer *t, const kt_graph *graph, kt_direction direction) {
    size_t dead_ends = graph->tally.empty_rows;
    if (!graph->directed || t->options->direction == KT_BOTH || 2 * dead_ends <= graph->nodes)
        return;
    kt_warn(t->ctx,
            "%zu of the %zu nodes are %s, so their trajectories are all alike; `--direction both` "
            "also tells them apart by %s",
            dead_ends, graph->nodes,
            direction == KT_OUT ? "sinks, with no edge out" : "sources, with no edge in",
            direction == KT_OUT ? "what points to them" : "what they point to");
}

/* A table of counts lists every pair, and means no edge by a 0. That changes no plain trajectory,
 * but it does change all that goes by the wiring. */
static void warn_of_zero_weights(const tracer *t, const kt_graph *graph) {
    size_t zeros = graph->weighted ? graph->tally.entries - graph->tally.nonzero : 0;
    bool goes_by_wiring =
        t->operators & KT_TRIANGLES || t->options->null_graphs || t->options->stability;
    if (zeros && goes_by_wiring)
        kt_warn(t->ctx,
                "%zu of the matrix's entries have the weight 0, but count as edges in triangles, "
                "degrees and random copies; if they stand for no edge, remove them",
                zeros);
}

/* `graph` has been reversed for KT_IN. The centrality follows the first direction. */
static bool trace_direction(tracer *t, kt_graph *graph, kt_direction direction) {
    bool first = t->record->part_count == 0;
    warn_of_dead_ends(t, graph, direction);
    for (size_t index = 0; kt_operator_type_at(index); index++) {
        if (!(t->operators & 1U << index))
            continue;
        kt_trace trace = {0};
        bool ok = trace_part(t, graph, direction, index, &trace);
        kt_trace_free(&trace);
        KT_TRY(ok);
    }
    if (first && t->options->centrality)
        KT_TRY(add_centrality(t, graph));
    return true;
}

static bool trace_inwards(tracer *t, kt_graph *graph) {
    if (!graph->directed)
        return trace_direction(t, graph, KT_IN);
    kt_graph *reversed;
    KT_TRY(kt_graph_reverse(t->ctx, graph, &reversed));
    bool ok = trace_direction(t, reversed, KT_IN);
    kt_graph_destroy(reversed);
    return ok;
}

/* It frees the degrees, which are NULL after a failure. */
static bool save_and_free(const tracer *t, kt_array array, uint32_t *degrees) {
    KT_TRY(degrees);
    bool ok = save(t, array, degrees);
    free(degrees);
    return ok;
}

static bool save_degrees(const tracer *t, const kt_graph *graph) {
    KT_TRY(save_and_free(t, kt_result_degree_array(t->result), kt_graph_degrees(t->ctx, graph)));
    t->record->has_in_degrees = graph->directed;
    if (!graph->directed)
        return true;
    return save_and_free(t, kt_result_in_degree_array(t->result),
                         kt_graph_in_degrees(t->ctx, graph));
}

static bool trace_all(tracer *t, kt_graph *graph) {
    kt_context *ctx = t->ctx;
    kt_direction direction = t->options->direction;
    if (direction != KT_OUT && !graph->directed)
        kt_note(ctx,
                "the graph is undirected, so its two directions are the same; see `--directed`");
    kt_warn_of_signs(ctx, graph);
    warn_of_zero_weights(t, graph);
    if (kt_leads(ctx))
        KT_TRY(kt_store_save_names(ctx, t->result->trajectory_store, &graph->names));
    KT_TRY(save_degrees(t, graph));
    if (!t->tracing->is_copy)
        KT_TRY(kt_wiring_save(ctx, graph, t->result));
    if (direction != KT_IN)
        KT_TRY(trace_direction(t, graph, KT_OUT));
    if (direction != KT_OUT)
        KT_TRY(trace_inwards(t, graph));
    KT_TRY(save(t, kt_result_column_array(t->result, "delta"), t->delta));

    kt_array trajectories = kt_result_trajectory_array(t->result); /* only now is its width known */
    if (kt_leads(ctx))
        KT_TRY(kt_array_describe(ctx, &trajectories));
    if (trajectories.columns < 3) /* two values always correlate by ±1 */
        kt_warn(ctx,
                "the trajectories have fewer than 3 columns, so their correlations say little");
    return true;
}

static bool trace_beside_checksum(tracer *t, kt_graph *graph) {
    bool is_wanted = kt_leads(t->ctx) && !graph->checksum.text[0];
    kt_file_checksum work;
    bool ok = kt_file_checksum_begin(t->ctx, graph->path,
                                     is_wanted ? graph->source : (kt_file_id){0}, &work);
    if (ok)
        ok = trace_all(t, graph);
    kt_checksum found = kt_file_checksum_end(&work);
    KT_TRY(ok && kt_proceed(t->ctx));
    const char *text = is_wanted ? found.text : graph->checksum.text;
    if (text[0])
        t->record->input_sha256 = kt_record_keep(t->ctx, t->record, kt_span_of(text));
    return !text[0] || t->record->input_sha256;
}

bool kt_trace_graph(kt_context *ctx, const kt_tracing *tracing, kt_result *result) {
    kt_record *record = &result->record;
    tracer t = {.ctx = ctx,
                .tracing = tracing,
                .options = &record->options,
                .operators = kt_operators_named(record->options.operators),
                .result = result,
                .record = record};
    double began = kt_now();
    bool ok = trace_beside_checksum(&t, tracing->graph);
    record->seconds.iterate = kt_seconds_since(began);
    if (ok && record->options.null_graphs)
        ok = kt_test_against_chance(ctx, tracing->edges, tracing->start, t.delta, result);
    free(t.delta);
    KT_TRY(ok);
    KT_TRY(kt_record_take_messages(ctx, record));
    record->messages_before_linking =
        (kt_message_counts){.warnings = record->warnings.count, .notes = record->notes.count};
    return true;
}
