/* Far from a symmetric matrix, many numbers that are no eigenvalues have a vector with a residual
 * as small as rounding (Trefethen and Embree, "Spectra and Pseudospectra", 2005). So the transpose
 * is solved too. It must give the same value, and its vector y bounds the error: to first order,
 * that is y · r / y · x, for the vector x with the residual r. */
#include "centrality/iterative.h"

#include "base/memory.h"
#include "centrality/krylov_schur.h"
#include "centrality/scaling.h"
#include "krylov/vector.h"

#include <float.h>

/* Relative errors of an eigenvalue: the most that counts as established, and the least claimed. */
static const double MOST_ERROR = 1e-10, LEAST_ERROR = 1e-13;
/* An estimate that is not established may be too low by this share of the matrix's scale. The
 * method is quick to find an eigenvalue that stands out by so much. */
static const double ESTIMATE_ERROR = 0.1;

typedef struct {
    double *vector;
    kt_ritz_value value;
} solution;

typedef struct {
    kt_context *ctx;
    const kt_block *block;
    kt_scaled_block scaled;
    solution right, second, left;
    double *residual; /* of `right` */
} solver;

static bool multiply(const void *scaled, const double *x, double *y) {
    return kt_product_add(((const kt_scaled_block *)scaled)->product, x, y);
}

static bool solve(solver *s, solution *found) {
    kt_linear_map map = {.size = s->block->size, .multiply = multiply, .user = &s->scaled};
    return kt_krylov_schur(s->ctx, &map, found->vector, &found->value);
}

static bool solve_from(solver *s, uint64_t seed, solution *found) {
    if (!found->vector)
        KT_TRY(KT_NEW(s->ctx, found->vector, s->block->size));
    for (size_t row = 0; row < s->block->size; row++)
        found->vector[row] = kt_start_entry(seed, row);
    return solve(s, found);
}

static double modulus(kt_ritz_value value) {
    return hypot(value.real, value.imaginary);
}

static double distance(kt_ritz_value a, kt_ritz_value b) {
    return hypot(a.real - b.real, a.imaginary - b.imaginary);
}

static bool agree(kt_ritz_value a, kt_ritz_value b) {
    return a.converged && b.converged && distance(a, b) <= MOST_ERROR * modulus(a);
}

/* With negative weights, the uniform start can lack the leading eigenvector altogether. So it
 * counts only if a random start comes to the same value. */
static bool solve_right(solver *s, bool twice) {
    KT_TRY(solve_from(s, 0, &s->right));
    if (s->block->negative || (twice && s->right.value.converged))
        KT_TRY(solve_from(s, 1, &s->second));
    if (!s->block->negative || agree(s->right.value, s->second.value))
        return true;
    if (s->right.value.converged && distance(s->right.value, s->second.value) <= LEAST_ERROR)
        return true; /* both are about 0, where a residual is never small beside the value */
    if (s->second.value.converged)
        return solve_from(s, 2, &s->right);
    s->right.value = s->second.value;
    return true;
}

static bool find_residual(solver *s) {
    KT_TRY(KT_NEW(s->ctx, s->residual, s->block->size));
    for (size_t row = 0; row < s->block->size; row++)
        s->residual[row] = -s->right.value.real * s->right.vector[row];
    return multiply(&s->scaled, s->right.vector, s->residual);
}

/* With negative weights it starts from the right vector. That cannot lack the left one, and of a
 * repeated eigenvalue's left vectors it finds one that fits it. */
static bool solve_left(solver *s) {
    KT_TRY(kt_scaled_block_transpose(&s->scaled));
    if (!s->block->negative)
        return solve_from(s, 0, &s->left);
    if (s->right.value.imaginary != 0)
        return solve_from(s, 1, &s->left);
    KT_TRY(KT_NEW(s->ctx, s->left.vector, s->block->size));
    memcpy(s->left.vector, s->right.vector, s->block->size * sizeof(double));
    return solve(s, &s->left);
}

static double first_order_error(const solver *s) {
    const double *x = s->right.vector, *y = s->left.vector;
    double rounding = DBL_EPSILON * fabs(s->right.value.real);
    double weighted_residual = 0, overlap = 0;
    for (size_t row = 0; row < s->block->size; row++) {
        weighted_residual += fabs(y[row]) * (fabs(s->residual[row]) + rounding * fabs(x[row]));
        overlap += y[row] * x[row];
    }
    return overlap == 0 ? INFINITY : weighted_residual / fabs(overlap);
}

/* Makes the sum of the entries positive. Without negative weights no entry is then below 0, by the
 * Perron–Frobenius theorem; this clears those that rounding has put there, and returns the worst.
 */
static double make_positive(const kt_block *block, double *vector) {
    double sum = 0, lowest = 0;
    for (size_t row = 0; row < block->size; row++)
        sum += vector[row];
    for (size_t row = 0; row < block->size; row++) {
        double entry = sum < 0 ? -vector[row] : vector[row];
        if (!block->negative && entry < 0) {
            lowest = fmin(lowest, entry);
            entry = 0;
        }
        vector[row] = entry;
    }
    return lowest;
}

/* Sets the outcome, and the error in the scale of B. */
static bool judge(solver *s, kt_eigen_outcome *outcome, double *error) {
    const double more_than_rounding = 1e-6;
    kt_ritz_value right = s->right.value;
    bool real = right.imaginary == 0;
    *outcome = modulus(right) < MOST_ERROR ? KT_ILL_CONDITIONED : KT_UNCONVERGED;
    *error = ESTIMATE_ERROR * fmax(1, modulus(right));
    if (!right.converged)
        return true;
    double bound = 0;
    if (!s->block->symmetric) {
        KT_TRY(find_residual(s));
        KT_TRY(solve_left(s));
        if (!s->left.value.converged)
            return true;
        bound = distance(right, s->left.value) + (real ? first_order_error(s) : 0);
    }
    *outcome = KT_ILL_CONDITIONED;
    if (!(bound <= MOST_ERROR * modulus(right)))
        return true;
    if (!s->block->negative &&
        (!real || make_positive(s->block, s->right.vector) < -more_than_rounding))
        return true;
    *outcome = real ? KT_ESTABLISHED : KT_COMPLEX;
    *error = fmax(bound, LEAST_ERROR * modulus(right));
    return true;
}

static bool unscale(const solver *s, bool left, double *vector, kt_wide lambda, kt_wide *x) {
    kt_scaled_block side = s->scaled;
    side.transposed = left;
    side.original = left ? &s->block->transposed : &s->block->rows;
    make_positive(s->block, vector);
    return kt_unscale(&side, vector, KT_WIDE_ONE, lambda, NULL, x);
}

static bool hand_over(const solver *s, kt_wide lambda, const kt_eigenvectors *vectors) {
    /* A second start that did not converge shows nothing either way. */
    double *second = agree(s->right.value, s->second.value) ? s->second.vector : s->right.vector;
    double *left = s->block->symmetric ? s->right.vector : s->left.vector;
    KT_TRY(unscale(s, false, s->right.vector, lambda, vectors->right));
    KT_TRY(unscale(s, false, second, lambda, vectors->second));
    return unscale(s, true, left, lambda, vectors->left);
}

static bool find_eigenpair(solver *s, kt_eigenvalue *leading, const kt_eigenvectors *vectors) {
    KT_TRY(kt_scaled_block_create(s->block, KT_WIDE_ZERO, &s->scaled));
    KT_TRY(solve_right(s, vectors->right));
    double error;
    *leading = (kt_eigenvalue){0};
    KT_TRY(judge(s, &leading->outcome, &error));
    leading->value = kt_wide_shift(kt_wide_of(s->right.value.real), s->scaled.shift);
    leading->error = kt_wide_shift(kt_wide_of(error), s->scaled.shift);
    if (leading->outcome != KT_ESTABLISHED || !vectors->right)
        return true;
    return hand_over(s, leading->value, vectors);
}

bool kt_eigenpair_by_iteration(const kt_block *block, kt_eigenvalue *leading,
                               const kt_eigenvectors *vectors) {
    solver s = {.ctx = block->ctx, .block = block};
    bool ok = find_eigenpair(&s, leading, vectors);
    kt_scaled_block_free(&s.scaled);
    free(s.right.vector);
    free(s.second.vector);
    free(s.left.vector);
    free(s.residual);
    return ok;
}

/* One more row and column turn the linear system into an eigenproblem, with λ as its leading
 * eigenvalue:
 *
 *     [ B  b ] [ x ]       [ x ]
 *     [ 0  λ ] [ 1 ]  =  λ [ 1 ]
 */
typedef struct {
    kt_scaled_block scaled;
    double lambda;
    double *border; /* b, scaled as B is, and then divided by `border_scale` */
    kt_wide border_scale;
    double *vector, *residual;
} bordered;

static bool multiply_bordered(const void *user, const double *x, double *y) {
    const bordered *m = user;
    size_t last = m->scaled.block->size;
    for (size_t row = 0; row < last; row++)
        y[row] += m->border[row] * x[last];
    y[last] += m->lambda * x[last];
    return multiply(&m->scaled, x, y);
}

/* To the length of λ, or of the weights if they are larger, so that x is not much shorter than 1.
 */
static void scale_border(bordered *m, const kt_wide *b) {
    size_t size = m->scaled.block->size;
    kt_wide squares = KT_WIDE_ZERO;
    for (size_t row = 0; row < size; row++) {
        kt_wide entry = kt_wide_shift(b[row], -kt_row_exponent(&m->scaled, row));
        squares = kt_wide_add(squares, kt_wide_multiply(entry, entry));
    }
    kt_wide scale = kt_wide_times(kt_wide_sqrt(squares), 1 / fmax(1, fabs(m->lambda)));
    for (size_t row = 0; row < size; row++)
        m->border[row] =
            kt_wide_ratio(kt_wide_shift(b[row], -kt_row_exponent(&m->scaled, row)), scale);
    m->border_scale = kt_wide_shift(scale, -m->scaled.shift);
}

/* The residual must be small beside b, and not only beside a long x. */
static bool check_solution(bordered *m, bool *solved) {
    const double most_residual = 1e-8;
    kt_context *ctx = m->scaled.block->ctx;
    size_t last = m->scaled.block->size;
    for (size_t row = 0; row <= last; row++)
        m->residual[row] = -m->lambda * m->vector[row];
    KT_TRY(multiply_bordered(m, m->vector, m->residual));
    double of_b = fabs(m->vector[last]) * kt_norm(ctx, m->border, last);
    *solved = kt_norm(ctx, m->residual, last) < most_residual * of_b;
    return true;
}

static bool solve_bordered(bordered *m, const kt_block *block, kt_wide lambda, const kt_wide *b,
                           kt_wide *x, bool *solved) {
    kt_context *ctx = block->ctx;
    size_t last = block->size;
    KT_TRY(kt_scaled_block_create(block, lambda, &m->scaled));
    KT_TRY(KT_NEW(ctx, m->border, last));
    KT_TRY(KT_NEW_ZEROED(ctx, m->vector, last + 1));
    KT_TRY(KT_NEW(ctx, m->residual, last + 1));
    m->lambda = kt_wide_to_real(kt_wide_shift(lambda, -m->scaled.shift));
    scale_border(m, b);

    m->vector[last] = 1;
    kt_linear_map map = {.size = last + 1, .multiply = multiply_bordered, .user = m};
    kt_ritz_value value;
    KT_TRY(kt_krylov_schur(ctx, &map, m->vector, &value));
    KT_TRY(check_solution(m, solved));
    if (!*solved)
        return true;
    kt_wide factor = kt_wide_divide(m->border_scale, kt_wide_of(m->vector[last]));
    return kt_unscale(&m->scaled, m->vector, factor, lambda, b, x);
}

bool kt_solve_by_iteration(const kt_block *block, kt_wide lambda, const kt_wide *b, kt_wide *x,
                           bool *solved) {
    bordered m = {0};
    bool ok = solve_bordered(&m, block, lambda, b, x, solved);
    kt_scaled_block_free(&m.scaled);
    free(m.border);
    free(m.vector);
    free(m.residual);
    return ok;
}
