/* The δ that another graph gives when it is iterated just as a result's graph was. */
#ifndef KT_KRYLOV_REPLAY_H
#define KT_KRYLOV_REPLAY_H

#include "generate/edge_array.h"
#include "store/record.h"

/* Takes as many steps as each of the record's parts took, and keeps no trajectories. `start`, which
 * may be NULL, and `delta` are by node. Not in a team. */
bool kt_replay_delta(kt_context *ctx, const kt_edge_array *edges, const kt_record *record,
                     const double *start, double *delta);

/* About the most bytes that it needs. */
double kt_replay_memory(const kt_edge_array *edges);

#endif
