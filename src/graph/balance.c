#include "graph/balance.h"

#include "names/names.h"

/* Odd, so that a product with it is 0 only if the other factor is. */
static uint64_t factor_of(double weight) {
    uint64_t bits;
    memcpy(&bits, &weight, sizeof bits);
    return kt_mix(bits) | 1;
}

kt_edge_balance kt_edges_balance(const kt_context *ctx, const kt_edges *edges) {
    uint64_t of_ends = 0, of_weights = 0;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic) reduction(+ : of_ends, of_weights)
    for (size_t b = 0; b < edges->block_count; b++) {
        const kt_edge_block *block = &edges->blocks[b];
        for (size_t i = 0; i < block->count; i++) {
            kt_edge edge = block->edges[i];
            if (edge.to == KT_NO_NODE)
                continue;
            uint64_t asymmetry = kt_asymmetry_of(edge.from, edge.to);
            of_ends += asymmetry;
            of_weights += block->weights ? asymmetry * factor_of(block->weights[i]) : asymmetry;
        }
    }
    return (kt_edge_balance){.mutual = !of_ends, .symmetric = !of_ends && !of_weights};
}
