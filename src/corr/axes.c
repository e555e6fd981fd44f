#include "corr/axes.h"

#include "base/memory.h"

#include <cblas.h>
#include <lapacke.h>
#include <omp.h>

/* Past this the eigenproblem costs more than it saves. */
enum {
    MOST_DIMENSIONS_ROTATED = 1100
};

size_t kt_axes_scratch(const kt_axes *axes) {
    return axes->dimensions > MOST_DIMENSIONS_ROTATED ? 0
                                                      : axes->dimensions * (axes->dimensions + 1);
}

bool kt_axes_create(kt_context *ctx, size_t dimensions, kt_axes *axes) {
    *axes = (kt_axes){ctx, dimensions};
    return KT_NEW_ZEROED(ctx, axes->center, dimensions) &&
           KT_NEW_ZEROED(ctx, axes->moments, kt_axes_scratch(axes));
}

void kt_axes_free(kt_axes *axes) {
    free(axes->center);
    free(axes->basis);
    free(axes->moments);
    *axes = (kt_axes){0};
}

static void move_to_center(const kt_axes *axes, const kt_tile *tile) {
    for (size_t d = 0; d < axes->dimensions; d++) {
        double *values = tile->values + d * KT_TILE_ROWS, center = axes->center[d];
#pragma omp simd
        for (size_t row = 0; row < KT_TILE_ROWS; row++)
            values[row] -= center;
    }
}

void kt_axes_add_tile(const kt_axes *axes, const kt_tile *tile) {
    int size = (int)axes->dimensions;
    if (!kt_axes_scratch(axes))
        return;
    move_to_center(axes, tile);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, size, (int)tile->count, 1, tile->values,
                KT_TILE_ROWS, 1, tile->scratch, size);
    double *sums = tile->scratch + axes->dimensions * axes->dimensions;
    for (size_t row = 0; row < tile->count; row++)
        for (size_t d = 0; d < axes->dimensions; d++)
            sums[d] += tile->values[d * KT_TILE_ROWS + row];
}

void kt_axes_add_run(kt_axes *axes, const double *scratch) {
    size_t count = kt_axes_scratch(axes);
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        axes->moments[i] += scratch[i];
}

static bool diagonalize(kt_context *ctx, double *matrix, size_t size) {
    double *work;
    if (!KT_NEW(ctx, work, 66 * size))
        return false;
    lapack_int info;
#pragma omp parallel num_threads(1)
    {
        omp_set_num_threads(1);
        info = LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'L', (lapack_int)size, matrix,
                                  (lapack_int)size, work, work + size, (lapack_int)(65 * size));
    }
    free(work);
    return !info ||
           kt_fail(ctx, KT_ERROR_LIBRARY, "LAPACK's dsyev failed with status %d", (int)info);
}

bool kt_axes_solve(kt_axes *axes, size_t rows) {
    size_t size = axes->dimensions;
    if (!kt_axes_scratch(axes))
        return true;
    double *covariance = axes->moments, *sums = covariance + size * size;
    for (size_t j = 0; j < size; j++) {
        axes->center[j] += sums[j] / (double)rows;
        for (size_t i = j; i < size; i++) /* negated, so that the widest axis comes first */
            covariance[j * size + i] = sums[i] * sums[j] / (double)rows - covariance[j * size + i];
    }
    axes->basis = covariance;
    axes->moments = NULL;
    return diagonalize(axes->ctx, axes->basis, size);
}

void kt_axes_rotate(const kt_axes *axes, const kt_tile *tile, size_t count) {
    move_to_center(axes, tile);
    if (!axes->basis) {
        memcpy(tile->scratch, tile->values, count * KT_TILE_ROWS * sizeof(double));
        return;
    }
    int size = (int)axes->dimensions;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, KT_TILE_ROWS, (int)count, size, 1,
                tile->values, KT_TILE_ROWS, axes->basis, size, 0, tile->scratch, KT_TILE_ROWS);
}
