#include "read/formats/collector.h"

#include "base/messages.h"

static bool open_block(kt_collector *collector) {
    kt_reader *reader = collector->reader;
    kt_edge_block *block = kt_edges_add_blocks(reader->ctx, &reader->edges, 1);
    KT_TRY(block);
    reader->edges.weighted = true; /* any edge to come may have a weight */
    KT_TRY(kt_edge_block_alloc(reader->ctx, block, KT_BLOCK_EDGES, true));
    block->count = 0;
    collector->room = KT_BLOCK_EDGES;
    return true;
}

static bool append(kt_collector *collector, uint32_t from, uint32_t to, double weight) {
    if (!collector->room)
        KT_TRY(open_block(collector));
    const kt_edges *edges = &collector->reader->edges;
    kt_edge_block *block = &edges->blocks[edges->block_count - 1];
    block->edges[block->count] = (kt_edge){from, to};
    block->weights[block->count] = weight;
    block->count++;
    collector->room--;
    return true;
}

bool kt_collect_node(kt_collector *collector, uint32_t node) {
    return append(collector, node, KT_NO_NODE, 1);
}

bool kt_collect_edge(kt_collector *collector, kt_edge edge, const double *weight, bool is_arc) {
    double value = weight ? *weight : 1;
    if (weight)
        collector->weights++;
    if (is_arc) {
        collector->arcs++;
        return append(collector, edge.from, edge.to, value);
    }
    collector->undirected++;
    /* These formats list an edge once, so a-b and b-a are parallel edges. Turned the same way, they
     * are summed. */
    uint32_t low = edge.from < edge.to ? edge.from : edge.to;
    uint32_t high = edge.from < edge.to ? edge.to : edge.from;
    KT_TRY(append(collector, low, high, value));
    if (collector->reader->options->directed == KT_YES && low != high)
        KT_TRY(append(collector, high, low, value));
    return true;
}

void kt_settle_weights(const kt_collector *collector) {
    if (!collector->weights)
        kt_edges_drop_weights(&collector->reader->edges);
}

bool kt_settle_direction(const kt_collector *collector) {
    kt_reader *reader = collector->reader;
    kt_choice directed = reader->options->directed;
    if (collector->arcs && collector->undirected && directed == KT_AUTO)
        return kt_fail_at(reader, 0,
                          "the file mixes directed and undirected edges, %zu and %zu; pass "
                          "`--directed` to read each undirected one as two arcs, or `--undirected`",
                          collector->arcs, collector->undirected);
    if (!collector->arcs && collector->undirected && directed == KT_YES)
        return kt_fail_at(reader, 0,
                          "the file declares an undirected graph, so its edges have no "
                          "direction for `--directed` to keep; declare it directed");
    kt_reader_set_direction(reader, collector->arcs ? KT_DIRECTED : KT_UNDIRECTED);
    return true;
}

void kt_warn_of_missing_weights(const kt_collector *collector, const char *attribute) {
    size_t edges = collector->arcs + collector->undirected;
    if (collector->weights && collector->weights < edges)
        kt_warn(
            collector->reader->ctx,
            "%zu of the %zu edges have no '%s', and weigh 1; `--weight none` ignores all weights",
            edges - collector->weights, edges, attribute);
}
