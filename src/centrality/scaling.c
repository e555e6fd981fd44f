#include "centrality/scaling.h"

#include "base/memory.h"

enum {
    MOST_BALANCING_SWEEPS = 200, /* any X will do, and most graphs settle in a few dozen */
    MOST_POLISHING_SWEEPS = 500
};

/* As shares of a scaled solution's largest entry: above the first, an entry has 11 digits or so;
 * below the second, it has none. */
static const double TRUSTED = 1e-4, NOISE = 1e-13;
static const double SETTLED = 1e-13; /* the relative change that ends the polishing */

/* The largest binary logarithm of a[row][j] × X[j]^side, leaving out the diagonal. */
static double largest_in(const kt_rows *rows, size_t row, const double *logarithms, double side) {
    double largest = -INFINITY;
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
        size_t column = rows->columns[i];
        double size = (double)kt_wide_of(rows->weights[i]).exponent + side * logarithms[column];
        if (column != row && size > largest)
            largest = size;
    }
    return largest;
}

static bool sweep_until_balanced(const kt_block *block, double *logarithms) {
    double largest_move = INFINITY;
    for (size_t sweep = 0; sweep < MOST_BALANCING_SWEEPS && largest_move > 0.25; sweep++) {
        largest_move = 0;
        for (size_t row = 0; row < block->size; row++) {
            KT_TRY(kt_proceed(block->ctx));
            double leaving = largest_in(&block->rows, row, logarithms, 1);
            double arriving = largest_in(&block->transposed, row, logarithms, -1);
            double balanced = (leaving - arriving) / 2;
            largest_move = fmax(largest_move, fabs(balanced - logarithms[row]));
            logarithms[row] = balanced;
        }
    }
    return true;
}

static bool balance(kt_scaled_block *scaled) {
    const kt_block *block = scaled->block;
    KT_TRY(KT_NEW(block->ctx, scaled->exponents, block->size));
    double *logarithms;
    KT_TRY(KT_NEW_ZEROED(block->ctx, logarithms, block->size));
    bool ok = sweep_until_balanced(block, logarithms);
    for (size_t row = 0; row < block->size; row++)
        scaled->exponents[row] = llround(logarithms[row]);
    free(logarithms);
    return ok;
}

/* Of X⁻¹ A X. */
static kt_wide balanced_weight(const kt_scaled_block *scaled, size_t row, size_t entry) {
    const kt_rows *rows = scaled->original;
    int64_t power = kt_row_exponent(scaled, rows->columns[entry]) - kt_row_exponent(scaled, row);
    return kt_wide_shift(kt_wide_of(rows->weights[entry]), power);
}

static int64_t largest_exponent(const kt_scaled_block *scaled, int64_t largest) {
    const kt_rows *rows = scaled->original;
    for (size_t row = 0; row < rows->count; row++) {
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            int64_t exponent = balanced_weight(scaled, row, i).exponent;
            largest = exponent > largest ? exponent : largest;
        }
    }
    return largest;
}

static bool prepare_product(kt_scaled_block *scaled) {
    kt_context *ctx = scaled->block->ctx;
    const kt_rows *rows = scaled->original;
    scaled->rows.count = rows->count;
    scaled->rows.starts = rows->starts;
    scaled->rows.columns = rows->columns;
    if (rows->weights) {
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, 1024) if (rows->count > 1024)
        for (size_t row = 0; row < rows->count; row++)
            for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
                scaled->rows.weights[i] =
                    kt_wide_to_real(kt_wide_shift(balanced_weight(scaled, row, i), -scaled->shift));
    }
    return kt_product_create(ctx, &scaled->rows, rows->count, &scaled->product);
}

bool kt_scaled_block_create(const kt_block *block, kt_wide also, kt_scaled_block *scaled) {
    assert(block->size > 1);
    *scaled = (kt_scaled_block){.block = block, .original = &block->rows};
    if (block->careful && block->rows.weights)
        KT_TRY(balance(scaled));
    if (block->rows.weights) {
        size_t entries = block->rows.starts[block->size];
        KT_TRY(kt_require_memory_often(block->ctx, (double)entries * sizeof(double),
                                       "the centrality"));
        KT_TRY(KT_NEW(block->ctx, scaled->rows.weights, entries));
        scaled->shift = largest_exponent(scaled, also.exponent);
    }
    return prepare_product(scaled);
}

bool kt_scaled_block_transpose(kt_scaled_block *scaled) {
    kt_product_free(scaled->product);
    scaled->product = NULL;
    scaled->transposed = true;
    scaled->original = &scaled->block->transposed;
    return prepare_product(scaled);
}

void kt_scaled_block_free(kt_scaled_block *scaled) {
    kt_product_free(scaled->product);
    free(scaled->rows.weights);
    free(scaled->exponents);
}

typedef struct {
    const kt_scaled_block *scaled;
    const double *solution;
    double largest; /* of its entries' sizes */
    kt_wide factor, lambda;
    const kt_wide *b;
    kt_wide *x;
} unscaling;

/* Entries below `least`, as a share of the largest, become 0. */
static void copy_entries(const unscaling *u, double least) {
    for (size_t row = 0; row < u->scaled->block->size; row++) {
        double entry = fabs(u->solution[row]) < least * u->largest ? 0 : u->solution[row];
        u->x[row] = kt_wide_shift(kt_wide_times(u->factor, entry), kt_row_exponent(u->scaled, row));
    }
}

/* Solves one row's equation for its own entry, and tells whether that has settled. */
static bool relax(const unscaling *u, size_t row) {
    const kt_rows *rows = u->scaled->original;
    kt_wide_sum sum = KT_EMPTY_SUM;
    kt_wide pivot = u->lambda;
    if (u->b)
        kt_wide_sum_add(&sum, u->b[row]);
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
        if (rows->columns[i] == row)
            pivot = kt_wide_subtract(pivot, kt_wide_of(kt_weight_at(rows, i)));
        else
            kt_wide_sum_add(&sum, kt_wide_times(u->x[rows->columns[i]], kt_weight_at(rows, i)));
    }
    if (pivot.fraction == 0)
        return false;
    kt_wide residual = kt_wide_subtract(sum.value, kt_wide_multiply(pivot, u->x[row]));
    u->x[row] = kt_wide_divide(sum.value, pivot);
    return !kt_wide_less(kt_wide_times(sum.of_sizes, SETTLED), kt_wide_abs(residual));
}

/* Unscaling, or the nodes upstream, can make much of an entry that was mere rounding. So the small
 * entries are worked out again from the trusted ones, by Gauss–Seidel sweeps in both directions. */
static bool polish(const unscaling *u) {
    const kt_block *block = u->scaled->block;
    copy_entries(u, NOISE);
    bool settled = false;
    for (size_t sweep = 0; sweep < MOST_POLISHING_SWEEPS && !settled; sweep++) {
        settled = true;
        for (size_t i = 0; i < block->size; i++) {
            KT_TRY(kt_proceed(block->ctx));
            size_t row = sweep % 2 ? block->size - 1 - i : i;
            if (fabs(u->solution[row]) < TRUSTED * u->largest && !relax(u, row))
                settled = false;
        }
    }
    if (!settled && block->negative) /* with mixed signs, the sweeps can diverge */
        copy_entries(u, 0);
    return true;
}

bool kt_unscale(const kt_scaled_block *scaled, const double *solution, kt_wide factor,
                kt_wide lambda, const kt_wide *b, kt_wide *x) {
    unscaling u = {
        .scaled = scaled, .solution = solution, .factor = factor, .lambda = lambda, .b = b, .x = x};
    for (size_t row = 0; row < scaled->block->size; row++)
        u.largest = fmax(u.largest, fabs(solution[row]));
    if (scaled->block->careful)
        return polish(&u);
    copy_entries(&u, 0);
    return true;
}
