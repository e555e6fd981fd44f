/* How deep each node lies, by peeling the graph from the outside.
 *
 * The k-core is what stays once all nodes with fewer than k neighbours are removed, again and
 * again. A node's core number is the highest k whose core has it. Its layer is the round of peeling
 * that removes it, as in the onion decomposition of Hébert-Dufresne, Grochow and Allard (2016).
 * Layers also tell apart the nodes of a graph that is all one core, such as a tree. */
#ifndef KT_ROLES_CORES_H
#define KT_ROLES_CORES_H

#include "roles/neighborhoods.h"

/* Fills both arrays, by node. Layers count from 1. */
bool kt_find_cores(kt_context *ctx, const kt_neighborhoods *all, uint32_t *cores, uint32_t *layers);

#endif
