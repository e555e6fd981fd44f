/* The four clusterings of kt_compare on one layout. */
#ifndef KT_REPORT_PANELS_H
#define KT_REPORT_PANELS_H

#include <kt/compare.h>

#include "graph/graph.h"

typedef struct {
    const kt_graph *graph;
    uint64_t seed;
    uint32_t *const *labels; /* by method; NULL if it was skipped */
    const double *delta, *centrality;
    const kt_compare_summary *summary;
} kt_panels;

bool kt_check_drawable(kt_context *ctx, const kt_graph *graph);
bool kt_draw_panels(kt_context *ctx, const kt_panels *panels, const char *path);

#endif
