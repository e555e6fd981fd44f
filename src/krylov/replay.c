#include "krylov/replay.h"

#include "krylov/iterate.h"

typedef struct {
    kt_context *ctx;
    const kt_record *record;
    const double *start;
    kt_graph *graph;
    double *delta;
} replay;

static bool add_part(const replay *r, const kt_part *part) {
    kt_operator op;
    kt_trace trace = {0};
    kt_iteration plan = {.op = &op,
                         .start = r->start,
                         .most_steps = part->iterations,
                         .pad = r->record->options.pad};
    bool ok = kt_operator_create(r->ctx, r->graph, kt_operators_named(part->operator_name), &op);
    if (ok)
        ok = kt_iterate(r->ctx, &plan, &trace);
    for (size_t node = 0; ok && node < r->graph->nodes; node++)
        r->delta[node] += trace.delta[node];
    kt_trace_free(&trace);
    kt_operator_free(&op);
    return ok;
}

static bool reverse_graph(replay *r) {
    kt_graph *forward = r->graph;
    bool ok = kt_graph_reverse(r->ctx, forward, &r->graph);
    kt_graph_destroy(forward);
    return ok;
}

static bool add_parts(replay *r) {
    const kt_record *record = r->record;
    kt_direction direction = KT_OUT;
    for (const kt_part *part = record->parts; part < record->parts + record->part_count; part++) {
        if (part->direction != direction && record->directed)
            KT_TRY(reverse_graph(r));
        direction = part->direction;
        KT_TRY(add_part(r, part));
    }
    return true;
}

bool kt_replay_delta(kt_context *ctx, const kt_edge_array *edges, const kt_record *record,
                     const double *start, double *delta) {
    memset(delta, 0, edges->nodes * sizeof *delta);
    replay r = {.ctx = ctx,
                .record = record,
                .start = start,
                .graph = kt_graph_of_edge_array(ctx, edges, NULL),
                .delta = delta};
    KT_TRY(r.graph);
    bool ok = add_parts(&r);
    kt_graph_destroy(r.graph);
    return ok;
}

/* An edge is two entries, or one in the graph and one in its reverse. Each is listed, stored, and
 * perhaps weighed or copied for the product. */
double kt_replay_memory(const kt_edge_array *edges) {
    const double an_edge = edges->weights ? 80 : 48, a_node = 100;
    return an_edge * (double)edges->count + a_node * (double)edges->nodes;
}
