#include "graph/facts.h"

#include "base/memory.h"
#include "graph/components.h"

#include <math.h>

typedef struct {
    kt_context *ctx;
    const kt_graph *graph;
    uint32_t *out, *in; /* degrees, by row */
    uint32_t *counts;   /* of rows, by their degree or their component */
} survey;

static void count_entries(const survey *s, kt_graph_facts *facts) {
    const kt_graph *graph = s->graph;
    const kt_rows *rows = &graph->rows;
    double least = rows->weights ? INFINITY : 1, most = rows->weights ? -INFINITY : 1;
    for (size_t row = 0; row < graph->nodes; row++) {
        s->out[row] = (uint32_t)(rows->starts[row + 1] - rows->starts[row]);
        for (size_t entry = rows->starts[row]; entry < rows->starts[row + 1]; entry++) {
            s->in[rows->columns[entry]]++;
            facts->loops += rows->columns[entry] == row;
            least = rows->weights ? fmin(least, rows->weights[entry]) : least;
            most = rows->weights ? fmax(most, rows->weights[entry]) : most;
        }
    }
    for (size_t row = 0; row < graph->nodes; row++)
        facts->isolated += !s->out[row] && !s->in[row];
    facts->edges =
        graph->directed ? graph->tally.entries : (graph->tally.entries + facts->loops) / 2;
    facts->least_weight = ldexp(least, graph->weight_exponent);
    facts->most_weight = ldexp(most, graph->weight_exponent);
}

/* The values are at most the count of nodes. */
static void count_values(const survey *s, const uint32_t *values) {
    memset(s->counts, 0, (s->graph->nodes + 1) * sizeof *s->counts);
    for (size_t row = 0; row < s->graph->nodes; row++)
        s->counts[values[row]]++;
}

/* Of those that were counted: the one in this place from the lowest. */
static size_t value_of_rank(const survey *s, size_t rank) {
    size_t value = 0;
    for (size_t passed = s->counts[0]; passed <= rank; passed += s->counts[value])
        value++;
    return value;
}

static kt_degree_facts describe_degrees(const survey *s, const uint32_t *degrees) {
    size_t nodes = s->graph->nodes;
    count_values(s, degrees);
    kt_degree_facts facts = {
        .least = value_of_rank(s, 0),
        .most = value_of_rank(s, nodes - 1),
        .median = (double)(value_of_rank(s, (nodes - 1) / 2) + value_of_rank(s, nodes / 2)) / 2,
        .mean = (double)s->graph->tally.entries / (double)nodes,
        .zeros = s->counts[0]};
    while (degrees[s->graph->row_of[facts.hub]] != facts.most)
        facts.hub++;
    return facts;
}

static bool describe_components(const survey *s, bool strong, kt_component_facts *facts) {
    kt_components components;
    bool ok = (strong ? kt_strong_components : kt_weak_components)(s->ctx, s->graph, &components);
    if (ok) {
        count_values(s, components.of_row);
        facts->count = components.count;
        for (size_t i = 0; i < components.count; i++)
            facts->largest = kt_max(facts->largest, s->counts[i]);
    }
    free(components.of_row);
    return ok;
}

static bool find_facts(survey *s, kt_graph_facts *facts) {
    size_t nodes = s->graph->nodes;
    KT_TRY(kt_require_memory(s->ctx, 3 * sizeof(uint32_t) * (double)nodes, "counting the degrees"));
    KT_TRY(KT_NEW(s->ctx, s->out, nodes));
    KT_TRY(KT_NEW_ZEROED(s->ctx, s->in, nodes));
    KT_TRY(KT_NEW(s->ctx, s->counts, nodes + 1));
    count_entries(s, facts);
    facts->out = describe_degrees(s, s->out);
    facts->in = describe_degrees(s, s->in);
    KT_TRY(describe_components(s, false, &facts->weak));
    if (s->graph->directed)
        return describe_components(s, true, &facts->strong);
    facts->strong = facts->weak;
    return true;
}

bool kt_find_facts(kt_context *ctx, const kt_graph *graph, kt_graph_facts *facts) {
    *facts = (kt_graph_facts){0};
    survey s = {.ctx = ctx, .graph = graph};
    bool ok = find_facts(&s, facts);
    free(s.out);
    free(s.in);
    free(s.counts);
    return ok;
}
