/* The matrix by which a change spreads: W = damping × Mᵀ, with M as in kt/screen.h. W[i][j] is the
 * share of a rise in i that reaches j in one step. It has the graph's entries, with other weights.
 */
#ifndef KT_SCREEN_SPREAD_H
#define KT_SCREEN_SPREAD_H

#include <kt/screen.h>

#include "graph/graph.h"

typedef struct {
    const kt_graph *graph; /* whose edges lead the way that the change goes */
    kt_graph *reversed;    /* that graph, if it had to be made */
    kt_rows rows;          /* of W; only the weights are its own */
    size_t steps;
    bool is_signed; /* whether any weight is negative */
} kt_spread;

/* It borrows the graph. Not in a team. Free it even on failure. */
bool kt_spread_create(kt_context *ctx, const kt_graph *graph, const kt_screen_options *options,
                      kt_spread *spread);
void kt_spread_free(kt_spread *spread);

#endif
