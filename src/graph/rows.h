/* The adjacency matrix in compressed sparse rows (CSR), and how it is built from edges.
 *
 * An "entry" is a stored element of the matrix, so an undirected edge has two. A "listing" is one
 * mention of an entry by the edges; those of a repeated edge are merged into one entry. */
#ifndef KT_GRAPH_ROWS_H
#define KT_GRAPH_ROWS_H

#include "graph/edges.h"
#include "graph/row_order.h"

/* The `count` rows of the matrix from `first` on. Only in a team is that less than all of them. Row
 * `first + r` has the entries from starts[r] up to starts[r + 1]. */
typedef struct {
    size_t first, count;
    uint64_t *starts;
    uint64_t *columns; /* numbered as rows are, and ascending in each; 64 bits for GraphBLAS */
    double *weights;   /* NULL if unweighted */
} kt_rows;

static inline double kt_weight_at(const kt_rows *rows, size_t entry) {
    return rows->weights ? rows->weights[entry] : 1;
}

/* What merging came across. Every member is a uint64_t, summed over threads and ranks. */
typedef struct {
    uint64_t entries, empty_rows;
    uint64_t repeats;           /* listings after the first of an edge in one direction */
    uint64_t both_ways;         /* undirected edges listed in both directions */
    uint64_t disagreeing;       /* those of them whose two weights differ */
    uint64_t negative, nonzero; /* entries, by their weight */
    uint64_t overflowed;        /* entries whose weights summed to no finite number */
    uint64_t fingerprint;       /* a sum of hashes of the entries, modulo 2^64 */
} kt_tally;

/* Fills the rows that `rows->first` and `rows->count` name, and adds to the tally. It uses up the
 * edges, whose ends must be rows. Free the rows even on failure. */
bool kt_rows_build(kt_context *ctx, kt_edges *edges, const kt_row_order *order, kt_rows *rows,
                   kt_tally *tally);
void kt_rows_free(kt_rows *rows);
/* The bytes that ordering and building need beside the edges. */
double kt_rows_memory(const kt_edges *edges);

/* For dividing work, when a row costs its entries plus `row_cost`: the first row such that those
 * before it cost `cost` or more, or else `count`. */
size_t kt_row_at_cost(const uint64_t *starts, size_t count, size_t row_cost, size_t cost);

#endif
