/* The operators: the matrices that can be iterated. Each is A, perhaps with other weights, and
 * perhaps between two diagonal scalings. Vectors are in row order; see graph/row_order.h.
 *
 * To add one, write its `prepare` function in operator.c and add a row to the table there. */
#ifndef KT_KRYLOV_OPERATOR_H
#define KT_KRYLOV_OPERATOR_H

#include <kt/run.h>

#include "graph/blocked_product.h"
#include "graph/graph.h"

typedef struct {
    kt_context *ctx;
    kt_graph *graph;
    kt_rows rows;           /* the graph's, which it borrows, unless `weights` replaces theirs */
    double *weights;        /* the operator's own, or NULL */
    double *before, *after; /* the diagonals that scale x and y, or NULL */
    int exponent;           /* the true operator is this one times 2 to this power */
    kt_blocked_product product;
    double *scaled; /* room for x times `before` */
} kt_operator;

/* A row of the table. The kind of row i is 1 << i. */
typedef struct {
    const char *name;    /* in options and in run.json */
    const char *formula; /* in --help */
    /* Sets `weights`, `before`, `after` or `exponent`. NULL leaves the operator as A. */
    bool (*prepare)(kt_operator *op);
} kt_operator_type;

/* NULL past the last. */
const kt_operator_type *kt_operator_type_at(size_t index);

/* The set that a record's names stand for, such as "walk+triangles". */
kt_operator_kind kt_operators_named(const char *names);

/* `kind` is a single one. Free the operator even on failure. */
bool kt_operator_create(kt_context *ctx, kt_graph *graph, kt_operator_kind kind, kt_operator *op);
void kt_operator_free(kt_operator *op);

/* y = the operator times x, whole on every rank. y must hold zeros. */
bool kt_operator_apply(kt_operator *op, const double *x, double *y);

#endif
