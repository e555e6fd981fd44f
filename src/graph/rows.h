/* From edges to compressed sparse rows, with the nodes in order of falling degree. That order
 * keeps the most used vector entries in cache and gives neighbouring rows one length, which makes
 * a product several times faster. */
#ifndef KT_GRAPH_ROWS_H
#define KT_GRAPH_ROWS_H

#include "graph/edges.h"

typedef struct {
    size_t nodes;
    uint32_t *row_of; /* by node */
    uint64_t *listed; /* nodes + 1: entries listed before each row, repeats included */
} kt_row_order;

/* Rows `first` to `first + count` of the matrix; columns are numbered as rows are. */
typedef struct {
    size_t first, count;
    uint64_t *starts, *columns; /* 64 bits, as GraphBLAS takes them */
    double *weights;            /* NULL if unweighted */
} kt_rows;

/* What merging the listed edges came across. Every member is a count that can be summed. */
typedef struct {
    uint64_t entries, empty_rows;
    uint64_t repeats;     /* listings after the first of an edge in one direction */
    uint64_t both_ways;   /* undirected edges listed in both directions */
    uint64_t disagreeing; /* those of them whose two weights differ */
    uint64_t negative, nonzero, overflowed;
    uint64_t fingerprint; /* a sum of hashes of the entries */
} kt_tally;

/* Adds to each node the entries that the edges list in its row. */
bool kt_count_degrees(kt_context *ctx, const kt_edges *edges, uint64_t *degrees);
bool kt_row_order_create(kt_context *ctx, const uint64_t *degrees, size_t nodes,
                         kt_row_order *order);
void kt_edges_to_rows(const kt_context *ctx, kt_edges *edges, const kt_row_order *order);

/* Fills the rows that `rows->first` and `rows->count` name, and uses up the edges, whose ends must
 * be row numbers. */
bool kt_rows_build(kt_context *ctx, kt_edges *edges, const kt_row_order *order, kt_rows *rows,
                   kt_tally *tally);
void kt_rows_free(kt_rows *rows);
/* The first of `count` rows whose start, plus `row_cost` for each row before it, is `cost` or more.
 */
size_t kt_row_at_cost(const uint64_t *starts, size_t count, size_t row_cost, size_t cost);
/* The bytes that ordering and building need beside the edges. */
double kt_rows_memory(const kt_edges *edges);

#endif
