#include "graph/gather.h"

#include "base/memory.h"
#include "base/team.h"

static bool make_room(kt_context *ctx, const kt_graph *graph, kt_rows *whole) {
    size_t entries = graph->tally.entries;
    size_t words = graph->nodes + (graph->weighted ? 2 : 1) * entries;
    KT_TRY(kt_require_memory(ctx, (double)words * sizeof(uint64_t), "the whole matrix on rank 0"));
    whole->count = graph->nodes;
    KT_TRY(KT_NEW(ctx, whole->starts, graph->nodes + 1));
    KT_TRY(KT_NEW(ctx, whole->columns, entries));
    return !graph->weighted || KT_NEW(ctx, whole->weights, entries);
}

/* Each rank's row starts count from its own first entry. */
static void join_starts(const kt_context *ctx, const kt_graph *graph, uint64_t *starts) {
    starts[0] = 0;
    for (size_t rank = 0; rank < kt_ranks(ctx); rank++) {
        uint64_t before = starts[graph->bounds[rank]];
        for (size_t row = graph->bounds[rank]; row < graph->bounds[rank + 1]; row++)
            starts[row + 1] += before;
    }
}

bool kt_gather_rows(kt_context *ctx, const kt_graph *graph, kt_rows *whole) {
    *whole = (kt_rows){0};
    const kt_rows *own = &graph->rows;
    size_t entries = own->starts[own->count];
    if (kt_leads(ctx))
        KT_TRY(make_room(ctx, graph, whole));
    uint64_t *ends = whole->starts ? whole->starts + 1 : NULL;
    KT_TRY(ctx->team->gather(ctx, own->starts + 1, own->count * sizeof *ends, ends));
    KT_TRY(ctx->team->gather(ctx, own->columns, entries * sizeof *own->columns, whole->columns));
    if (graph->weighted)
        KT_TRY(
            ctx->team->gather(ctx, own->weights, entries * sizeof *own->weights, whole->weights));
    if (whole->starts)
        join_starts(ctx, graph, whole->starts);
    return true;
}
