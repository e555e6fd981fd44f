#include "roles/neighborhoods.h"

#include "base/memory.h"

/* Leaves each of `starts` at the end of its node's list. */
static void count_ends(const kt_wiring *wiring, uint64_t *starts) {
    for (size_t node = 0; node < wiring->nodes; node++) {
        starts[node] += wiring->starts[node + 1] - wiring->starts[node];
        for (size_t edge = wiring->starts[node]; edge < wiring->starts[node + 1]; edge++)
            starts[wiring->targets[edge]]++;
    }
    for (size_t node = 1; node <= wiring->nodes; node++)
        starts[node] += starts[node - 1];
}

/* Fills each list from its end, which moves `starts` to its start. */
static void list_ends(const kt_wiring *wiring, kt_neighborhoods *made) {
    for (size_t node = 0; node < wiring->nodes; node++)
        for (size_t edge = wiring->starts[node]; edge < wiring->starts[node + 1]; edge++) {
            uint32_t target = wiring->targets[edge];
            made->neighbors[--made->starts[node]] = target;
            made->neighbors[--made->starts[target]] = (uint32_t)node;
        }
}

/* A loop lists the node itself, and edges both ways list a neighbour twice. */
static bool drop_repeats(kt_context *ctx, kt_neighborhoods *made) {
    uint32_t *listed_by; /* by node: one more than the last node to list it */
    KT_TRY(KT_NEW_ZEROED(ctx, listed_by, made->nodes));
    size_t kept = 0;
    for (uint32_t node = 0; node < made->nodes; node++) {
        size_t first = made->starts[node];
        made->starts[node] = kept;
        listed_by[node] = node + 1;
        for (size_t i = first; i < made->starts[node + 1]; i++) {
            uint32_t other = made->neighbors[i];
            if (listed_by[other] != node + 1)
                made->neighbors[kept++] = other;
            listed_by[other] = node + 1;
        }
    }
    made->starts[made->nodes] = kept;
    free(listed_by);
    return true;
}

bool kt_neighborhoods_create(kt_context *ctx, const kt_wiring *wiring, kt_neighborhoods *made) {
    *made = (kt_neighborhoods){.nodes = wiring->nodes};
    size_t ends = 2 * kt_wiring_edges(wiring);
    size_t bytes = (ends + wiring->nodes) * sizeof(uint32_t) + wiring->nodes * sizeof(uint64_t);
    KT_TRY(kt_require_memory(ctx, (double)bytes, "listing the neighbours"));
    KT_TRY(KT_NEW_ZEROED(ctx, made->starts, wiring->nodes + 1));
    KT_TRY(KT_NEW(ctx, made->neighbors, ends));
    count_ends(wiring, made->starts);
    KT_TRY(kt_proceed(ctx));
    list_ends(wiring, made);
    KT_TRY(kt_proceed(ctx));
    return drop_repeats(ctx, made);
}

void kt_neighborhoods_free(kt_neighborhoods *neighborhoods) {
    free(neighborhoods->starts);
    free(neighborhoods->neighbors);
    *neighborhoods = (kt_neighborhoods){0};
}
