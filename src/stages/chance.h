/* The stage that tests each node's δ against random graphs with the same degrees.
 *
 * The random graphs come from a Markov chain, and nobody knows how long that must run to forget its
 * start. So they are drawn as by Besag and Clifford, "Generalized Monte Carlo significance tests"
 * (1989): the graph is rewired once into a *midpoint*, and each of them is the midpoint rewired
 * again. The chain is reversible, so a graph that is itself random is then one of N + 1 alike,
 * however slowly it mixes. */
#ifndef KT_STAGES_CHANCE_H
#define KT_STAGES_CHANCE_H

#include "generate/edge_array.h"
#include "store/result.h"

/* For a result whose parts are traced. It adds three columns. `start` and `delta` are by node; the
 * first may be NULL. All ranks of a team must call it, and the leader does the work. */
bool kt_test_against_chance(kt_context *ctx, const kt_edge_array *edges, const double *start,
                            const double *delta, kt_result *result);

#endif
