#ifndef KT_GRAPH_TRIANGLES_H
#define KT_GRAPH_TRIANGLES_H

#include "graph/rows.h"

/* Each entry's weight times one more than the number of other nodes that both its ends point to.
 * The caller frees them. */
double *kt_triangle_weights(kt_context *ctx, const kt_rows *rows);

#endif
