/* Where the nodes of one connected component go, by igraph's force-directed layouts:
 *
 * Fruchterman and Reingold, "Graph drawing by force-directed placement", 1991.
 * Kamada and Kawai, "An algorithm for drawing general undirected graphs", 1989. */
#ifndef KT_REPORT_DRAW_LAYOUT_H
#define KT_REPORT_DRAW_LAYOUT_H

#include "graph/edges.h"
#include "report/draw/svg.h"

/* NULL if this build can make layouts; otherwise a clause that can follow "as". */
const char *kt_why_no_layouts(void);

/* Fills in a position for each node, in arbitrary units. The edges have no direction. */
bool kt_layout_component(kt_context *ctx, size_t nodes, const kt_edge *edges, size_t edge_count,
                         uint64_t seed, kt_position *positions);

#endif
