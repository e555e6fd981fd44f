#include "graph/from_arrays.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "names/names.h"

#include <math.h>

static bool check_description(kt_context *ctx, const kt_graph_arrays *arrays) {
    if (arrays->nodes < 1 || arrays->nodes > KT_MOST_NODES)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "the nodes must number from 1 to %u", KT_MOST_NODES);
    if (arrays->index_type != KT_INT32 && arrays->index_type != KT_INT64)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "set index_type to KT_INT32 or KT_INT64");
    if (arrays->index_base > 1)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "index_base must be 0 or 1");
    if (arrays->directed != KT_YES && arrays->directed != KT_NO)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "set directed to KT_YES or KT_NO");
    if (arrays->rows && arrays->row_starts)
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "give row_starts or rows, not both");
    if (arrays->entries && (!arrays->columns || (!arrays->rows && !arrays->row_starts)))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "give columns, and either row_starts or rows");
    return true;
}

/* As the caller wrote it. */
static int64_t value_at(const kt_graph_arrays *arrays, const void *array, size_t i) {
    if (arrays->index_type == KT_INT32)
        return ((const int32_t *)array)[i];
    return ((const int64_t *)array)[i];
}

/* Counted from 0. A value below the base wraps round to one above every limit. */
static uint64_t index_at(const kt_graph_arrays *arrays, const void *array, size_t i) {
    return (uint64_t)value_at(arrays, array, i) - arrays->index_base;
}

static bool check_row_starts(kt_context *ctx, const kt_graph_arrays *arrays) {
    const void *starts = arrays->row_starts;
    if (index_at(arrays, starts, 0) != 0)
        return kt_fail(ctx, KT_ERROR_INPUT,
                       "row_starts[0] is %lld, but must equal index_base, which is %u",
                       (long long)value_at(arrays, starts, 0), arrays->index_base);
    for (size_t row = 1; row <= arrays->nodes; row++)
        if (value_at(arrays, starts, row) < value_at(arrays, starts, row - 1))
            return kt_fail(ctx, KT_ERROR_INPUT,
                           "row_starts[%zu] is %lld, which is less than the one before it", row,
                           (long long)value_at(arrays, starts, row));
    uint64_t total = index_at(arrays, starts, arrays->nodes);
    if (total != arrays->entries)
        return kt_fail(ctx, KT_ERROR_INPUT, "row_starts covers %zu entries, but there are %zu",
                       (size_t)total, (size_t)arrays->entries);
    return true;
}

/* The first fault is the one reported, whatever the threads. */
static bool check_nodes(kt_context *ctx, const kt_graph_arrays *arrays, const void *array,
                        const char *name) {
    size_t fault = SIZE_MAX;
#pragma omp parallel for num_threads(ctx->threads) schedule(static) reduction(min : fault)
    for (size_t i = 0; i < arrays->entries; i++)
        if (index_at(arrays, array, i) >= arrays->nodes)
            fault = kt_min(fault, i);
    if (fault == SIZE_MAX)
        return true;
    return kt_fail(ctx, KT_ERROR_INPUT,
                   "%s[%zu] is %lld, but the nodes are numbered from %u to %zu", name, fault,
                   (long long)value_at(arrays, array, fault), arrays->index_base,
                   (size_t)arrays->nodes - 1 + arrays->index_base);
}

static bool check_weights(kt_context *ctx, const kt_graph_arrays *arrays) {
    size_t fault = SIZE_MAX;
#pragma omp parallel for num_threads(ctx->threads) schedule(static) reduction(min : fault)
    for (size_t i = 0; i < arrays->entries; i++)
        if (!isfinite(arrays->weights[i]))
            fault = kt_min(fault, i);
    if (fault == SIZE_MAX)
        return true;
    return kt_fail(ctx, KT_ERROR_INPUT, "weights[%zu] is NaN or infinite", fault);
}

static void copy_entry(const kt_graph_arrays *arrays, kt_edge_block *blocks, size_t i,
                       uint64_t row) {
    kt_edge edge = {(uint32_t)row, (uint32_t)index_at(arrays, arrays->columns, i)};
    kt_edges_set(blocks, i, edge, arrays->weights ? arrays->weights[i] : 1);
}

static void copy_rows(const kt_context *ctx, const kt_graph_arrays *arrays, kt_edge_block *blocks) {
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, arrays->nodes))
    for (size_t row = 0; row < arrays->nodes; row++) {
        size_t end = index_at(arrays, arrays->row_starts, row + 1);
        for (size_t i = index_at(arrays, arrays->row_starts, row); i < end; i++)
            copy_entry(arrays, blocks, i, row);
    }
}

static void copy_coordinates(const kt_context *ctx, const kt_graph_arrays *arrays,
                             kt_edge_block *blocks) {
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t i = 0; i < arrays->entries; i++)
        copy_entry(arrays, blocks, i, index_at(arrays, arrays->rows, i));
}

static bool check_sides(kt_context *ctx, const kt_graph_arrays *arrays, const kt_edges *edges) {
    const int32_t *sides = arrays->sides;
    for (size_t node = 0; node < arrays->nodes; node++)
        if (sides[node] != 0 && sides[node] != 1)
            return kt_fail(ctx, KT_ERROR_INPUT, "sides[%zu] is %d, but must be 0 or 1", node,
                           sides[node]);
    for (size_t i = 0; i < arrays->entries; i++) {
        kt_edge edge = edges->blocks[i / KT_BLOCK_EDGES].edges[i % KT_BLOCK_EDGES];
        if (sides[edge.from] == sides[edge.to])
            return kt_fail(ctx, KT_ERROR_INPUT, "columns[%zu] joins two nodes of one side", i);
    }
    return true;
}

bool kt_edges_from_arrays(kt_context *ctx, const kt_graph_arrays *arrays, kt_edges *edges) {
    *edges = (kt_edges){.nodes = arrays->nodes,
                        .symmetry = arrays->directed == KT_YES ? KT_DIRECTED : KT_UNDIRECTED,
                        .weighted = arrays->weights != NULL};
    KT_TRY(check_description(ctx, arrays));
    if (arrays->row_starts)
        KT_TRY(check_row_starts(ctx, arrays));
    else
        KT_TRY(check_nodes(ctx, arrays, arrays->rows, "rows"));
    KT_TRY(check_nodes(ctx, arrays, arrays->columns, "columns"));
    if (arrays->weights)
        KT_TRY(check_weights(ctx, arrays));

    size_t bytes_an_entry = sizeof(kt_edge) + (edges->weighted ? sizeof(double) : 0);
    KT_TRY(kt_require_memory(ctx, (double)arrays->entries * (double)bytes_an_entry,
                             "copying the arrays"));
    kt_edge_block *blocks = kt_edges_add_room(ctx, edges, arrays->entries);
    KT_TRY(blocks);
    if (arrays->row_starts)
        copy_rows(ctx, arrays, blocks);
    else
        copy_coordinates(ctx, arrays, blocks);
    return !arrays->sides || check_sides(ctx, arrays, edges);
}
