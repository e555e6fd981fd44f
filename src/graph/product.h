/* The matrix-vector product, by GraphBLAS. */
#ifndef KT_GRAPH_PRODUCT_H
#define KT_GRAPH_PRODUCT_H

#include "graph/rows.h"

typedef struct kt_product kt_product;

/* Lends the entries to GraphBLAS without a copy, until kt_product_free. */
bool kt_product_create(kt_context *ctx, const kt_rows *rows, size_t nodes, kt_product **product);
void kt_product_free(kt_product *product);

/* y += A x, where y has an element for each of the rows. Each row is summed by one thread, so the
 * bits do not depend on their number. */
bool kt_product_add(kt_product *product, const double *x, double *y);

#endif
