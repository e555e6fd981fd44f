/* A node's entry comes from those that it points to: λ x[i] = Σ A[i][j] x[j]. So an eigenvector of
 * a basic component spreads upstream, by one linear system for each component on the way. It cannot
 * pass another basic one, whose system has no solution. Call a basic component with no other
 * upstream of it a "source". By the theorem of Frobenius and Victory, the eigenvectors without a
 * negative entry are just the mixes of one from each source.
 *
 * The mix that is taken is the one that power iteration from a uniform start tends to. That is the
 * leading term of (z I − A)⁻¹ 1 as z falls to λ (Rothblum, 1981). It is found in one sweep from the
 * sinks upwards, in which each basic component on a path raises the order of the pole by one. */
#include "centrality/eigenvector.h"

#include "base/memory.h"
#include "centrality/component.h"
#include "krylov/vector.h"

/* A sum below this share of its terms' sizes is taken for their rounding. */
static const double CANCELLED = 1e-11;
/* Of each row's equation, as a share of λ times the largest entry. */
static const double MOST_RESIDUAL = 1e-8;

typedef struct {
    kt_context *ctx;
    const kt_condensation *condensation;
    const kt_spectrum *spectrum;
    const kt_groups *members;
    size_t count; /* of components */

    /* By component. */
    bool *below_basic; /* whether a basic one is upstream of it */
    uint32_t *orders;  /* of its pole; in an eigenvector, 1 if it reaches a source and else 0 */
    kt_wide *shares;   /* of a basic one's own vector; set for no others */
    /* By position. */
    kt_wide *x, *b;
    double *second;

    bool solved; /* false once a linear system has had no solution */
} assembly;

static bool is_source(const assembly *a, size_t component) {
    return a->spectrum->is_basic[component] && !a->below_basic[component];
}

/* Returns the number of sources. */
static size_t mark_what_is_below(const assembly *a) {
    const kt_rows *rows = &a->condensation->graph->rows;
    const uint32_t *component_of = a->condensation->components.of_row;
    size_t sources = 0;
    for (size_t component = a->count; component-- > 0;) {
        sources += is_source(a, component);
        if (!a->spectrum->is_basic[component] && !a->below_basic[component])
            continue;
        for (size_t at = a->members->starts[component]; at < a->members->starts[component + 1];
             at++) {
            size_t row = a->members->members[at];
            for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
                if (component_of[rows->columns[i]] != component && kt_weight_at(rows, i) != 0)
                    a->below_basic[component_of[rows->columns[i]]] = true;
        }
    }
    return sources;
}

static kt_wide unless_cancelled(kt_wide_sum sum) {
    bool cancelled = kt_wide_less(kt_wide_abs(sum.value), kt_wide_times(sum.of_sizes, CANCELLED));
    return cancelled ? KT_WIDE_ZERO : sum.value;
}

/* The highest order among the components that this one points to. */
static uint32_t order_below(const assembly *a, size_t component) {
    const kt_rows *rows = &a->condensation->graph->rows;
    uint32_t highest = 0;
    for (size_t at = a->members->starts[component]; at < a->members->starts[component + 1]; at++) {
        size_t row = a->members->members[at];
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            size_t other = a->condensation->components.of_row[rows->columns[i]];
            if (other != component && kt_weight_at(rows, i) != 0 && a->orders[other] > highest)
                highest = a->orders[other];
        }
    }
    return highest;
}

/* Sets b to what the component gets from those of this order, and tells whether that is anything.
 */
static bool gather(const assembly *a, size_t component, uint32_t order) {
    const kt_rows *rows = &a->condensation->graph->rows;
    bool anything = false;
    for (size_t at = a->members->starts[component]; at < a->members->starts[component + 1]; at++) {
        size_t row = a->members->members[at];
        kt_wide_sum sum = KT_EMPTY_SUM;
        if (order == 0)
            kt_wide_sum_add(&sum, KT_WIDE_ONE); /* the start */
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++) {
            size_t other = a->condensation->components.of_row[rows->columns[i]];
            if (other == component || kt_weight_at(rows, i) == 0 || a->orders[other] != order)
                continue;
            kt_wide entry = a->x[a->condensation->position_of[rows->columns[i]]];
            kt_wide_sum_add(&sum, kt_wide_times(entry, kt_weight_at(rows, i)));
        }
        a->b[at] = unless_cancelled(sum);
        anything = anything || a->b[at].fraction != 0;
    }
    return anything;
}

static void set_to_multiple(const assembly *a, size_t component, kt_wide factor,
                            const kt_wide *vector) {
    for (size_t at = a->members->starts[component]; at < a->members->starts[component + 1]; at++)
        a->x[at] = factor.fraction == 0 ? KT_WIDE_ZERO : kt_wide_multiply(factor, vector[at]);
}

/* For a component that is not basic. */
static bool solve_for(assembly *a, size_t component, uint32_t order) {
    a->orders[component] = order;
    if (!gather(a, component, order)) {
        set_to_multiple(a, component, KT_WIDE_ZERO, a->x);
        return true;
    }
    size_t first = a->members->starts[component];
    return kt_component_solve(a->condensation, component, a->spectrum->leading.value, a->b + first,
                              a->x + first, &a->solved);
}

static kt_wide dot_with_left(const assembly *a, size_t component, const kt_wide *vector) {
    kt_wide_sum sum = KT_EMPTY_SUM;
    for (size_t at = a->members->starts[component]; at < a->members->starts[component + 1]; at++)
        kt_wide_sum_add(&sum, kt_wide_multiply(a->spectrum->vectors.left[at], vector[at]));
    return unless_cancelled(sum);
}

/* A basic component keeps only the part of b that lies along its eigenvector. Negative weights can
 * cancel that, and it then begins a chain of its own, as it would from any other start. */
static void project(const assembly *a, size_t component, uint32_t order) {
    const kt_wide *right = a->spectrum->vectors.right;
    gather(a, component, order);
    kt_wide along = dot_with_left(a, component, a->b), unit = dot_with_left(a, component, right);
    bool cancelled = along.fraction == 0 || unit.fraction == 0;
    a->shares[component] = cancelled ? KT_WIDE_ONE : kt_wide_divide(along, unit);
    a->orders[component] = cancelled ? 1 : order + 1;
    set_to_multiple(a, component, a->shares[component], right);
}

/* Sets the shares of the sources, and `*longest_chain` to the highest order. */
static bool find_shares(assembly *a, size_t *longest_chain) {
    for (size_t component = 0; component < a->count && a->solved; component++) {
        KT_TRY(kt_proceed(a->ctx));
        if (a->spectrum->is_basic[component])
            project(a, component, order_below(a, component));
        else if (a->below_basic[component])
            KT_TRY(solve_for(a, component, order_below(a, component)));
    }
    *longest_chain = 0;
    for (size_t component = 0; component < a->count; component++)
        if (is_source(a, component))
            *longest_chain = kt_max(*longest_chain, a->orders[component]);
    for (size_t component = 0; component < a->count; component++)
        if (is_source(a, component) && a->orders[component] < *longest_chain)
            a->shares[component] = KT_WIDE_ZERO;
    return true;
}

/* Unless it is careful, an iterative method leaves rounding of about this size in every entry.
 * Adding as much to the second solution shows whether the nodes upstream magnify it. */
static void add_rounding(const assembly *a, size_t component) {
    const double share_of_largest = 1e-15;
    size_t first = a->members->starts[component], end = a->members->starts[component + 1];
    kt_wide largest = KT_WIDE_ZERO;
    for (size_t at = first; at < end; at++)
        largest = kt_wide_max(largest, kt_wide_abs(a->x[at]));
    for (size_t at = first; at < end; at++)
        a->x[at] = kt_wide_add(a->x[at], kt_wide_times(largest, share_of_largest));
}

/* Fills x with the mix of the sources' `vectors`, spread upstream. */
static bool spread(assembly *a, const kt_wide *vectors, bool with_rounding) {
    for (size_t component = 0; component < a->count && a->solved; component++) {
        KT_TRY(kt_proceed(a->ctx));
        bool source = is_source(a, component);
        if (!source && !a->below_basic[component] && order_below(a, component) == 1) {
            KT_TRY(solve_for(a, component, 1));
        } else {
            a->orders[component] = source;
            set_to_multiple(a, component, source ? a->shares[component] : KT_WIDE_ZERO, vectors);
        }
        if (with_rounding && a->solved && kt_group_size(a->members, component) > 1)
            add_rounding(a, component);
    }
    return true;
}

static kt_wide largest_entry(const assembly *a) {
    /* Entries that tie but for rounding must not make the sign depend on it. */
    const double clearly_larger = 1 + 1e-9;
    kt_wide largest = KT_WIDE_ZERO;
    for (size_t row = 0; row < a->condensation->graph->nodes; row++) {
        kt_wide entry = a->x[a->condensation->position_of[row]];
        if (kt_wide_less(kt_wide_times(kt_wide_abs(largest), clearly_larger), kt_wide_abs(entry)))
            largest = entry;
    }
    return largest;
}

/* The solvers have checked the residual of the balanced matrix, which says little of this one. */
static bool fits_every_row(const assembly *a) {
    const kt_rows *rows = &a->condensation->graph->rows;
    const uint32_t *position_of = a->condensation->position_of;
    kt_wide lambda = a->spectrum->leading.value;
    kt_wide scale = kt_wide_abs(kt_wide_multiply(lambda, largest_entry(a)));
    size_t misfits = 0;
#pragma omp parallel for num_threads(a->ctx->threads) schedule(dynamic, 1024) reduction(+ : misfits)
    for (size_t row = 0; row < rows->count; row++) {
        kt_wide_sum sum = KT_EMPTY_SUM;
        for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
            kt_wide_sum_add(
                &sum, kt_wide_times(a->x[position_of[rows->columns[i]]], kt_weight_at(rows, i)));
        kt_wide residual =
            kt_wide_subtract(sum.value, kt_wide_multiply(lambda, a->x[position_of[row]]));
        kt_wide allowed = kt_wide_times(kt_wide_add(scale, sum.of_sizes), MOST_RESIDUAL);
        misfits += kt_wide_less(allowed, kt_wide_abs(residual));
    }
    return misfits == 0;
}

/* x with unit length, and with its largest entry positive. */
static bool normalize(const assembly *a, double **unit) {
    size_t nodes = a->condensation->graph->nodes;
    KT_TRY(KT_NEW(a->ctx, *unit, nodes));
    kt_wide largest = largest_entry(a);
    for (size_t at = 0; at < nodes; at++)
        (*unit)[at] = kt_wide_ratio(a->x[at], largest);
    double length = kt_norm(a->ctx, *unit, nodes);
    for (size_t at = 0; at < nodes; at++) {
        double entry = (*unit)[at] / length;
        bool is_rounding = entry <= 0 && !a->condensation->graph->tally.negative;
        (*unit)[at] = is_rounding ? 0 : entry;
    }
    return true;
}

/* Either may have either sign. */
static double distance_between(const double *a, const double *b, size_t count) {
    double same_sign = 0, opposite_sign = 0;
    for (size_t i = 0; i < count; i++) {
        same_sign += (a[i] - b[i]) * (a[i] - b[i]);
        opposite_sign += (a[i] + b[i]) * (a[i] + b[i]);
    }
    return sqrt(fmin(same_sign, opposite_sign));
}

/* With negative weights, an eigenvector may have any signs, so one of two basic components below a
 * source can cancel the other there. It is then unique only if they all form one chain. */
static bool choose_mix(assembly *a, bool *unique) {
    size_t sources = mark_what_is_below(a), basic = a->spectrum->basic_count, longest_chain;
    bool signs = a->condensation->graph->tally.negative;
    for (size_t component = 0; component < a->count; component++)
        if (is_source(a, component))
            a->shares[component] = KT_WIDE_ONE;
    *unique = true;
    if ((signs ? basic : sources) == 1)
        return true;
    KT_TRY(find_shares(a, &longest_chain));
    *unique = sources == 1 && longest_chain == basic;
    return true;
}

static bool assemble(assembly *a, kt_eigenvector *eigenvector) {
    const kt_graph *graph = a->condensation->graph;
    KT_TRY(kt_require_memory(a->ctx, 4 * (double)graph->nodes * sizeof(kt_wide), "the centrality"));
    KT_TRY(KT_NEW_ZEROED(a->ctx, a->below_basic, a->count));
    KT_TRY(KT_NEW_ZEROED(a->ctx, a->orders, a->count));
    KT_TRY(KT_NEW(a->ctx, a->shares, a->count));
    KT_TRY(KT_NEW(a->ctx, a->x, graph->nodes));
    KT_TRY(KT_NEW(a->ctx, a->b, graph->nodes));
    KT_TRY(choose_mix(a, &eigenvector->unique));

    KT_TRY(spread(a, a->spectrum->vectors.second, !a->condensation->careful));
    if (a->solved)
        KT_TRY(normalize(a, &a->second));
    KT_TRY(spread(a, a->spectrum->vectors.right, false));
    if (!a->solved || (a->condensation->careful && !fits_every_row(a)))
        return true;
    KT_TRY(normalize(a, &eigenvector->by_position));
    eigenvector->uncertainty = distance_between(eigenvector->by_position, a->second, graph->nodes);
    for (size_t component = 0; component < a->count; component++)
        if (a->orders[component] == 0)
            eigenvector->unreached += kt_group_size(a->members, component);
    return true;
}

bool kt_eigenvector_assemble(const kt_condensation *condensation, const kt_spectrum *spectrum,
                             kt_eigenvector *eigenvector) {
    assert(spectrum->leading.outcome == KT_ESTABLISHED);
    *eigenvector = (kt_eigenvector){0};
    assembly a = {.ctx = condensation->ctx,
                  .condensation = condensation,
                  .spectrum = spectrum,
                  .members = &condensation->members,
                  .count = condensation->components.count,
                  .solved = true};
    bool ok = assemble(&a, eigenvector);
    free(a.below_basic);
    free(a.orders);
    free(a.shares);
    free(a.x);
    free(a.b);
    free(a.second);
    return ok;
}
