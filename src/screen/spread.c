#include "screen/spread.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "graph/strengths.h"

/* Dividing first keeps every weight in range, and gives a node's only source exactly the damping.
 */
static bool weigh_entries(kt_context *ctx, double damping, kt_spread *spread) {
    const kt_graph *graph = spread->graph;
    const kt_rows *rows = &graph->rows;
    size_t entries = rows->starts[rows->count];
    KT_TRY(
        kt_require_memory(ctx, (double)((entries + graph->nodes) * sizeof(double)), "the screen"));
    spread->rows = *rows;
    KT_TRY(KT_NEW(ctx, spread->rows.weights, entries));
    double *weights = spread->rows.weights, *strengths;
    KT_TRY(KT_NEW_ZEROED(ctx, strengths, graph->nodes));
    kt_in_strengths(ctx, graph, strengths);
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, entries))
    for (size_t i = 0; i < entries; i++) {
        double strength = strengths[rows->columns[i]];
        weights[i] = strength > 0 ? damping * (kt_weight_at(rows, i) / strength) : 0;
    }
    free(strengths);
    return true;
}

bool kt_spread_create(kt_context *ctx, const kt_graph *graph, const kt_screen_options *options,
                      kt_spread *spread) {
    assert(!ctx->team && graph->rows.count == graph->nodes);
    *spread = (kt_spread){
        .graph = graph, .steps = options->steps, .is_signed = graph->tally.negative > 0};
    if (options->upstream && graph->directed) {
        KT_TRY(kt_graph_reverse(ctx, graph, &spread->reversed));
        spread->graph = spread->reversed;
    }
    return weigh_entries(ctx, options->damping, spread);
}

void kt_spread_free(kt_spread *spread) {
    kt_graph_destroy(spread->reversed);
    free(spread->rows.weights);
    *spread = (kt_spread){0};
}
