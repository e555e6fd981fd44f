/* The root is kept between two bounds. For any positive x, it lies between the least and the
 * greatest of (A x)[i] / x[i] (Collatz and Wielandt). Inverse iteration improves x, and so both
 * bounds, faster and faster (Noda, 1971). Its shift is taken halfway between them: the elimination
 * tells on which side the root is, so that no step does worse than bisection. */
#include "centrality/perron.h"

#include "base/memory.h"

#include <float.h>

enum {
    SOLVES_A_MARGIN = 40, /* enough to converge if the next eigenvalue is twice the margin away */
    MOST_SOLVES = 20000   /* with those in which an entry is falling fast */
};

/* The vectors come from inverse iteration at these shares above the root. A smaller margin tells
 * closer eigenvalues apart, but magnifies the rounding, so it is only used if it must be. */
static const double MARGINS[] = {1e-3, 1e-6, 1e-9, 1e-12};

/* An entry that changes by such a factor in a solve is on its way to a tiny value. That takes many
 * solves, but is no sign of a close eigenvalue. */
static const double FALLING_FAST = 10;

typedef struct {
    kt_envelope *envelope;
    const kt_block *block;
    kt_wide low, high;
    kt_wide *x; /* for the bounds; later, a vector as it was before a solve */
} search;

static void tighten_bounds(search *s) {
    const kt_rows *rows = &s->block->rows;
    kt_wide least = s->high, greatest = s->low;
    for (size_t row = 0; row < rows->count; row++) {
        kt_wide product = KT_WIDE_ZERO;
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
            product =
                kt_wide_add(product, kt_wide_times(s->x[rows->columns[i]], kt_weight_at(rows, i)));
        kt_wide ratio = kt_wide_divide(product, s->x[row]);
        least = kt_wide_min(least, ratio);
        greatest = kt_wide_max(greatest, ratio);
    }
    s->low = kt_wide_max(s->low, least);
    s->high = kt_wide_min(s->high, greatest);
}

static bool narrow(search *s) {
    kt_wide middle = kt_wide_sqrt(kt_wide_multiply(s->low, s->high));
    bool above;
    KT_TRY(kt_envelope_factor(s->envelope, middle, &above));
    if (above) {
        s->high = middle;
    } else {
        s->low = middle;
        KT_TRY(kt_envelope_factor(s->envelope, s->high, &above));
    }
    if (!above) { /* the upper bound is the root, but for rounding */
        s->low = s->high;
        return true;
    }
    kt_envelope_solve(s->envelope, false, s->x);
    tighten_bounds(s);
    return true;
}

static bool find_root(search *s, kt_eigenvalue *root) {
    const kt_rows *rows = &s->block->rows;
    size_t longest_row = 0;
    for (size_t row = 0; row < rows->count; row++) {
        s->x[row] = KT_WIDE_ONE;
        longest_row = kt_max(longest_row, rows->starts[row + 1] - rows->starts[row]);
    }
    s->low = KT_WIDE_ZERO;
    s->high = kt_wide_of(DBL_MAX);
    tighten_bounds(s);
    while (kt_wide_ratio(s->high, s->low) > 1 + 2 * DBL_EPSILON)
        KT_TRY(narrow(s));
    /* The rounding is that of a sum, which acts as a change of so much in each weight. */
    double rounding = (64 + (double)longest_row) * DBL_EPSILON;
    *root = (kt_eigenvalue){.value = s->high, .error = kt_wide_times(s->high, rounding)};
    return true;
}

/* One step. It returns by what share the entries moved against each other, and scales their sum
 * to 1. */
static double iterate_once(const search *s, bool transposed, kt_wide *vector) {
    size_t size = s->block->size;
    kt_wide *before = s->x;
    memcpy(before, vector, size * sizeof *vector);
    kt_envelope_solve(s->envelope, transposed, vector);
    kt_wide least = kt_wide_divide(vector[0], before[0]), greatest = least;
    kt_wide sum = KT_WIDE_ZERO;
    for (size_t row = 0; row < size; row++) {
        kt_wide growth = kt_wide_divide(vector[row], before[row]);
        least = kt_wide_min(least, growth);
        greatest = kt_wide_max(greatest, growth);
        sum = kt_wide_add(sum, vector[row]);
    }
    for (size_t row = 0; row < size; row++)
        vector[row] = kt_wide_divide(vector[row], sum);
    return kt_wide_ratio(greatest, least) - 1;
}

static bool iterate_at(const search *s, double margin, bool transposed, kt_wide *vector,
                       bool *settled) {
    const double rounding = 100 * DBL_EPSILON / margin;
    double last_change = INFINITY;
    size_t slow_solves = 0;
    for (size_t solves = 0; !*settled && solves < MOST_SOLVES && slow_solves < SOLVES_A_MARGIN;
         solves++) {
        KT_TRY(kt_proceed(s->block->ctx));
        double change = iterate_once(s, transposed, vector);
        *settled = change <= 8 * DBL_EPSILON || (change <= rounding && change > last_change / 2);
        if (change < FALLING_FAST)
            slow_solves++;
        last_change = change;
    }
    return true;
}

static bool find_vectors(const search *s, kt_eigenvalue *root, const kt_eigenvectors *vectors) {
    size_t size = s->block->size;
    for (size_t row = 0; row < size; row++) {
        vectors->right[row] = vectors->left[row] = KT_WIDE_ONE;
        vectors->second[row] = kt_wide_of(kt_start_entry(1, row));
    }
    bool right = false, second = false, left = s->block->symmetric; /* whether each has settled */
    for (size_t i = 0; i < KT_COUNT_OF(MARGINS) && !(right && second && left); i++) {
        bool above;
        KT_TRY(kt_envelope_factor(s->envelope, kt_wide_times(root->value, 1 + MARGINS[i]), &above));
        root->tiny_gap = !right && (!above || i + 1 == KT_COUNT_OF(MARGINS));
        if (!above)
            break;
        KT_TRY(iterate_at(s, MARGINS[i], false, vectors->right, &right));
        KT_TRY(iterate_at(s, MARGINS[i], false, vectors->second, &second));
        KT_TRY(iterate_at(s, MARGINS[i], true, vectors->left, &left));
    }
    if (s->block->symmetric)
        memcpy(vectors->left, vectors->right, size * sizeof(kt_wide));
    return true;
}

bool kt_perron_by_elimination(kt_envelope *envelope, kt_eigenvalue *root,
                              const kt_eigenvectors *vectors) {
    search s = {.envelope = envelope, .block = envelope->block};
    KT_TRY(KT_NEW(s.block->ctx, s.x, s.block->size));
    bool ok = find_root(&s, root);
    if (ok && vectors->right)
        ok = find_vectors(&s, root, vectors);
    free(s.x);
    return ok;
}
