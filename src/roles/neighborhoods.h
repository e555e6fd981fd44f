/* Each node's neighbours: the other nodes that an edge joins it to, in either direction, each once.
 * That is the simple undirected graph under a wiring. */
#ifndef KT_ROLES_NEIGHBORHOODS_H
#define KT_ROLES_NEIGHBORHOODS_H

#include "graph/wiring.h"

/* Node i has the neighbours from starts[i] up to starts[i + 1]. */
typedef struct {
    size_t nodes;
    uint64_t *starts;
    uint32_t *neighbors;
} kt_neighborhoods;

/* Free them even on failure. */
bool kt_neighborhoods_create(kt_context *ctx, const kt_wiring *wiring, kt_neighborhoods *made);
void kt_neighborhoods_free(kt_neighborhoods *neighborhoods);

static inline uint32_t kt_neighbor_count(const kt_neighborhoods *all, size_t node) {
    return (uint32_t)(all->starts[node + 1] - all->starts[node]);
}

#endif
