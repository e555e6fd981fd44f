/* Takes the place of layout.c in a build with IGRAPH=0. */
#include "report/draw/layout.h"

const char *kt_why_no_layouts(void) {
    return "this kt was built without igraph, which makes the layout";
}

bool kt_layout_component(kt_context *ctx, size_t nodes, const kt_edge *edges, size_t edge_count,
                         uint64_t seed, kt_position *positions) {
    (void)nodes, (void)edges, (void)edge_count, (void)seed, (void)positions;
    return kt_fail(ctx, KT_ERROR_LIBRARY, "%s", kt_why_no_layouts());
}
