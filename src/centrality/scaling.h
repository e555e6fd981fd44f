/* A block as a matrix of doubles that an iterative method can work on: B = X⁻¹ A X / 2^shift. The
 * diagonal X balances a careful block, so that each row is about as large as its column
 * (Osborne, "On pre-conditioning of matrices", 1960). All factors are powers of two, so B has the
 * eigenvalues of A / 2^shift exactly. */
#ifndef KT_CENTRALITY_SCALING_H
#define KT_CENTRALITY_SCALING_H

#include "base/wide.h"
#include "centrality/block.h"
#include "graph/product.h"

typedef struct {
    const kt_block *block;
    int64_t *exponents; /* of X; NULL if it is the identity */
    int64_t shift;
    /* The side in use: A and B, or their transposes. */
    bool transposed;
    const kt_rows *original;
    kt_rows rows;
    kt_product *product;
} kt_scaled_block;

/* Neither the entries of B nor `also`, once it is shifted, are then much above 1. Free it even on
 * failure. */
bool kt_scaled_block_create(const kt_block *block, kt_wide also, kt_scaled_block *scaled);
/* Turns to Bᵀ. */
bool kt_scaled_block_transpose(kt_scaled_block *scaled);
void kt_scaled_block_free(kt_scaled_block *scaled);

/* Entry `row` of a vector for the original matrix is that for the scaled one times 2 to this. */
static inline int64_t kt_row_exponent(const kt_scaled_block *scaled, size_t row) {
    if (!scaled->exponents)
        return 0;
    return scaled->transposed ? -scaled->exponents[row] : scaled->exponents[row];
}

/* Turns a solution of the scaled (λ I − B) x = b into that of the original. `b` is the original
 * one, or NULL for an eigenvector. Each entry is also multiplied by `factor`. */
bool kt_unscale(const kt_scaled_block *scaled, const double *solution, kt_wide factor,
                kt_wide lambda, const kt_wide *b, kt_wide *x);

#endif
