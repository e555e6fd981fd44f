/* Takes the place of all that needs igraph, in a build with IGRAPH=0. */
#include "baseline/baseline.h"
#include "read/formats.h"
#include "report/network.h"

bool kt_read_with_igraph(kt_reader *reader, const char *format) {
    return kt_fail_at(reader, 0, "reading %s needs igraph, and this kt was built with IGRAPH=0",
                      format);
}

bool kt_louvain(kt_context *ctx, const kt_graph *graph, uint64_t seed, uint32_t *labels,
                bool *available) {
    (void)ctx, (void)graph, (void)seed, (void)labels;
    *available = false;
    return true;
}

const bool KT_HAS_LAYOUTS = false;

bool kt_layout_network(kt_context *ctx, const kt_graph *graph, uint64_t seed, double *positions) {
    (void)seed, (void)positions;
    return kt_fail(ctx, KT_ERROR_LIBRARY, "%s", kt_why_not_drawable(graph));
}
