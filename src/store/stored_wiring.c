#include "store/stored_wiring.h"

#include "base/memory.h"
#include "base/team.h"
#include "store/result_arrays.h"

enum {
    CHUNKS_A_ROUND = 32 /* of a megabyte each; the same on every rank, whatever its threads */
};

typedef struct {
    kt_context *ctx;
    const kt_graph *graph;
    kt_wiring wiring; /* without its targets */
    uint32_t *counts, *node_of;
    kt_array array;
    kt_chunks chunks;
    uint32_t *targets; /* of one round */
} saver;

static bool save_round(saver *s, size_t first_chunk, size_t chunks) {
    kt_context *ctx = s->ctx;
    size_t chunk_rows = s->array.chunk_rows;
    if (ctx->team) /* each rank leaves 0 for the edges of the others, so that a sum joins them */
        memset(s->targets, 0, chunks * chunk_rows * sizeof *s->targets);
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (chunks > 1)
    for (size_t i = 0; i < chunks; i++) {
        size_t first = (first_chunk + i) * chunk_rows;
        kt_slice edges = {.first = first,
                          .end = first + kt_rows_in_chunk(&s->array, first_chunk + i)};
        kt_list_targets(s->graph, s->wiring.starts, s->node_of, edges, s->targets + i * chunk_rows);
    }
    KT_TRY(kt_combine(ctx, s->targets, chunks * chunk_rows, KT_SUM_32));
    if (!kt_leads(ctx))
        return true;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) if (chunks > 1)
    for (size_t i = 0; i < chunks; i++) {
        kt_chunk_pad(&s->array, first_chunk + i, s->targets + i * chunk_rows);
        kt_chunk_write(&s->chunks, first_chunk + i, 0, s->targets + i * chunk_rows);
    }
    return kt_proceed(ctx);
}

static bool begin_arrays(saver *s, const kt_result *result) {
    kt_array counts = kt_result_edge_count_array(result);
    KT_TRY(kt_array_save(s->ctx, &counts, s->counts));
    KT_TRY(kt_array_make_room(s->ctx, &s->array));
    KT_TRY(kt_array_describe(s->ctx, &s->array));
    return kt_chunks_open(s->ctx, &s->array, &s->chunks);
}

static bool save(saver *s, kt_result *result) {
    kt_context *ctx = s->ctx;
    s->counts = kt_count_listed_edges(ctx, s->graph);
    KT_TRY(s->counts);
    KT_TRY(kt_wiring_set_counts(ctx, &s->wiring, s->counts));
    size_t edges = kt_wiring_edges(&s->wiring);
    result->record.edges = (kt_optional_count){.known = true, .count = edges};
    if (result->in_memory)
        KT_TRY(kt_require_memory_often(ctx, (double)(edges * sizeof *s->targets),
                                       "keeping the edges"));
    s->array = kt_result_edge_target_array(result);
    if (kt_leads(ctx))
        KT_TRY(begin_arrays(s, result));

    s->node_of = kt_graph_nodes_by_row(ctx, s->graph);
    KT_TRY(s->node_of);
    size_t chunks = s->array.chunks;
    KT_TRY(KT_NEW(ctx, s->targets, kt_min(chunks, CHUNKS_A_ROUND) * s->array.chunk_rows));
    for (size_t first = 0; first < chunks; first += CHUNKS_A_ROUND)
        KT_TRY(save_round(s, first, kt_min(chunks - first, CHUNKS_A_ROUND)));
    return true;
}

bool kt_wiring_save(kt_context *ctx, const kt_graph *graph, kt_result *result) {
    saver s = {.ctx = ctx, .graph = graph, .wiring = {.nodes = graph->nodes}};
    bool ok = save(&s, result);
    kt_chunks_close(&s.chunks);
    kt_wiring_free(&s.wiring);
    free(s.counts);
    free(s.node_of);
    free(s.targets);
    return ok;
}

static bool fits(const kt_wiring *wiring, const kt_record *record) {
    KT_TRY(kt_wiring_edges(wiring) == record->edges.count);
    for (size_t edge = 0; edge < record->edges.count; edge++)
        KT_TRY(wiring->targets[edge] < record->nodes);
    return true;
}

bool kt_wiring_load(kt_context *ctx, const kt_result *result, kt_wiring *wiring) {
    const kt_record *record = &result->record;
    assert(record->edges.known);
    *wiring = (kt_wiring){.nodes = record->nodes, .directed = record->directed};
    kt_array count_array = kt_result_edge_count_array(result);
    uint32_t *counts = kt_array_load(ctx, &count_array);
    KT_TRY(counts);
    bool counted = kt_wiring_set_counts(ctx, wiring, counts);
    free(counts);
    KT_TRY(counted);

    kt_array target_array = kt_result_edge_target_array(result);
    wiring->targets = kt_array_load(ctx, &target_array);
    KT_TRY(wiring->targets);
    if (!fits(wiring, record))
        return kt_fail(ctx, KT_ERROR_INPUT, "%s/%s: damaged: it does not fit run.json",
                       target_array.store->path.text, target_array.name);
    return true;
}
