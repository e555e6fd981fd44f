/* Power iteration, with each vector stored as a column as it is made. */
#ifndef KT_KRYLOV_ITERATE_H
#define KT_KRYLOV_ITERATE_H

#include "krylov/journal.h"
#include "krylov/operator.h"

typedef struct {
    const kt_operator *op;
    const double *start; /* by node, or NULL for all ones */
    double tolerance;
    size_t most_steps;
    const char *staging; /* columns found whole there are not computed again */
    size_t first_column;
} kt_iteration;

typedef struct {
    size_t steps; /* there is one more column */
    size_t resumed_columns;
    double *eigenvalues;   /* one a step */
    double *norms;         /* one a column */
    double *delta, *final; /* by node */
    double eigenvalue, residual;
    const char *stop;
} kt_trace;

/* Free the trace even on failure. */
bool kt_iterate(kt_context *ctx, const kt_iteration *plan, kt_trace *trace);
void kt_trace_free(kt_trace *trace);

#endif
