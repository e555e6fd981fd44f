#include "centrality/ceiling.h"

#include "base/memory.h"

#include <math.h>

enum {
    MOST_SWEEPS = 50
};

static const double ROUNDING = 1e-9; /* of a sum, and of a tie */
static const double HOPELESS = 1e9;  /* an entry past this leaves no margin above that */

double kt_right_end(const kt_condensation *condensation, size_t row) {
    const kt_rows *rows = &condensation->graph->rows;
    const uint32_t *component_of = condensation->components.of_row;
    double center = 0, radius = 0;
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
        if (rows->columns[i] == row)
            center = kt_weight_at(rows, i);
        else if (component_of[rows->columns[i]] == component_of[row])
            radius += fabs(kt_weight_at(rows, i));
    }
    return center + radius + ROUNDING * (radius > 0 ? radius + fabs(center) : 0);
}

/* An entry of |A| x, within the component whose positions start at `first`. */
static double product_at(const kt_condensation *condensation, size_t first, size_t size, size_t at,
                         const double *x) {
    const kt_rows *rows = &condensation->graph->rows;
    size_t row = condensation->members.members[first + at];
    double sum = 0;
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
        size_t column = condensation->position_of[rows->columns[i]] - first;
        if (column < size)
            sum += fabs(kt_weight_at(rows, i)) * x[column];
    }
    return sum;
}

/* Any positive x with |A| x < bound × x is a proof. If there is one, x = 1 + |A| x / bound is one,
 * and Gauss–Seidel sweeps rise towards it. */
bool kt_prove_below(const kt_condensation *condensation, size_t component, double bound,
                    bool *proven) {
    kt_context *ctx = condensation->ctx;
    size_t first = condensation->members.starts[component];
    size_t size = kt_group_size(&condensation->members, component);
    double *x;
    KT_TRY(KT_NEW_ZEROED(ctx, x, size));
    bool has_hope = isnormal(bound) && bound > 0;
    *proven = false;
    for (size_t sweep = 0; sweep < MOST_SWEEPS && has_hope && !*proven; sweep++) {
        for (size_t at = 0; at < size && has_hope; at++) {
            x[at] = 1 + product_at(condensation, first, size, at, x) / bound;
            has_hope = x[at] < HOPELESS && kt_proceed(ctx);
        }
        *proven = has_hope;
        for (size_t at = 0; at < size && *proven; at++)
            *proven = product_at(condensation, first, size, at, x) / bound < (1 - ROUNDING) * x[at];
    }
    free(x);
    return kt_proceed(ctx);
}
