#include "roles/surroundings.h"

#include "base/memory.h"
#include "roles/cores.h"

enum {
    NODES_A_HUB = 100,
    HUB_OVER_MEAN = 3,
    NODES_A_TASK = 1024
};

static bool find_hub_degree(kt_context *ctx, const kt_neighborhoods *all, kt_surroundings *made) {
    uint32_t *of_degree; /* how many nodes have each count of neighbours */
    KT_TRY(KT_NEW_ZEROED(ctx, of_degree, all->nodes));
    size_t highest = 0;
    for (size_t node = 0; node < all->nodes; node++) {
        of_degree[kt_neighbor_count(all, node)]++;
        highest = kt_max(highest, kt_neighbor_count(all, node));
    }
    size_t joined = all->nodes - of_degree[0];
    size_t degree = highest;
    for (size_t taken = of_degree[highest]; taken * NODES_A_HUB < joined;)
        taken += of_degree[--degree];
    free(of_degree);

    size_t over_mean = joined ? kt_ceil_div(HUB_OVER_MEAN * all->starts[all->nodes], joined) : 1;
    made->hub_degree = (uint32_t)kt_min(kt_max(degree, over_mean), UINT32_MAX);
    made->has_hubs = highest >= made->hub_degree;
    return true;
}

static kt_vicinity vicinity_of(const kt_neighborhoods *all, size_t node, uint32_t hub_degree) {
    kt_vicinity vicinity = {.neighbors = kt_neighbor_count(all, node)};
    size_t sum = 0;
    for (size_t i = all->starts[node]; i < all->starts[node + 1]; i++) {
        uint32_t degree = kt_neighbor_count(all, all->neighbors[i]);
        vicinity.hubs += degree >= hub_degree;
        vicinity.leaves += degree == 1;
        sum += degree;
    }
    if (vicinity.neighbors)
        vicinity.mean_degree = (float)((double)sum / vicinity.neighbors);
    return vicinity;
}

/* The first round of peeling takes the nodes without neighbours, if there are any. They get layer
 * 0, so that layer 1 is always the rim. */
static void set_loners_apart(size_t nodes, kt_surroundings *made) {
    bool has_loners = false;
    for (size_t node = 0; node < nodes; node++)
        has_loners |= made->cores[node] == 0;
    for (size_t node = 0; has_loners && node < nodes; node++)
        made->layers[node]--;
}

static void find_extremes(size_t nodes, kt_surroundings *made) {
    for (size_t node = 0; node < nodes; node++) {
        uint32_t core = made->cores[node];
        if (core > 0 && (made->outer_core == 0 || core < made->outer_core))
            made->outer_core = core;
        made->inner_core = (uint32_t)kt_max(made->inner_core, core);
        made->last_layer = (uint32_t)kt_max(made->last_layer, made->layers[node]);
    }
}

static bool survey(kt_context *ctx, const kt_neighborhoods *all, kt_surroundings *made) {
    size_t node_bytes = sizeof(kt_vicinity) + 4 * sizeof(uint32_t); /* with those of peeling */
    KT_TRY(kt_require_memory(ctx, (double)(all->nodes * node_bytes), "describing the roles"));
    KT_TRY(KT_NEW(ctx, made->vicinities, all->nodes));
    KT_TRY(KT_NEW(ctx, made->cores, all->nodes));
    KT_TRY(KT_NEW(ctx, made->layers, all->nodes));
    KT_TRY(find_hub_degree(ctx, all, made));
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, NODES_A_TASK)
    for (size_t node = 0; node < all->nodes; node++)
        made->vicinities[node] = vicinity_of(all, node, made->hub_degree);
    KT_TRY(kt_find_cores(ctx, all, made->cores, made->layers));
    set_loners_apart(all->nodes, made);
    find_extremes(all->nodes, made);
    return true;
}

bool kt_surroundings_create(kt_context *ctx, const kt_wiring *wiring, kt_surroundings *made) {
    *made = (kt_surroundings){0};
    kt_neighborhoods all;
    bool ok = kt_neighborhoods_create(ctx, wiring, &all);
    if (ok)
        ok = survey(ctx, &all, made);
    kt_neighborhoods_free(&all);
    return ok;
}

void kt_surroundings_free(kt_surroundings *surroundings) {
    free(surroundings->vicinities);
    free(surroundings->cores);
    free(surroundings->layers);
    *surroundings = (kt_surroundings){0};
}
