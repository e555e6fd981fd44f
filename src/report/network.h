/* Drawings of small networks. */
#ifndef KT_REPORT_NETWORK_H
#define KT_REPORT_NETWORK_H

#include "graph/graph.h"
#include "report/svg.h"

/* Past these a drawing is a hairball, and a large file. */
enum {
    KT_MOST_DRAWN_NODES = 5000,
    KT_MOST_DRAWN_ENTRIES = 100000
};

/* NULL if the graph can be drawn. */
const char *kt_why_not_drawable(const kt_graph *graph);
extern const bool KT_HAS_LAYOUTS;

/* An x and a y for each node, in any units. */
bool kt_layout_network(kt_context *ctx, const kt_graph *graph, uint64_t seed, double *positions);

typedef struct {
    const kt_graph *graph;
    const double *positions;
    const uint32_t *clusters; /* by node, or NULL */
    const double *sizes;      /* by node, or NULL */
    double left, top, width, height;
} kt_drawing;

bool kt_draw_network(kt_text *svg, const kt_drawing *drawing);

#endif
