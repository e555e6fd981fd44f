/* The matrix that is iterated: A, or A between two diagonal scalings. Vectors are in row order. */
#ifndef KT_KRYLOV_OPERATOR_H
#define KT_KRYLOV_OPERATOR_H

#include <kt/run.h>

#include "graph/graph.h"
#include "graph/product.h"

typedef struct {
    kt_context *ctx;
    kt_graph *graph;
    kt_product *product;
    double *before, *after; /* the diagonals, or NULL */
    double *scaled;
    kt_rows reweighted; /* the graph's rows with weights of the operator's own */
    int exponent;       /* the true operator is this one times 2 to this power */
} kt_operator;

/* Free it even on failure. */
bool kt_operator_create(kt_context *ctx, kt_graph *graph, kt_operator_kind kind, kt_operator *op);
void kt_operator_free(kt_operator *op);

/* y = the operator times x. y must hold zeros. */
bool kt_operator_apply(const kt_operator *op, const double *x, double *y);

#endif
