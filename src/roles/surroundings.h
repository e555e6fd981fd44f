/* What lies around each node, whatever the directions and weights of the edges.
 *
 * A leaf has one neighbour. A hub is among the hundredth of the nodes that have most, or ties with
 * one of those, and has at least three times the mean; so an even graph, such as a grid, has no
 * hubs. Nodes without neighbours count in neither figure. */
#ifndef KT_ROLES_SURROUNDINGS_H
#define KT_ROLES_SURROUNDINGS_H

#include "graph/wiring.h"

typedef struct {
    uint32_t neighbors;
    uint32_t hubs, leaves; /* among them */
    float mean_degree;     /* the mean of their own counts of neighbours; 0 if there are none */
} kt_vicinity;

typedef struct {
    kt_vicinity *vicinities;  /* by node */
    uint32_t *cores, *layers; /* by node; see roles/cores.h */
    uint32_t hub_degree;      /* the fewest neighbours that make a hub */
    bool has_hubs;
    uint32_t outer_core, inner_core; /* the lowest core number above 0, and the highest */
    uint32_t last_layer;
} kt_surroundings;

/* Free them even on failure. */
bool kt_surroundings_create(kt_context *ctx, const kt_wiring *wiring, kt_surroundings *made);
void kt_surroundings_free(kt_surroundings *surroundings);

#endif
