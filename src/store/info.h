/* A kt_info from the inside: facts about a graph or a result, as JSON. */
#ifndef KT_STORE_INFO_H
#define KT_STORE_INFO_H

#include <kt/info.h>

#include "graph/facts.h"
#include "store/json.h"

struct kt_info {
    json_t *facts;
    char *text; /* the same, written out */
};

/* In bytes. Each is a bound for a run that takes all its steps, and has no two nodes alike. */
typedef struct {
    size_t columns;                   /* of the trajectories */
    double usual_memory, most_memory; /* with as many axes as most graphs need, and with all */
    double usual_disk, most_disk;
} kt_cost;

/* These give NULL on failure. The second shares the value. */
kt_info *kt_info_of_graph(kt_context *ctx, const kt_graph *graph, const kt_graph_facts *facts,
                          kt_cost cost);
kt_info *kt_info_of_json(kt_context *ctx, json_t *facts);
/* Takes NULL too. */
void kt_info_destroy(kt_info *info);

#endif
