/* A batch: a few perturbations that one thread follows together, by products of matrices.
 *
 * A perturbation's *frontier* after k steps is e W^k, and its effect is the sum of its frontiers.
 * They are sparse at first (screen/sparse_steps.h). Once one has grown too large it is *parked*,
 * and the parked ones take their remaining steps as dense columns (screen/dense_steps.h).
 *
 * When it is parked depends on the perturbation alone. So its bits are the same in any batch, and
 * therefore for any threads, ranks and memory. */
#ifndef KT_SCREEN_BATCH_H
#define KT_SCREEN_BATCH_H

#include "base/parallel.h"
#include "graph/graphblas.h"
#include "screen/perturbations.h"
#include "screen/spread.h"

enum {
    /* A wider batch reads memory in longer runs, but gains little more. */
    KT_WIDEST_BATCH = 32
};

/* Entries of a sparse matrix with a row for each perturbation of a batch. Those of one lane lie
 * together, in order of row; the dense steps rely on that. */
typedef struct {
    GrB_Index *lanes; /* the perturbation's place in the batch */
    GrB_Index *rows;  /* the node's row in the graph */
    double *values;
    size_t count, capacity;
} kt_entries;

/* Keeps what they hold. */
bool kt_entries_reserve(kt_context *ctx, kt_entries *entries, size_t count);
void kt_entries_free(kt_entries *entries);

/* What all batches share. */
typedef struct {
    kt_context *ctx;
    const kt_spread *spread;
    const kt_perturbations *perturbations;
    GrB_Matrix forward;   /* W */
    kt_rows backward;     /* Wᵀ */
    size_t width;         /* the most perturbations in a batch */
    size_t sparse_budget; /* the most multiplications that one makes before it is parked */

    /* For progress, in steps of one perturbation. */
    _Atomic size_t steps_done;
    size_t steps_in_all;
} kt_batch_plan;

/* A thread's batch. It keeps its memory from one to the next. */
typedef struct {
    kt_batch_plan *plan;
    kt_slice perturbations;

    /* What the sparse steps leave. */
    kt_entries sums;                    /* of the frontiers so far */
    kt_entries parked;                  /* the last frontiers of those that are parked */
    size_t steps_left[KT_WIDEST_BATCH]; /* by lane; 0 unless it is parked */
    kt_entries frontier;

    /* What the dense steps leave. */
    size_t columns;
    size_t column_of[KT_WIDEST_BATCH]; /* by lane, if it is parked */
    double *effects, *spare;           /* both [row][column] */
} kt_batch;

void kt_batch_free(kt_batch *batch);

static inline size_t kt_batch_lanes(const kt_batch *batch) {
    return batch->perturbations.end - batch->perturbations.first;
}

/* Counts steps of single perturbations as done, and reports the progress. */
void kt_batch_advance(kt_batch_plan *plan, size_t steps);

/* A matrix that stays in compressed rows, so that GraphBLAS always multiplies it in one way. */
bool kt_sparse_matrix_create(kt_context *ctx, size_t rows, size_t columns, GrB_Matrix *matrix);

#endif
