/* Whether a list of edges is the same when reversed, found in one pass and with no memory. */
#ifndef KT_GRAPH_BALANCE_H
#define KT_GRAPH_BALANCE_H

#include "base/hash.h"
#include "graph/edges.h"

/* An edge and its reverse cancel. So the wrapping sum over all edges, in any order, is 0 if they
 * are symmetric, and almost surely is not otherwise. */
static inline uint64_t kt_asymmetry_of(uint64_t from, uint64_t to) {
    return kt_mix(from << 32 | to) - kt_mix(to << 32 | from);
}

typedef struct {
    bool mutual;    /* every edge is listed from both its ends */
    bool symmetric; /* and with the same weight */
} kt_edge_balance;

/* Edges that only declare a node are passed over. */
kt_edge_balance kt_edges_balance(const kt_context *ctx, const kt_edges *edges);

#endif
