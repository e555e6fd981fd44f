/* The names of a bipartite graph, whose two sides may use the same names for different nodes. While
 * the file is parsed, each name has its side in front: "L:" for first ends and rows, and "R:" for
 * second ends and columns. */
#ifndef KT_READ_TEXT_SIDES_H
#define KT_READ_TEXT_SIDES_H

#include "read/text/reader.h"

typedef enum {
    KT_LEFT = 'L',
    KT_RIGHT = 'R'
} kt_side;

enum {
    KT_SIDE_MARK_SIZE = 2
};

/* Once the nodes are numbered, takes off as much of the marks as can go. Numbers become L1 and R1,
 * and other names are left bare unless one is on both sides. The caller frees each node's side. */
bool kt_settle_sides(kt_context *ctx, kt_names *names, bool **on_right);

/* For a matrix without names: its rows are the first nodes, L1, L2 ..., and its columns follow as
 * R1, R2 .... It declares that many nodes. */
bool kt_declare_sides(kt_reader *reader, size_t line, int64_t rows, int64_t columns);
/* Declares the nodes of such a matrix: as two sides under `--bipartite`, and otherwise as one set,
 * if it is square. `advice` ends the error if it is not. */
bool kt_declare_matrix(kt_reader *reader, size_t line, int64_t rows, int64_t columns,
                       const char *advice);

#endif
