#include "baseline/dense_inverse.h"

#include "base/blas.h"
#include "base/memory.h"
#include "base/progress.h"

#include <cblas.h>
#include <omp.h>
#include <string.h>

enum {
    BLOCK = 128 /* rows that are eliminated together; it fixes the rounding */
};

typedef struct {
    kt_context *ctx;
    double *matrix; /* by row */
    size_t size;
    size_t first, width; /* of the pivot block */
    double *pivot;       /* its inverse, width × width */
    double *tiles;       /* BLOCK × BLOCK for each thread */
} elimination;

static double *at(const elimination *e, size_t row, size_t column) {
    return e->matrix + row * e->size + column;
}

/* Moves a tile out of the matrix, and leaves zeros. */
static void take_tile(const elimination *e, double *corner, size_t rows, size_t columns,
                      double *tile) {
    for (size_t row = 0; row < rows; row++) {
        memcpy(tile + row * columns, corner + row * e->size, columns * sizeof *tile);
        memset(corner + row * e->size, 0, columns * sizeof *tile);
    }
}

/* The same method, a row at a time. The pivot's column becomes that of the inverse. */
static void invert_small(double *matrix, size_t size) {
    for (size_t k = 0; k < size; k++) {
        double *pivot_row = matrix + k * size;
        double pivot = pivot_row[k];
        pivot_row[k] = 1;
        for (size_t column = 0; column < size; column++)
            pivot_row[column] /= pivot;
        for (double *row = matrix; row < matrix + size * size; row += size) {
            double factor = row[k];
            if (row == pivot_row || factor == 0)
                continue;
            row[k] = 0;
            for (size_t column = 0; column < size; column++)
                row[column] -= factor * pivot_row[column];
        }
    }
}

/* The rows × columns of the matrix at `to` gain sign × a × b, where a has `width` columns. */
static void add_product(const elimination *e, double *to, size_t rows, size_t columns, double sign,
                        const double *a, const double *b, size_t b_stride) {
    kt_blas_enter();
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, (int)rows, (int)columns, (int)e->width,
                sign, a, (int)e->width, b, (int)b_stride, 1, to, (int)e->size);
    kt_blas_leave();
}

static void eliminate_block(const elimination *e) {
    take_tile(e, at(e, e->first, e->first), e->width, e->width, e->pivot);
    invert_small(e->pivot, e->width);
    for (size_t i = e->first; i < e->first + e->width; i++)
        *at(e, i, i) = 1;
#pragma omp parallel num_threads(e->ctx->threads)
    {
        double *tile = e->tiles + (size_t)omp_get_thread_num() * BLOCK * BLOCK;
#pragma omp for schedule(dynamic)
        for (size_t column = 0; column < e->size; column += BLOCK) {
            size_t columns = kt_min(BLOCK, e->size - column);
            take_tile(e, at(e, e->first, column), e->width, columns, tile);
            add_product(e, at(e, e->first, column), e->width, columns, 1, e->pivot, tile, columns);
        }
#pragma omp for schedule(dynamic)
        for (size_t row = 0; row < e->size; row += BLOCK) {
            if (row == e->first || !kt_proceed(e->ctx))
                continue;
            size_t rows = kt_min(BLOCK, e->size - row);
            take_tile(e, at(e, row, e->first), rows, e->width, tile);
            add_product(e, at(e, row, 0), rows, e->size, -1, tile, at(e, e->first, 0), e->size);
        }
    }
}

bool kt_invert_m_matrix(kt_context *ctx, double *matrix, size_t size) {
    const size_t tile_size = (size_t)BLOCK * BLOCK;
    elimination e = {.ctx = ctx, .matrix = matrix, .size = size};
    KT_TRY(kt_blas_reserve(ctx));
    KT_TRY(KT_NEW(ctx, e.pivot, (1 + (size_t)ctx->threads) * tile_size));
    e.tiles = e.pivot + tile_size;
    for (; e.first < size && kt_proceed(ctx); e.first += BLOCK) {
        e.width = kt_min(BLOCK, size - e.first);
        eliminate_block(&e);
        kt_stage_progress(ctx, (double)e.first / (double)size);
    }
    free(e.pivot);
    return kt_proceed(ctx);
}
