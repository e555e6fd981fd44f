#include "centrality/spectrum.h"

#include "base/memory.h"
#include "base/sort.h"
#include "centrality/ceiling.h"
#include "centrality/component.h"

typedef struct {
    size_t component;
    kt_eigenvalue eigenvalue;
} candidate;

typedef struct {
    kt_context *ctx;
    const kt_condensation *condensation;
    kt_spectrum *spectrum;
    double *ceilings; /* by component: no real part of its eigenvalues is above this */
    kt_keyed *order;  /* of the components, the most promising first */
    candidate *candidates;
    size_t count, capacity;
    bool has_floor;
    kt_wide floor; /* the leading real part is known to be at least this */
} search;

static kt_wide lowest(kt_eigenvalue eigenvalue) {
    return kt_wide_subtract(eigenvalue.value, eigenvalue.error);
}

static kt_wide highest(kt_eigenvalue eigenvalue) {
    return kt_wide_add(eigenvalue.value, eigenvalue.error);
}

static bool is_known(kt_eigenvalue eigenvalue) {
    return eigenvalue.outcome != KT_UNCONVERGED && eigenvalue.outcome != KT_ILL_CONDITIONED;
}

static bool is_out_of_the_running(const search *s, kt_wide ceiling) {
    return s->has_floor && kt_wide_less(ceiling, s->floor);
}

/* The mean of the right ends is a fair guess at the eigenvalue. Once the best component has been
 * solved, the ceilings rule out most of the others. */
static bool survey(search *s) {
    const kt_groups *members = &s->condensation->members;
    size_t count = s->condensation->components.count;
    KT_TRY(KT_NEW(s->ctx, s->ceilings, count));
    KT_TRY(KT_NEW(s->ctx, s->order, count));
    for (size_t component = 0; component < count; component++) {
        double ceiling = -INFINITY, mean = 0;
        for (size_t i = members->starts[component]; i < members->starts[component + 1]; i++) {
            KT_TRY(kt_proceed(s->ctx));
            double end = kt_right_end(s->condensation, members->members[i]);
            ceiling = fmax(ceiling, end);
            mean += end / (double)kt_group_size(members, component);
        }
        s->ceilings[component] = ceiling;
        s->order[component] = (kt_keyed){kt_key_of_real(-mean), component};
    }
    return kt_sort(s->ctx, s->order, count);
}

/* Sets the component's ceiling below the floor, if that can be shown. A small one is as soon
 * solved. */
static bool lower_ceiling(const search *s, size_t component) {
    const size_t small = 24;
    bool proven = false;
    if (s->has_floor && kt_group_size(&s->condensation->members, component) > small)
        KT_TRY(kt_prove_below(s->condensation, component, kt_wide_to_real(s->floor), &proven));
    if (proven)
        s->ceilings[component] = 0;
    return true;
}

static bool try_component(search *s, size_t component) {
    kt_eigenvectors own = s->spectrum->vectors;
    if (own.right) {
        size_t first = s->condensation->members.starts[component];
        own = (kt_eigenvectors){
            .right = own.right + first, .second = own.second + first, .left = own.left + first};
    }
    kt_eigenvalue found;
    KT_TRY(kt_component_eigenpair(s->condensation, component, &found, &own));
    if (is_out_of_the_running(s, highest(found)))
        return true;
    if (is_known(found) && !is_out_of_the_running(s, lowest(found))) {
        s->floor = lowest(found);
        s->has_floor = true;
    }
    KT_TRY(KT_RESERVE(s->ctx, s->candidates, s->capacity, s->count + 1));
    s->candidates[s->count++] = (candidate){.component = component, .eigenvalue = found};
    return true;
}

/* Of eigenvalues that cannot be told apart, one in doubt spoils all; 0 leaves nothing to rank by;
 * and a real one is preferred to a complex one. */
static int precedence(kt_eigen_outcome outcome) {
    static const int by_outcome[] = {[KT_COMPLEX] = 1,
                                     [KT_ESTABLISHED] = 2,
                                     [KT_ZERO] = 3,
                                     [KT_UNCONVERGED] = 4,
                                     [KT_ILL_CONDITIONED] = 4};
    return by_outcome[outcome];
}

static void conclude(const search *s) {
    kt_spectrum *spectrum = s->spectrum;
    int best = 0;
    bool tiny_gap = false;
    for (const candidate *c = s->candidates; c < s->candidates + s->count; c++) {
        kt_wide ceiling =
            kt_wide_min(highest(c->eigenvalue), kt_wide_of(s->ceilings[c->component]));
        if (is_out_of_the_running(s, ceiling))
            continue;
        int own = precedence(c->eigenvalue.outcome);
        if (own > best ||
            (own == best && kt_wide_less(c->eigenvalue.error, spectrum->leading.error))) {
            best = own;
            spectrum->leading = c->eigenvalue;
        }
        if (c->eigenvalue.outcome == KT_ESTABLISHED) {
            spectrum->is_basic[c->component] = true;
            spectrum->basic_count++;
            tiny_gap = tiny_gap || c->eigenvalue.tiny_gap;
        }
    }
    assert(best > 0);
    spectrum->leading.tiny_gap = tiny_gap;
}

static bool find(search *s, bool with_vectors) {
    size_t nodes = s->condensation->graph->nodes, count = s->condensation->components.count;
    kt_eigenvectors *vectors = &s->spectrum->vectors;
    if (with_vectors) {
        KT_TRY(kt_require_memory(s->ctx, 3 * (double)nodes * sizeof(kt_wide), "the centrality"));
        KT_TRY(KT_NEW(s->ctx, vectors->right, nodes));
        KT_TRY(KT_NEW(s->ctx, vectors->second, nodes));
        KT_TRY(KT_NEW(s->ctx, vectors->left, nodes));
    }
    KT_TRY(KT_NEW_ZEROED(s->ctx, s->spectrum->is_basic, count));
    KT_TRY(survey(s));
    for (size_t i = 0; i < count; i++) {
        size_t component = s->order[i].value;
        KT_TRY(kt_proceed(s->ctx));
        if (!is_out_of_the_running(s, kt_wide_of(s->ceilings[component])))
            KT_TRY(lower_ceiling(s, component));
        if (!is_out_of_the_running(s, kt_wide_of(s->ceilings[component])))
            KT_TRY(try_component(s, component));
    }
    for (size_t i = 0; i < s->count; i++) /* the floor may have risen since */
        if (!is_known(s->candidates[i].eigenvalue))
            KT_TRY(lower_ceiling(s, s->candidates[i].component));
    conclude(s);
    return true;
}

bool kt_spectrum_find(const kt_condensation *condensation, bool with_vectors,
                      kt_spectrum *spectrum) {
    *spectrum = (kt_spectrum){0};
    search s = {.ctx = condensation->ctx, .condensation = condensation, .spectrum = spectrum};
    bool ok = find(&s, with_vectors);
    free(s.ceilings);
    free(s.order);
    free(s.candidates);
    return ok;
}

void kt_spectrum_free(kt_spectrum *spectrum) {
    free(spectrum->is_basic);
    free(spectrum->vectors.right);
    free(spectrum->vectors.second);
    free(spectrum->vectors.left);
}
