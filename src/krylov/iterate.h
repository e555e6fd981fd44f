/* Power iteration: v ← M v / ‖M v‖, with each vector stored as a column of the trajectories as it
 * is made. λ is the Rayleigh quotient v · M v. docs/method.md has the rule for stopping, and δ. */
#ifndef KT_KRYLOV_ITERATE_H
#define KT_KRYLOV_ITERATE_H

#include "krylov/journal.h"
#include "krylov/operator.h"
#include "store/record.h"

typedef struct {
    kt_operator *op;
    const double *start; /* by node, or NULL for all ones */
    double tolerance;
    size_t most_steps;
    bool pad;                   /* go on with columns of zeros if the vector vanishes */
    kt_destination destination; /* columns found whole there are not computed again */
} kt_iteration;

/* What an iteration gives beside its columns. */
typedef struct {
    size_t steps;           /* there is one more column */
    size_t resumed_columns; /* those that an earlier attempt had made */
    double *eigenvalues;    /* one a step */
    double *norms;          /* one a column */
    double *delta, *final;  /* by node */
    double eigenvalue;      /* of the last column */
    double residual;        /* ‖M v − λ v‖ / ‖M v‖ there */
    kt_stop_reason stop;
} kt_trace;

/* Free the trace even on failure. */
bool kt_iterate(kt_context *ctx, const kt_iteration *plan, kt_trace *trace);
void kt_trace_free(kt_trace *trace);

#endif
