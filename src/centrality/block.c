#include "centrality/block.h"

#include "base/memory.h"
#include "graph/transpose.h"

bool kt_condense(kt_context *ctx, const kt_graph *graph, kt_condensation *condensation) {
    *condensation = (kt_condensation){.ctx = ctx, .graph = graph};
    kt_components *components = &condensation->components;
    if (graph->directed)
        KT_TRY(kt_strong_components(ctx, graph, components));
    else
        KT_TRY(kt_weak_components(ctx, graph, components));
    KT_TRY(kt_groups_create(ctx, components->of_row, graph->nodes, components->count,
                            &condensation->members));
    KT_TRY(KT_NEW(ctx, condensation->position_of, graph->nodes));
    for (uint32_t position = 0; position < graph->nodes; position++)
        condensation->position_of[condensation->members.members[position]] = position;
    return true;
}

void kt_condensation_free(kt_condensation *condensation) {
    free(condensation->components.of_row);
    kt_groups_free(&condensation->members);
    free(condensation->position_of);
}

static bool require_room_for_rows(const kt_block *block, size_t entries, bool weighted) {
    size_t words = block->size + (weighted ? 2 : 1) * entries;
    return kt_require_memory_often(block->ctx, (double)words * sizeof(uint64_t), "the centrality");
}

static bool allocate_rows(const kt_block *block, size_t entries, bool weighted, kt_rows *rows) {
    kt_context *ctx = block->ctx;
    KT_TRY(require_room_for_rows(block, entries, weighted));
    rows->count = block->size;
    KT_TRY(KT_NEW_ZEROED(ctx, rows->starts, block->size + 1));
    KT_TRY(KT_NEW(ctx, rows->columns, entries));
    return !weighted || KT_NEW(ctx, rows->weights, entries);
}

static bool transpose(kt_block *block) {
    const kt_rows *rows = &block->rows;
    KT_TRY(require_room_for_rows(block, rows->starts[block->size], rows->weights));
    return kt_rows_transpose(block->ctx, rows, &block->transposed);
}

static bool complete(kt_block *block) {
    const kt_rows *rows = &block->rows;
    for (size_t i = 0; rows->weights && i < rows->starts[block->size]; i++)
        if (rows->weights[i] < 0)
            block->negative = true;
    if (!block->symmetric)
        return transpose(block);
    block->transposed = block->rows;
    return true;
}

static kt_block empty_block(kt_context *ctx, const kt_graph *graph, size_t size) {
    return (kt_block){.ctx = ctx, .size = size, .symmetric = !graph->directed};
}

bool kt_block_of_graph(kt_context *ctx, const kt_graph *graph, kt_block *block) {
    *block = empty_block(ctx, graph, graph->nodes);
    block->rows = graph->rows;
    return complete(block);
}

static bool copy_rows(const kt_condensation *condensation, size_t first, kt_block *block) {
    const kt_rows *from = &condensation->graph->rows;
    const uint32_t *members = condensation->members.members + first;
    size_t most_entries = 0;
    for (size_t row = 0; row < block->size; row++)
        most_entries += from->starts[members[row] + 1] - from->starts[members[row]];
    kt_rows *to = &block->rows;
    KT_TRY(allocate_rows(block, most_entries, from->weights, to));

    size_t entries = 0;
    for (size_t row = 0; row < block->size; row++) {
        KT_TRY(kt_proceed(block->ctx));
        for (size_t i = from->starts[members[row]]; i < from->starts[members[row] + 1]; i++) {
            size_t column = condensation->position_of[from->columns[i]] - first;
            if (column >= block->size) /* also for one before the first, which wraps round */
                continue;
            if (from->weights)
                to->weights[entries] = from->weights[i];
            to->columns[entries++] = column;
        }
        to->starts[row + 1] = entries;
    }
    return true;
}

static bool extract(const kt_condensation *condensation, size_t component, kt_block *block) {
    if (condensation->components.count == 1)
        return kt_block_of_graph(condensation->ctx, condensation->graph, block);
    const kt_groups *members = &condensation->members;
    *block = empty_block(condensation->ctx, condensation->graph, kt_group_size(members, component));
    block->owns_rows = true;
    KT_TRY(copy_rows(condensation, members->starts[component], block));
    return complete(block);
}

bool kt_block_of_component(const kt_condensation *condensation, size_t component, kt_block *block) {
    bool ok = extract(condensation, component, block);
    block->careful = condensation->careful;
    return ok;
}

void kt_block_free(kt_block *block) {
    if (block->owns_rows)
        kt_rows_free(&block->rows);
    if (!block->symmetric)
        kt_rows_free(&block->transposed);
}
