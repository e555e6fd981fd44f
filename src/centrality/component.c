#include "centrality/component.h"

#include "centrality/envelope.h"
#include "centrality/iterative.h"
#include "centrality/perron.h"

typedef struct {
    kt_block block;
    kt_envelope envelope;
    bool cheap, affordable; /* of elimination */
} problem;

static bool prepare(const kt_condensation *condensation, size_t component, problem *p) {
    KT_TRY(kt_block_of_component(condensation, component, &p->block));
    if (p->block.negative)
        return true;
    KT_TRY(kt_envelope_plan(&p->block, &p->envelope));
    p->cheap = kt_envelope_is_cheap(&p->envelope);
    p->affordable = kt_envelope_is_affordable(&p->envelope);
    if (!p->affordable)
        kt_envelope_free(&p->envelope);
    return true;
}

static void release(problem *p) {
    kt_envelope_free(&p->envelope);
    kt_block_free(&p->block);
}

/* Most components of a directed graph are single nodes, which need no block. */
static kt_wide loop_of(const kt_condensation *condensation, size_t component) {
    const kt_rows *rows = &condensation->graph->rows;
    size_t row = condensation->members.members[condensation->members.starts[component]];
    for (size_t i = rows->starts[row]; i < rows->starts[row + 1]; i++)
        if (rows->columns[i] == row)
            return kt_wide_of(kt_weight_at(rows, i));
    return KT_WIDE_ZERO;
}

static bool find_eigenpair(problem *p, kt_eigenvalue *leading, const kt_eigenvectors *vectors) {
    if (!p->cheap) {
        KT_TRY(kt_eigenpair_by_iteration(&p->block, leading, vectors));
        if (leading->outcome == KT_ESTABLISHED || !p->affordable)
            return true;
    }
    return kt_perron_by_elimination(&p->envelope, leading, vectors);
}

bool kt_component_eigenpair(const kt_condensation *condensation, size_t component,
                            kt_eigenvalue *leading, const kt_eigenvectors *vectors) {
    if (kt_group_size(&condensation->members, component) == 1) {
        kt_wide loop = loop_of(condensation, component);
        *leading = (kt_eigenvalue){.outcome = loop.fraction == 0 ? KT_ZERO : KT_ESTABLISHED,
                                   .value = loop,
                                   .error = KT_WIDE_ZERO};
        if (vectors->right)
            vectors->right[0] = vectors->second[0] = vectors->left[0] = KT_WIDE_ONE;
        return true;
    }
    problem p = {0};
    bool ok = prepare(condensation, component, &p) && find_eigenpair(&p, leading, vectors);
    release(&p);
    return ok;
}

static bool solve(problem *p, kt_wide lambda, const kt_wide *b, kt_wide *x, bool *solved) {
    if (!p->cheap) {
        KT_TRY(kt_solve_by_iteration(&p->block, lambda, b, x, solved));
        if (*solved || !p->affordable)
            return true;
    }
    KT_TRY(kt_envelope_factor(&p->envelope, lambda, solved));
    if (*solved) {
        memcpy(x, b, p->block.size * sizeof *x);
        kt_envelope_solve(&p->envelope, false, x);
    }
    return true;
}

bool kt_component_solve(const kt_condensation *condensation, size_t component, kt_wide lambda,
                        const kt_wide *b, kt_wide *x, bool *solved) {
    if (kt_group_size(&condensation->members, component) == 1) {
        kt_wide pivot = kt_wide_subtract(lambda, loop_of(condensation, component));
        *solved = pivot.fraction > 0;
        if (*solved)
            x[0] = kt_wide_divide(b[0], pivot);
        return true;
    }
    problem p = {0};
    bool ok = prepare(condensation, component, &p) && solve(&p, lambda, b, x, solved);
    release(&p);
    return ok;
}
