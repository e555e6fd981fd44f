#include "points/axes.h"

#include "base/blas.h"
#include "base/memory.h"
#include "base/team.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

enum {
    MOST_DIMENSIONS_ROTATED = 1100, /* past this the eigenproblem costs more than it saves */
    WORK_A_DIMENSION = 65           /* lets dsyev work in blocks of up to 63 columns */
};

/* The tail starts below this share of the largest variance, which is well above the rounding of
 * moments summed over many rows. It only steers the choice of axes: the caller measures what lies
 * on an axis before it drops it. */
static const double LEAST_RESOLVED_VARIANCE = 1e-12;

bool kt_is_rotated(size_t dimensions) {
    return dimensions <= MOST_DIMENSIONS_ROTATED;
}

size_t kt_axes_moment_count(const kt_axes *axes) {
    return kt_is_rotated(axes->dimensions) ? axes->dimensions * (axes->dimensions + 1) : 0;
}

bool kt_axes_create(kt_context *ctx, size_t dimensions, kt_axes *axes) {
    *axes = (kt_axes){.ctx = ctx, .dimensions = dimensions, .resolved = dimensions};
    KT_TRY(KT_NEW_ZEROED(ctx, axes->center, dimensions));
    return KT_NEW_ZEROED(ctx, axes->moments, kt_axes_moment_count(axes));
}

void kt_axes_free(kt_axes *axes) {
    free(axes->center);
    free(axes->basis);
    free(axes->moments);
    *axes = (kt_axes){0};
}

void kt_axes_start_at(kt_axes *axes, const kt_batch *batch) {
    if (!kt_is_rotated(axes->dimensions))
        return;
    for (size_t d = 0; d < axes->dimensions; d++)
        axes->center[d] = batch->values[d * KT_BATCH_ROWS];
}

static void subtract_center(const kt_axes *axes, const kt_batch *batch) {
    for (size_t d = 0; d < axes->dimensions; d++) {
        double *values = batch->values + d * KT_BATCH_ROWS;
        double center = axes->center[d];
#pragma omp simd
        for (size_t row = 0; row < KT_BATCH_ROWS; row++)
            values[row] -= center;
    }
}

/* Adds to the lower triangle of `products` those of `size` columns of a batch, over its rows. */
static void add_products(const double *columns, size_t size, size_t rows, double *products) {
    cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, (int)size, (int)rows, 1, columns,
                KT_BATCH_ROWS, 1, products, (int)size);
}

void kt_axes_add_batch(const kt_axes *axes, const kt_batch *batch) {
    if (!kt_is_rotated(axes->dimensions))
        return;
    subtract_center(axes, batch);
    add_products(batch->values, axes->dimensions, batch->count, batch->sums);
    double *sums = batch->sums + axes->dimensions * axes->dimensions;
    for (size_t row = 0; row < batch->count; row++)
        for (size_t d = 0; d < axes->dimensions; d++)
            sums[d] += batch->values[d * KT_BATCH_ROWS + row];
}

typedef struct {
    double *matrix, *eigenvalues, *work;
    lapack_int order, status;
} eigenproblem;

static void call_dsyev(void *user) {
    eigenproblem *p = user;
    p->status = LAPACKE_dsyev_work(LAPACK_COL_MAJOR, 'V', 'L', p->order, p->matrix, p->order,
                                   p->eigenvalues, p->work, WORK_A_DIMENSION * p->order);
}

/* Replaces a symmetric matrix, given by its lower triangle, with its eigenvectors. Returns their
 * eigenvalues, largest first, which the caller frees; or NULL on failure. */
static double *diagonalize(kt_context *ctx, double *matrix, size_t size) {
    double *eigenvalues; /* and after them LAPACK's work space */
    if (!KT_NEW(ctx, eigenvalues, size + WORK_A_DIMENSION * size))
        return NULL;
    for (size_t i = 0; i < size * size; i++) /* negated, since LAPACK gives the lowest first */
        matrix[i] = -matrix[i];
    eigenproblem problem = {.matrix = matrix,
                            .eigenvalues = eigenvalues,
                            .work = eigenvalues + size,
                            .order = (lapack_int)size};
    if (!kt_blas_run(ctx, call_dsyev, &problem) || problem.status) {
        free(eigenvalues);
        kt_set_error(ctx, KT_ERROR_LIBRARY, "LAPACK's dsyev failed with status %d",
                     (int)problem.status);
        return NULL;
    }
    for (size_t axis = 0; axis < size; axis++)
        eigenvalues[axis] = -eigenvalues[axis];
    return eigenvalues;
}

/* Rounded up as the stride is, since dropping only some of KT_LEAD_AXES axes saves nothing. */
static size_t count_resolved(const double *eigenvalues, size_t size) {
    size_t resolved = KT_LEAD_AXES;
    while (resolved < size && eigenvalues[resolved] > LEAST_RESOLVED_VARIANCE * eigenvalues[0])
        resolved += KT_LEAD_AXES;
    return kt_min(resolved, size);
}

bool kt_axes_solve(kt_axes *axes, size_t rows) {
    if (!kt_is_rotated(axes->dimensions))
        return true;
    size_t size = axes->dimensions;
    double *products = axes->moments;
    const double *sums = products + size * size;
    for (size_t j = 0; j < size; j++) { /* from moments about a row to moments about the mean */
        axes->center[j] += sums[j] / (double)rows;
        for (size_t i = j; i < size; i++)
            products[j * size + i] -= sums[i] * sums[j] / (double)rows;
    }
    double *eigenvalues = diagonalize(axes->ctx, products, size);
    if (!eigenvalues)
        return false;
    axes->basis = products; /* which are now their eigenvectors */
    axes->moments = NULL;
    axes->resolved = count_resolved(eigenvalues, size);
    free(eigenvalues);
    return true;
}

void kt_axes_rotate(const kt_axes *axes, const kt_batch *batch, size_t count) {
    assert(count <= axes->dimensions);
    subtract_center(axes, batch);
    if (!axes->basis) {
        memcpy(batch->scratch, batch->values, count * KT_BATCH_ROWS * sizeof(double));
        return;
    }
    int size = (int)axes->dimensions;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, KT_BATCH_ROWS, (int)count, size, 1,
                batch->values, KT_BATCH_ROWS, axes->basis, size, 0, batch->scratch, KT_BATCH_ROWS);
}

void kt_axes_subtract(const kt_axes *axes, const kt_batch *rotated, size_t count) {
    if (!axes->basis) {
        memset(rotated->values, 0, count * KT_BATCH_ROWS * sizeof(double));
        return;
    }
    int size = (int)axes->dimensions;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, KT_BATCH_ROWS, size, (int)count, -1,
                rotated->scratch, KT_BATCH_ROWS, axes->basis, size, 1, rotated->values,
                KT_BATCH_ROWS);
}

bool kt_axes_broadcast(kt_axes *axes) {
    size_t bytes = axes->dimensions * sizeof(double);
    KT_TRY(kt_broadcast(axes->ctx, axes->center, bytes, 0));
    return !axes->basis || kt_broadcast(axes->ctx, axes->basis, axes->dimensions * bytes, 0);
}

static size_t tail_axes(const kt_axes *axes) {
    return axes->dimensions - axes->resolved;
}

size_t kt_axes_tail_size(const kt_axes *axes) {
    return tail_axes(axes) * tail_axes(axes);
}

void kt_axes_add_tail(const kt_axes *axes, const kt_batch *rotated) {
    const double *tail = rotated->scratch + axes->resolved * KT_BATCH_ROWS;
    add_products(tail, tail_axes(axes), rotated->count, rotated->sums);
}

/* New axis i of the tail is the sum over j of rotation[i][j] times its old axis j. */
static bool rotate_tail(kt_axes *axes, const double *rotation) {
    size_t size = axes->dimensions, count = tail_axes(axes);
    double *tail = axes->basis + axes->resolved * size;
    double *rotated;
    KT_TRY(KT_NEW_ZEROED(axes->ctx, rotated, count * size));
    for (size_t axis = 0; axis < count; axis++)
        for (size_t old = 0; old < count; old++)
            for (size_t d = 0; d < size; d++)
                rotated[axis * size + d] += rotation[axis * count + old] * tail[old * size + d];
    memcpy(tail, rotated, count * size * sizeof *tail);
    free(rotated);
    return true;
}

bool kt_axes_refine_tail(kt_axes *axes, double *products) {
    assert(tail_axes(axes) > 0);
    double *eigenvalues = diagonalize(axes->ctx, products, tail_axes(axes));
    KT_TRY(eigenvalues);
    free(eigenvalues);
    return rotate_tail(axes, products);
}
