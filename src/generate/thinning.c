#include "generate/thinning.h"

#include "base/hash.h"
#include "base/memory.h"

#include <math.h>

size_t kt_edges_to_drop(const kt_edge_array *array, double share) {
    size_t count = (size_t)llround(share * (double)array->count);
    return kt_min(kt_max(count, share > 0), array->count - 1);
}

kt_graph *kt_thinned_graph(kt_context *ctx, const kt_edge_array *array, size_t count,
                           uint64_t random) {
    bool *dropped;
    if (!KT_NEW_ZEROED(ctx, dropped, array->count))
        return NULL;
    /* Floyd's algorithm for a sample without replacement. */
    for (size_t last = array->count - count; last < array->count; last++) {
        size_t drawn = kt_random_below(&random, last + 1);
        dropped[dropped[drawn] ? last : drawn] = true;
    }
    kt_graph *graph = kt_graph_of_edge_array(ctx, array, dropped);
    free(dropped);
    return graph;
}
