/* A knockout: the graph without the edges into and out of some nodes. Every node stays, so that a
 * result can be compared node by node with that of the whole graph. */
#ifndef KT_GRAPH_KNOCKOUT_H
#define KT_GRAPH_KNOCKOUT_H

#include "graph/graph.h"

/* `names` is a list as kt_names_locate_list takes it. The new graph shares nothing with the old. It
 * fails for an unknown name, and if no edge would be left. */
bool kt_graph_knock_out(kt_context *ctx, kt_graph *graph, const char *const *names, size_t count,
                        kt_graph **knocked_out);

#endif
