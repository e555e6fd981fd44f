/* A graph's wiring in a result's store, as the arrays "edge_counts" and "edge_targets". */
#ifndef KT_STORE_STORED_WIRING_H
#define KT_STORE_STORED_WIRING_H

#include "graph/wiring.h"
#include "store/result.h"

/* Also notes it in the record. It never holds the whole list. All ranks of a team must call it. */
bool kt_wiring_save(kt_context *ctx, const kt_graph *graph, kt_result *result);
/* Only if the record knows its `edges`. Free the wiring even on failure. */
bool kt_wiring_load(kt_context *ctx, const kt_result *result, kt_wiring *wiring);

#endif
