/* The adjacency matrix by strongly connected components. In their order it is block triangular (the
 * Frobenius normal form), so its eigenvalues are those of the blocks on its diagonal. */
#ifndef KT_CENTRALITY_BLOCK_H
#define KT_CENTRALITY_BLOCK_H

#include "base/groups.h"
#include "graph/components.h"

/* A row's "position" is its index in `members.members`, so that a component's rows lie together. */
typedef struct {
    kt_context *ctx;
    const kt_graph *graph;
    kt_components components; /* every edge between two of them runs to the lower */
    kt_groups members;
    uint32_t *position_of; /* by row */
    /* Whether blocks are balanced, and the small entries of their vectors worked out in full. That
     * takes longer, and only a directed graph can need it. See centrality/scaling.h. */
    bool careful;
} kt_condensation;

/* The graph must be whole on this rank. Free the condensation even on failure. */
bool kt_condense(kt_context *ctx, const kt_graph *graph, kt_condensation *condensation);
void kt_condensation_free(kt_condensation *condensation);

/* A square matrix, with rows and columns from 0. */
typedef struct {
    kt_context *ctx;
    size_t size;
    kt_rows rows, transposed;
    bool symmetric;
    bool negative; /* whether any weight is */
    bool careful;  /* as its condensation */
    bool owns_rows;
} kt_block;

/* The edges within one component. Free the block even on failure. */
bool kt_block_of_component(const kt_condensation *condensation, size_t component, kt_block *block);
/* The whole matrix, which it borrows. */
bool kt_block_of_graph(kt_context *ctx, const kt_graph *graph, kt_block *block);
void kt_block_free(kt_block *block);

#endif
