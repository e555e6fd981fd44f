/* Eigenvector centrality: the leading eigenvector of the adjacency matrix, with the checks that say
 * whether a graph has one, and whether it is unique. docs/method.md has the rules. The steps:
 *
 *     block.c         splits the graph into strongly connected components
 *     spectrum.c      finds which of them have the leading eigenvalue
 *     component.c     solves one, by elimination (perron.c) or by iteration (iterative.c)
 *     eigenvector.c   spreads their vectors over the rest of the graph */
#ifndef KT_CENTRALITY_CENTRALITY_H
#define KT_CENTRALITY_CENTRALITY_H

#include "centrality/eigenpair.h"
#include "graph/graph.h"

/* Makes `*centrality`, by node and of unit length, for the caller to free, even on failure. It
 * warns if the centrality is not unique, is uncertain, or ranks only a part of the graph. If there
 * is none, it warns with the cause and succeeds, with NaN for every node.
 *
 * In a team all ranks must call it, but only the leader gets an answer. */
bool kt_centrality(kt_context *ctx, const kt_graph *graph, double **centrality,
                   kt_eigenvalue *leading);

/* The eigenvalue alone, in less time and with no warnings. Not in a team. */
bool kt_leading_eigenvalue(kt_context *ctx, const kt_graph *graph, kt_eigenvalue *leading);

/* Why an eigenvalue is of no use, as a clause; NULL if it is established. */
const char *kt_why_no_eigenvalue(const kt_graph *graph, kt_eigenvalue leading);

#endif
