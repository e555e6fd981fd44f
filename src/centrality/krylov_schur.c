/* The method of Stewart, "A Krylov–Schur algorithm for large eigenproblems", 2001. ARPACK does the
 * like, but on one thread, with global state, and with random restarts that change the bits.
 *
 * The solver keeps an orthonormal basis V, a small matrix H, a row bᵀ, and one more unit vector v
 * that is orthogonal to V, such that A V = V H + v bᵀ. Each round does three things:
 *
 * 1. Arnoldi steps grow V to its full size.
 * 2. LAPACK finds the Schur form H = Q T Qᵀ, with the leading eigenvalues first.
 * 3. The first columns of V Q become the new, shorter V, and the corner of T the new H.
 *
 * The first column of V is then the best eigenvector so far, and b[0] is its residual. */
#include "centrality/krylov_schur.h"

#include "base/blas.h"
#include "base/memory.h"
#include "base/parallel.h"
#include "base/progress.h"
#include "base/sort.h"
#include "krylov/vector.h"

#include <lapacke.h>
#include <math.h>
#include <string.h>

enum {
    /* The full size of V. More would take fewer products, but more memory and orthogonalising. */
    FULL_BASIS = 24,
    /* What a restart keeps of V. More would lose less, but leave fewer new steps to a round. */
    KEPT_BASIS = 10,
    /* LAPACK keeps both of a complex pair of eigenvalues, and so may keep one more. */
    MOST_KEPT = KEPT_BASIS + 1,
    /* The solver gives up here, after some 14,000 products. */
    MOST_RESTARTS = 1000,
    /* Rows that are worked on together, so that their part of V stays in the cache. */
    STRIP = 512,
    /* A dot product is split for the threads by its length alone, which fixes its bits. */
    MOST_PARTS = 256,
    /* Independent sums in a dot product, for the vector unit. */
    LANES = 8,
    /* In doubles. dgees needs three for each column, and dtrsen one. */
    LAPACK_WORK = 16 * FULL_BASIS
};

/* The rounds end at the first of these relative residuals, which is near the limit of doubles. That
 * one is only H's estimate. The true one also has the rounding of all rounds, and must meet the
 * second. */
static const double TARGET_RESIDUAL = 1e-14, ACCEPTED_RESIDUAL = 1e-10;
/* If orthogonalising leaves no more of a vector than this many times TARGET_RESIDUAL, what is left
 * is rounding, and no new direction. */
static const double BREAKDOWN_FACTOR = 100;

/* The small matrices are by column, as LAPACK has them: [column][row]. */
typedef struct {
    kt_context *ctx;
    const kt_linear_map *map;
    size_t nodes;
    size_t size;     /* the columns of V */
    double *vectors; /* those columns, one after another, and then v */
    double projection[FULL_BASIS][FULL_BASIS + 1];  /* H, and bᵀ as the row below it */
    double schur[FULL_BASIS][FULL_BASIS];           /* T */
    double rotation[FULL_BASIS][FULL_BASIS];        /* Q */
    double real[FULL_BASIS], imaginary[FULL_BASIS]; /* the eigenvalues, in the order of T */
    double (*partial_dots)[FULL_BASIS];             /* by part */
    double estimate;                                /* of the leading pair's relative residual */
    size_t kept;                                    /* of the columns, by the next restart */
    lapack_int status;                              /* LAPACK's */
} solver;

static double *vector_at(const solver *s, size_t index) {
    return s->vectors + index * s->nodes;
}

static void divide(const solver *s, double *vector, double by) {
#pragma omp parallel for simd num_threads(s->ctx->threads)                                         \
    schedule(static) if (parallel                                                                  \
                         : s->nodes > STRIP)
    for (size_t i = 0; i < s->nodes; i++)
        vector[i] /= by;
}

static double dot(const double *a, const double *b, size_t count) {
    double sums[LANES] = {0};
    size_t i = 0;
    for (; i + LANES <= count; i += LANES)
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++)
            sums[lane] += a[i + lane] * b[i + lane];
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    static_assert(LANES == 8, "the sum is written out");
    return ((sums[0] + sums[1]) + (sums[2] + sums[3])) +
           ((sums[4] + sums[5]) + (sums[6] + sums[7]));
}

static void add_multiple(double *to, double factor, const double *from, size_t count) {
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        to[i] += factor * from[i];
}

static bool multiply(const solver *s, const double *vector, double *product) {
    memset(product, 0, s->nodes * sizeof *product);
    return s->map->multiply(s->map->user, vector, product);
}

static size_t parts_of(size_t nodes) {
    return kt_min(MOST_PARTS, nodes / STRIP + 1);
}

/* One pass of classical Gram–Schmidt: takes from `next` its component along each column of V, and
 * adds those components to `coefficients`. */
static void orthogonalize(solver *s, double *next, double *coefficients) {
    size_t size = s->size;
    size_t parts = parts_of(s->nodes);
#pragma omp parallel for num_threads(s->ctx->threads) schedule(static) if (parts > 1)
    for (size_t part = 0; part < parts; part++) {
        kt_slice slice = kt_slice_of(s->nodes, part, parts);
        size_t first = slice.first, length = slice.end - slice.first;
        for (size_t j = 0; j < size; j++)
            s->partial_dots[part][j] = dot(vector_at(s, j) + first, next + first, length);
    }
    double components[FULL_BASIS] = {0};
    for (size_t j = 0; j < size; j++) {
        for (size_t part = 0; part < parts; part++)
            components[j] += s->partial_dots[part][j];
        coefficients[j] += components[j];
    }
#pragma omp parallel for num_threads(s->ctx->threads) schedule(static) if (parts > 1)
    for (size_t first = 0; first < s->nodes; first += STRIP)
        for (size_t j = 0; j < size; j++)
            add_multiple(next + first, -components[j], vector_at(s, j) + first,
                         kt_min(STRIP, s->nodes - first));
}

/* Arnoldi steps: v joins V, and what is new in A v becomes the next v. If nothing is new, V spans
 * an invariant subspace. Then b stays 0, and this round is the last. */
static bool extend_basis(solver *s) {
    while (s->size < FULL_BASIS) {
        double *next = vector_at(s, s->size + 1), *column = s->projection[s->size];
        KT_TRY(kt_proceed(s->ctx));
        KT_TRY(multiply(s, vector_at(s, s->size), next));
        s->size++;
        double norm_before = kt_norm(s->ctx, next, s->nodes);
        /* Rounding spoils one pass where much cancels. A second pass is known to be enough. */
        orthogonalize(s, next, column);
        orthogonalize(s, next, column);
        double norm_after = kt_norm(s->ctx, next, s->nodes);
        if (norm_after <= BREAKDOWN_FACTOR * TARGET_RESIDUAL * norm_before)
            break;
        column[s->size] = norm_after;
        divide(s, next, norm_after);
    }
    return true;
}

/* This and the next return LAPACK's status. */
static lapack_int find_schur_form(solver *s) {
    for (size_t j = 0; j < s->size; j++)
        memcpy(s->schur[j], s->projection[j], s->size * sizeof(double));
    double work[LAPACK_WORK];
    lapack_int unused_count;
    return LAPACKE_dgees_work(LAPACK_COL_MAJOR, 'V', 'N', NULL, (lapack_int)s->size, s->schur[0],
                              FULL_BASIS, &unused_count, s->real, s->imaginary, s->rotation[0],
                              FULL_BASIS, work, LAPACK_WORK, NULL);
}

/* Reorders the Schur form so that the `count` leading eigenvalues come first, in the order that
 * they had. `*moved` is one more than `count` if that would have parted a complex pair. */
static lapack_int move_to_front(solver *s, size_t count, lapack_int *moved) {
    kt_keyed order[FULL_BASIS];
    for (size_t i = 0; i < s->size; i++) /* a real eigenvalue wins a tie with a complex one */
        order[i] =
            (kt_keyed){kt_key_of_real(ACCEPTED_RESIDUAL * fabs(s->imaginary[i]) - s->real[i]), i};
    kt_sort_serially(order, s->size);
    lapack_logical chosen[FULL_BASIS] = {0};
    for (size_t i = 0; i < kt_min(count, s->size); i++)
        chosen[order[i].value] = 1;

    double work[LAPACK_WORK], unused_condition, unused_separation;
    lapack_int integer_work;
    return LAPACKE_dtrsen_work(LAPACK_COL_MAJOR, 'N', 'V', chosen, (lapack_int)s->size, s->schur[0],
                               FULL_BASIS, s->rotation[0], FULL_BASIS, s->real, s->imaginary, moved,
                               &unused_condition, &unused_separation, work, LAPACK_WORK,
                               &integer_work, 1);
}

/* Finds T and Q, with the leading eigenvalue first and the rest of the best after it. */
static void decompose(void *user) {
    solver *s = user;
    lapack_int moved = 0;
    s->status = find_schur_form(s);
    if (s->status == 0)
        s->status = move_to_front(s, 1, &moved);
    if (s->status == 0)
        s->status = move_to_front(s, KEPT_BASIS, &moved);
    s->kept = (size_t)moved;
}

/* Replaces V with the first `kept` columns of V Q, and moves v up behind them. Going by strips
 * needs no second copy of V. */
static void rotate_basis(const solver *s, size_t kept) {
    assert(kept <= MOST_KEPT && kept <= s->size);
#pragma omp parallel for num_threads(s->ctx->threads) schedule(static) if (s->nodes > STRIP)
    for (size_t first = 0; first < s->nodes; first += STRIP) {
        double rotated[MOST_KEPT][STRIP];
        size_t length = kt_min(STRIP, s->nodes - first);
        for (size_t to = 0; to < kept; to++)
            memset(rotated[to], 0, length * sizeof(double));
        for (size_t to = 0; to < kept; to++)
            for (size_t from = 0; from < s->size; from++)
                add_multiple(rotated[to], s->rotation[to][from], vector_at(s, from) + first,
                             length);
        for (size_t to = 0; to < kept; to++)
            memcpy(vector_at(s, to) + first, rotated[to], length * sizeof(double));
        memmove(vector_at(s, kept) + first, vector_at(s, s->size) + first, length * sizeof(double));
    }
}

/* After Arnoldi steps only the last entry of b is not 0, so the new row bᵀ Q is that entry times
 * the last row of Q. */
static void restart(solver *s, size_t kept) {
    size_t last = s->size - 1;
    double last_of_b = s->projection[last][s->size];
    rotate_basis(s, kept);
    memset(s->projection, 0, sizeof s->projection);
    for (size_t j = 0; j < kept; j++) {
        memcpy(s->projection[j], s->schur[j], kept * sizeof(double));
        s->projection[j][kept] = last_of_b * s->rotation[j][last];
    }
    s->size = kept;
}

/* A complex pair has two columns of V. */
static double estimate_residual(const solver *s) {
    double residual = fabs(s->projection[0][s->size]);
    if (s->imaginary[0] != 0)
        residual = hypot(residual, s->projection[1][s->size]);
    return residual == 0 ? 0 : residual / hypot(s->real[0], s->imaginary[0]);
}

static bool run_rounds(solver *s) {
    for (size_t rounds = 1; rounds <= MOST_RESTARTS && s->estimate > TARGET_RESIDUAL; rounds++) {
        KT_TRY(extend_basis(s));
        KT_TRY(kt_blas_run(s->ctx, decompose, s));
        if (s->status != 0) /* some eigenvalues are too close to be reordered */
            break;
        restart(s, s->kept);
        s->estimate = estimate_residual(s);
        double share_of_digits = log(s->estimate) / log(TARGET_RESIDUAL);
        kt_stage_progress(s->ctx, fmin(1, fmax((double)rounds / MOST_RESTARTS, share_of_digits)));
    }
    return true;
}

/* Judges a real eigenvector by one more product with A itself. */
static bool measure(const solver *s, const double *vector, kt_ritz_value *value) {
    *value = (kt_ritz_value){.real = s->real[0],
                             .imaginary = fabs(s->imaginary[0]),
                             .converged = s->estimate <= TARGET_RESIDUAL};
    if (s->status != 0 || s->imaginary[0] != 0)
        return true;
    double *product = vector_at(s, 1); /* V is no longer needed */
    KT_TRY(multiply(s, vector, product));
    kt_measures sums = kt_measure(s->ctx, vector, product, s->nodes);
    value->real = sums.dot;
    value->converged =
        kt_residual(s->ctx, vector, product, s->nodes, sums.dot, sums.norm) <= ACCEPTED_RESIDUAL;
    return true;
}

static bool solve(solver *s, double *vector, kt_ritz_value *value) {
    size_t values = (FULL_BASIS + 1) * s->nodes;
    KT_TRY(kt_require_memory_often(s->ctx, (double)values * sizeof(double), "the centrality"));
    KT_TRY(KT_NEW(s->ctx, s->vectors, values));
    KT_TRY(KT_NEW(s->ctx, s->partial_dots, parts_of(s->nodes)));
    /* V starts empty, with the start as v. */
    memcpy(vector_at(s, 0), vector, s->nodes * sizeof *vector);
    divide(s, vector_at(s, 0), kt_norm(s->ctx, vector, s->nodes));
    KT_TRY(run_rounds(s));
    memcpy(vector, vector_at(s, 0), s->nodes * sizeof *vector);
    divide(s, vector, kt_norm(s->ctx, vector, s->nodes)); /* restarts wear its length */
    return measure(s, vector, value);
}

bool kt_krylov_schur(kt_context *ctx, const kt_linear_map *map, double *vector,
                     kt_ritz_value *value) {
    solver s = {.ctx = ctx, .map = map, .nodes = map->size, .estimate = INFINITY};
    bool ok = solve(&s, vector, value);
    free(s.vectors);
    free(s.partial_dots);
    return ok;
}
