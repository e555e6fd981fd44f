/* The transpose of a square matrix, with the same numbering. kt_graph_reverse numbers its rows
 * anew. */
#ifndef KT_GRAPH_TRANSPOSE_H
#define KT_GRAPH_TRANSPOSE_H

#include "graph/rows.h"

/* `rows` must be all of the matrix. The caller sees to the memory limit, and frees the transpose
 * even on failure. */
bool kt_rows_transpose(kt_context *ctx, const kt_rows *rows, kt_rows *transposed);

#endif
