/* The matrix-vector product, by GraphBLAS. */
#ifndef KT_GRAPH_PRODUCT_H
#define KT_GRAPH_PRODUCT_H

#include "graph/rows.h"

typedef struct kt_product kt_product;

/* Lends the entries to GraphBLAS without a copy, so `rows` must stay as it is until
 * kt_product_free, but for its starts. `nodes` is the number of columns. Free the product even on
 * failure. */
bool kt_product_create(kt_context *ctx, const kt_rows *rows, size_t nodes, kt_product **product);
/* Takes NULL too. */
void kt_product_free(kt_product *product);

/* y += A x, where x has an element for each node and y one for each of the rows. Each row is summed
 * by one thread, so the bits do not depend on the number of threads. */
bool kt_product_add(kt_product *product, const double *x, double *y);

#endif
