/* Graphs, from a file or from arrays. docs/input.md has the rules for both.
 *
 * Entry (i, j) of a graph's adjacency matrix A is the weight of the edge from node i to node j. */
#ifndef KT_GRAPH_H
#define KT_GRAPH_H

#include <kt/context.h>

/* One call at a time may use a graph. */
typedef struct kt_graph kt_graph;

typedef enum {
    KT_AUTO, /* not said: found from the data, or left as it is */
    KT_YES,
    KT_NO
} kt_choice;

/* Every default is NULL, false or KT_AUTO, which is found from the file. */
typedef struct {
    size_t size;
    const char *format;          /* one that kt_graph_format_name lists */
    kt_choice directed;          /* KT_AUTO is what the file says, and otherwise undirected */
    kt_choice header;            /* whether the first line names the columns */
    const char *weight;          /* a column's name, its number from 1, or "none" */
    const char *source, *target; /* the two ends: a column's name, or its number from 1 */
    const char *separator;       /* between fields: one character, "tab" or "space" */
    const char *decimal;         /* the decimal mark: "." or "," */
    const char *comment;         /* the characters that start a comment line, or "none" */
    const char *encoding;        /* a name that iconv knows */
    const char *member;          /* the file to take from a tar or zip archive */
    const char *weight_map;      /* weights for words, such as "Activation=1,Repression=-1" */
    const char *skip;            /* how many lines at the top are titles: a count from "0" */
    bool bipartite; /* the two ends, or rows and columns, are different sets of nodes */
} kt_read_options;

KT_API void kt_read_options_init(kt_read_options *options, size_t size);

/* The formats that can be read, from index 0: "mtx", "edgelist" and so on, and NULL past the last.
 * The strings are static. */
KT_API const char *kt_graph_format_name(size_t index);

/* Reads a file, which may be compressed or in an archive; "-" is standard input. The caller frees
 * the graph. KT_ERROR_INPUT, with the file, line and cause, if it is unreadable, malformed,
 * ambiguous or without an edge. */
KT_API kt_status kt_graph_read(kt_context *context, const char *path,
                               const kt_read_options *options, kt_graph **graph);

typedef enum {
    KT_INT32 = 1, /* int32_t */
    KT_INT64      /* int64_t */
} kt_index_type;

/* A square sparse matrix, as compressed sparse rows (CSR) or as coordinates. Every default is 0,
 * NULL or KT_AUTO. Entries may come in any order, and repeats are merged as in a file. */
typedef struct {
    size_t size;
    uint64_t nodes;   /* 1 to 2147483646; those without edges are kept */
    uint64_t entries; /* the length of `columns`, and of `rows` and `weights` */

    kt_index_type index_type; /* of the next three arrays; it must be set */
    unsigned index_base;      /* what they count from: 0, or 1 as in R and Fortran */
    /* Set one of these two. For CSR, `row_starts` has nodes + 1 offsets into `columns` that never
     * fall, the first at its start and the last at its end. For coordinates, `rows` has the node at
     * which each edge starts. */
    const void *row_starts, *rows;
    const void *columns; /* the node at which each edge ends */

    const double *weights; /* finite numbers of either sign, or NULL for an unweighted graph */
    /* One for each node, all different, each 1 to 65536 bytes of UTF-8; NULL names them 1 to
     * `nodes`. The nodes keep their order either way. */
    const char *const *names;
    /* KT_YES or KT_NO; it must be set. An undirected edge may be given one way or both ways. */
    kt_choice directed;
    const char *label; /* names the graph in messages and in a result's record; NULL is "arrays" */
    bool names_from_zero; /* without `names`, the nodes are named 0 to `nodes` − 1 */
    /* For a bipartite graph, each node's side, 0 or 1; every edge must join the two. A name may
     * then be on both sides, and `names` are changed as those of a bipartite file are. */
    const int32_t *sides;
} kt_graph_arrays;

KT_API void kt_graph_arrays_init(kt_graph_arrays *arrays, size_t size);

/* Copies the arrays into a graph, which the caller frees. KT_ERROR_INPUT, with the position in its
 * array, for a wrong index, offset, weight or name, and for a graph without an edge. */
KT_API kt_status kt_graph_from_arrays(kt_context *context, const kt_graph_arrays *arrays,
                                      kt_graph **graph);

/* The first rows of a caller's table of edges, such as a data frame, as text. */
typedef struct {
    size_t size;
    uint64_t columns;
    uint64_t rows;             /* a file is judged by its first 1,000 */
    uint64_t total_rows;       /* of the whole table */
    const char *const *titles; /* one for each column */
    const char *const *cells;  /* column after column, in UTF-8; "" for a missing value */
    bool has_row_labels;       /* apart from the cells, as the rows of a matrix have */
    const char *label;         /* names the table in messages; NULL is "table" */
} kt_table_head;

KT_API void kt_table_head_init(kt_table_head *head, size_t size);

/* Counted from 0. `weight` is −1 if there is none. */
typedef struct {
    int64_t source, target, weight;
} kt_edge_columns;

/* Chooses the ends and the weight as kt_graph_read does for such a file, with the same warnings. Of
 * the options, `source`, `target`, `weight`, `weight_map`, `directed` and `bipartite` count; in
 * `weight_map`, a space stands for a comma of a cell.
 * KT_ERROR_INPUT if no two columns will do, or if the rows seem to be no edges, as in a matrix. */
KT_API kt_status kt_table_choose_columns(kt_context *context, const kt_table_head *head,
                                         const kt_read_options *options, kt_edge_columns *columns);

/* Takes NULL too. Results do not need the graph that they came from. */
KT_API void kt_graph_free(kt_graph *graph);

/* Writes Matrix Market to `path` or, for NULL, to standard output. That numbers the nodes from 1,
 * so `names_path`, unless NULL, gets the table `node name`. KT_ERROR_OUTPUT if either cannot be
 * written. */
KT_API kt_status kt_graph_write(kt_context *context, const kt_graph *graph, const char *path,
                                const char *names_path);

/* At least 1. */
KT_API uint64_t kt_graph_nodes(const kt_graph *graph);
/* Of A, once repeats are merged. An undirected edge counts twice, and a loop once. */
KT_API uint64_t kt_graph_entries(const kt_graph *graph);
KT_API bool kt_graph_is_directed(const kt_graph *graph);
/* How it was read, such as "edge list separated by tabs, no header". It lasts as the graph does. */
KT_API const char *kt_graph_reading(const kt_graph *graph);
/* Writes the name of a node, counted from 0, as snprintf would, and returns its whole length. That
 * is 0 if there is no such node. `text` may be NULL if `size` is 0. */
KT_API size_t kt_graph_name(const kt_graph *graph, uint64_t node, char *text, size_t size);

#endif
