/* The graph from the inside: its adjacency matrix, the names of its nodes, and where it came from.
 *
 * A node has two numbers. Its node number follows its name (graph/numbering.h), and is the order in
 * which users see it. Its row is its place in the matrix, and in every vector that the matrix
 * multiplies (graph/row_order.h). */
#ifndef KT_GRAPH_GRAPH_H
#define KT_GRAPH_GRAPH_H

#include <kt/graph.h>

#include "base/checksum.h"
#include "graph/rows.h"
#include "names/names.h"

enum {
    KT_FIRST_EDGES = 5
};

/* As a file lists them, by which a person can see that it was read rightly. Their ends are nodes.
 */
typedef struct {
    kt_edge edges[KT_FIRST_EDGES];
    double weights[KT_FIRST_EDGES];
    size_t count;
} kt_first_edges;

struct kt_graph {
    size_t nodes;
    bool directed, weighted;
    kt_names names;
    uint32_t *row_of;    /* by node */
    bool *on_right;      /* by node, if it was read as bipartite; otherwise NULL */
    kt_rows rows;        /* in a team, only this rank's */
    uint64_t *bounds;    /* the first row of each rank, and then the count of all */
    int weight_exponent; /* the true weights are the stored ones times 2 to this power */
    int weight_span;     /* the binary orders of magnitude between the weights that are not 0 */
    kt_tally tally;      /* of the whole matrix, even in a team */

    char *path, *reading;       /* where it came from, and how it was read */
    kt_file_id source;          /* the file, as it was then */
    kt_checksum checksum;       /* only of a stream, which cannot be read again */
    kt_messages messages;       /* raised while it was made */
    kt_first_edges first_edges; /* none unless it is from a file */
    double load_seconds;        /* set by whoever read it */
    kt_read_options read;       /* those of kt_graph_read; all unset for any other graph */
    char *read_texts;           /* in which their texts lie */
};

/* Builds a graph from edges whose ends are nodes. It fails if no edge has a weight other than 0.
 * The edges are used up, but must still be freed. On success it takes over the names, and zeroes
 * `*names`. `path` names the source in messages, and `reading` says what kind of file that was. */
bool kt_graph_build(kt_context *ctx, kt_edges *edges, kt_names *names, const char *path,
                    const char *reading, kt_graph **graph);

/* The same with a matrix and nothing else, whose weights are neither checked nor scaled. NULL on
 * failure. */
kt_graph *kt_bare_graph_of(kt_context *ctx, kt_edges *edges);

/* Takes NULL too. */
void kt_graph_destroy(kt_graph *graph);

/* The graph with every edge reversed. It has the same nodes, but no names, and rows of its own. */
bool kt_graph_reverse(kt_context *ctx, const kt_graph *graph, kt_graph **reversed);

/* The inverse of `row_of`, for the caller to free. */
uint32_t *kt_graph_nodes_by_row(kt_context *ctx, const kt_graph *graph);
/* By node, the number of entries in its row, for the caller to free. */
uint32_t *kt_graph_degrees(kt_context *ctx, const kt_graph *graph);
/* The same for its column. */
uint32_t *kt_graph_in_degrees(kt_context *ctx, const kt_graph *graph);

/* For a job that makes trajectories. Reading does not warn, since signs are usual in a screen. */
void kt_warn_of_signs(kt_context *ctx, const kt_graph *graph);

/* Differs, all but surely, between graphs that differ in a name, an edge or a weight. Results store
 * it, so its value must never change. It also depends on the order of the rows. */
uint64_t kt_graph_fingerprint(const kt_context *ctx, const kt_graph *graph);

#endif
