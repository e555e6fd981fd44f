/* A copy of a graph for igraph's algorithms to work on, with seeded random numbers. */
#ifndef KT_IGRAPH_COPY_H
#define KT_IGRAPH_COPY_H

#include "graph/graph.h"
#include "igraph/session.h"

typedef struct {
    igraph_t graph; /* undirected; its vertices are kt's nodes, not its rows */
    /* By edge, scaled so that the largest is near 1. An undirected loop has half its weight. */
    igraph_vector_t weights;
    igraph_rng_t random;
    igraph_rng_t *saved_random, saved_by_value; /* the calling program's generator */
    bool has_graph, has_random;
} kt_igraph;

/* These include kt_igraph_begin and kt_igraph_end, so igraph may be called between them. Close the
 * copy even on failure. */
bool kt_igraph_open(kt_context *ctx, const kt_graph *graph, uint64_t seed, kt_igraph *copy);
/* The same for a list of edges, without weights. */
bool kt_igraph_open_edges(kt_context *ctx, size_t nodes, const kt_edge *edges, size_t count,
                          uint64_t seed, kt_igraph *copy);
void kt_igraph_close(kt_igraph *copy);

#endif
