/* Random graphs with the degrees of a given one, by double edge swaps: a → b and c → d become a → d
 * and c → b, unless that would make a loop or repeat an edge.
 *
 * A swap that is refused counts as a step too. So the chain is symmetric, and in the long run all
 * graphs that it can reach are equally likely. See Fosdick, Larremore, Nishimura and Ugander,
 * "Configuring random graph models with fixed degree sequences" (2018).
 *
 * An edge keeps its place in the array, and so its weight. A directed edge also keeps its source.
 * Loops stay as they are, and a graph with two sides keeps them. */
#ifndef KT_GENERATE_REWIRING_H
#define KT_GENERATE_REWIRING_H

#include "generate/edge_array.h"

/* Writes the array's edges, rewired, to `rewired`, and sets `*swaps` to the number made. `random`
 * is a stream of base/hash.h. It works on the calling thread, which may be one of many. */
bool kt_rewire(kt_context *ctx, const kt_edge_array *array, uint64_t random, kt_edge *rewired,
               size_t *swaps);

/* The bytes that a call needs, with `rewired`. */
double kt_rewiring_memory(const kt_edge_array *array);

#endif
