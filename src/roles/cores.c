#include "roles/cores.h"

#include "base/memory.h"

typedef struct {
    const kt_neighborhoods *all;
    uint32_t *cores;  /* until a node is queued, how many neighbours it has left */
    uint32_t *layers; /* 0 until it is queued */
    uint32_t *queue;  /* the nodes in the order of peeling */
    size_t queued;
    uint32_t *waiting; /* holds all nodes that are not queued, and some that are */
    size_t waiting_count;
} peeler;

/* Queues the nodes with the fewest neighbours left, and returns that count: the next core. */
static uint32_t begin_core(peeler *p, uint32_t layer) {
    uint32_t core = UINT32_MAX;
    size_t kept = 0;
    for (size_t i = 0; i < p->waiting_count; i++) {
        uint32_t node = p->waiting[i];
        if (p->layers[node])
            continue;
        p->waiting[kept++] = node;
        core = (uint32_t)kt_min(core, p->cores[node]);
    }
    p->waiting_count = kept;
    for (size_t i = 0; i < kept; i++) {
        uint32_t node = p->waiting[i];
        if (p->cores[node] == core) {
            p->layers[node] = layer;
            p->queue[p->queued++] = node;
        }
    }
    return core;
}

/* No count falls below `core`, so that is what each queued node is left with. */
static void remove_node(peeler *p, uint32_t node, uint32_t core) {
    for (size_t i = p->all->starts[node]; i < p->all->starts[node + 1]; i++) {
        uint32_t other = p->all->neighbors[i];
        if (p->cores[other] <= core)
            continue;
        p->cores[other]--;
        if (p->cores[other] == core) {
            p->layers[other] = p->layers[node] + 1;
            p->queue[p->queued++] = other;
        }
    }
}

static bool peel(kt_context *ctx, peeler *p) {
    size_t nodes = p->all->nodes;
    KT_TRY(KT_NEW_ZEROED(ctx, p->queue, nodes));
    KT_TRY(KT_NEW(ctx, p->waiting, nodes));
    for (uint32_t node = 0; node < nodes; node++) {
        p->cores[node] = kt_neighbor_count(p->all, node);
        p->layers[node] = 0;
        p->waiting[p->waiting_count++] = node;
    }
    uint32_t core = 0, layer = 0;
    for (size_t removed = 0; removed < nodes; removed++) {
        KT_TRY(kt_proceed_at(ctx, removed));
        if (removed == p->queued)
            core = begin_core(p, layer + 1);
        uint32_t node = p->queue[removed];
        layer = p->layers[node];
        remove_node(p, node, core);
    }
    return true;
}

bool kt_find_cores(kt_context *ctx, const kt_neighborhoods *all, uint32_t *cores,
                   uint32_t *layers) {
    peeler p = {.all = all};
    p.cores = cores;
    p.layers = layers;
    bool ok = peel(ctx, &p);
    free(p.queue);
    free(p.waiting);
    return ok;
}
