#include "screen/batch.h"

#include "base/memory.h"
#include "base/progress.h"

bool kt_entries_reserve(kt_context *ctx, kt_entries *entries, size_t count) {
    size_t lanes = entries->capacity, rows = lanes, values = lanes;
    KT_TRY(KT_RESERVE(ctx, entries->lanes, lanes, count));
    KT_TRY(KT_RESERVE(ctx, entries->rows, rows, count));
    KT_TRY(KT_RESERVE(ctx, entries->values, values, count));
    entries->capacity = kt_min(lanes, kt_min(rows, values));
    return true;
}

void kt_entries_free(kt_entries *entries) {
    free(entries->lanes);
    free(entries->rows);
    free(entries->values);
    *entries = (kt_entries){0};
}

void kt_batch_free(kt_batch *batch) {
    kt_entries_free(&batch->sums);
    kt_entries_free(&batch->parked);
    kt_entries_free(&batch->frontier);
    free(batch->effects);
    free(batch->spare);
    *batch = (kt_batch){0};
}

void kt_batch_advance(kt_batch_plan *plan, size_t steps) {
    size_t done = atomic_fetch_add(&plan->steps_done, steps) + steps;
    kt_stage_progress(plan->ctx, (double)done / (double)plan->steps_in_all);
}

bool kt_sparse_matrix_create(kt_context *ctx, size_t rows, size_t columns, GrB_Matrix *matrix) {
    KT_TRY(kt_graphblas_check(ctx, GrB_Matrix_new(matrix, GrB_FP64, rows, columns)));
    KT_TRY(kt_graphblas_check(ctx, GxB_Matrix_Option_set(*matrix, GxB_FORMAT, GxB_BY_ROW)));
    return kt_graphblas_check(ctx,
                              GxB_Matrix_Option_set(*matrix, GxB_SPARSITY_CONTROL, GxB_SPARSE));
}
