/* Sums over vectors, taken in fixed blocks so that their bits do not depend on the threads. */
#ifndef KT_KRYLOV_VECTOR_H
#define KT_KRYLOV_VECTOR_H

#include "base/context.h"

typedef struct {
    double norm;     /* of y, scaled before squaring where it must be */
    double dot;      /* x · y */
    double dot_size; /* Σ|x y|, against which the rounding of `dot` is judged */
} kt_measures;

kt_measures kt_measure(const kt_context *ctx, const double *x, const double *y, size_t count);

/* ‖y − λx‖ / ‖y‖, or 0 if y is zero. */
double kt_residual(const kt_context *ctx, const double *x, const double *y, size_t count,
                   double lambda, double y_norm);

#endif
