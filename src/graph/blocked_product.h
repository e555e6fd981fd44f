/* The product for a long iteration, with cache blocking.
 *
 * A row's entries read the vector at random, which is slow once that outgrows the cache. Cutting
 * the matrix into a few blocks of columns, and multiplying one after another, keeps each block's
 * part of the vector there. That takes a copy of the entries, so it is tried only once a run has
 * proved long. It is kept only if it is faster, and gives the same bits. */
#ifndef KT_GRAPH_BLOCKED_PRODUCT_H
#define KT_GRAPH_BLOCKED_PRODUCT_H

#include "graph/product.h"

enum {
    KT_COLUMN_BLOCKS = 4 /* more gain nothing, since each reads and writes all of the result */
};

typedef struct {
    kt_context *ctx;
    const kt_rows *rows;
    size_t nodes;
    kt_product *whole;
    size_t products; /* so far */

    size_t block_count; /* 0 while there are none */
    kt_rows block_rows[KT_COLUMN_BLOCKS];
    kt_product *blocks[KT_COLUMN_BLOCKS];
} kt_blocked_product;

/* As kt_product_create. It must not move afterwards. */
bool kt_blocked_product_create(kt_context *ctx, const kt_rows *rows, size_t nodes,
                               kt_blocked_product *product);
void kt_blocked_product_free(kt_blocked_product *product);

/* y = A x, where y holds zeros. */
bool kt_blocked_product_apply(kt_blocked_product *product, const double *x, double *y);

#endif
