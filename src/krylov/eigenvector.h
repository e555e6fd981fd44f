/* The leading eigenvector, which power iteration misses on bipartite and periodic graphs. */
#ifndef KT_KRYLOV_EIGENVECTOR_H
#define KT_KRYLOV_EIGENVECTOR_H

#include "krylov/operator.h"

typedef struct {
    double value, residual;
    bool converged, real;
} kt_eigenpair;

/* Turns `vector` from a start into the unit eigenvector whose eigenvalue has the largest real part.
 */
bool kt_leading_eigenvector(kt_context *ctx, const kt_operator *op, double *vector,
                            kt_eigenpair *pair);

/* Eigenvector centrality by node, of unit length, with warnings where it means little. Where it is
 * not defined, it and the eigenvalue are NaN. The caller frees it. */
bool kt_centrality(kt_context *ctx, kt_graph *graph, double **centrality, double *eigenvalue);

/* That eigenvalue alone, for a graph without negative weights. */
bool kt_largest_eigenvalue(kt_context *ctx, kt_graph *graph, double *eigenvalue);

#endif
