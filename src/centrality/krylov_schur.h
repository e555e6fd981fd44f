/* The eigenvalue of a matrix with the largest real part, and its eigenvector, from products alone.
 * Power iteration misses them on bipartite and periodic graphs. */
#ifndef KT_CENTRALITY_KRYLOV_SCHUR_H
#define KT_CENTRALITY_KRYLOV_SCHUR_H

#include "base/context.h"

typedef struct {
    size_t size;
    bool (*multiply)(const void *user, const double *x, double *y); /* y += A x */
    const void *user;
} kt_linear_map;

typedef struct {
    double real, imaginary; /* the vector means nothing unless the second is 0 */
    /* Whether the residual is small. Far from a symmetric matrix, that alone does not make the
     * value an eigenvalue. */
    bool converged;
} kt_ritz_value;

/* `vector` comes in as the start, which must not be zero, and goes out as the eigenvector, of unit
 * length and either sign. Not to converge is no error. */
bool kt_krylov_schur(kt_context *ctx, const kt_linear_map *map, double *vector,
                     kt_ritz_value *value);

#endif
