#include "roles/profile.h"

#include "base/memory.h"

#include <math.h>

/* On a logarithmic scale. The floor keeps a slight difference between two uniform clusters from
 * counting as a wide one. */
static const double LEAST_SPREAD = 0.25;
/* Medians that are nearer than this many spreads do not tell two clusters apart. */
static const double CLEAR_SEPARATION = 0.5;
/* δ and the layer are harder to picture than a degree, so they must be this much clearer. */
static const double HANDICAP = 3;

bool kt_has_trait(const kt_traits *traits, kt_trait trait) {
    if (trait == KT_IN_DEGREE)
        return traits->in_degrees;
    return trait == KT_OUT_DEGREE || trait == KT_DELTA || traits->surroundings;
}

static double value_of(const kt_traits *traits, kt_trait trait, size_t node) {
    switch (trait) {
    case KT_OUT_DEGREE:
        return traits->out_degrees[node];
    case KT_IN_DEGREE:
        return traits->in_degrees[node];
    case KT_NEIGHBOR_DEGREE:
        return traits->surroundings->vicinities[node].mean_degree;
    case KT_CORE_NUMBER:
        return traits->surroundings->cores[node];
    case KT_LAYER:
        return traits->surroundings->layers[node];
    default:
        return traits->delta[node];
    }
}

double kt_quantile_of(const kt_keyed *sorted, size_t count, double share) {
    assert(count > 0);
    double position = share * (double)(count - 1);
    size_t below = (size_t)position;
    double low = kt_real_of_key(sorted[below].key);
    double high = kt_real_of_key(sorted[kt_min(below + 1, count - 1)].key);
    return low + (position - (double)below) * (high - low);
}

static void count_surroundings(const kt_surroundings *surroundings, const uint32_t *members,
                               size_t count, kt_profile *profile) {
    for (size_t i = 0; i < count; i++) {
        const kt_vicinity *vicinity = &surroundings->vicinities[members[i]];
        profile->hubs += vicinity->neighbors >= surroundings->hub_degree;
        profile->leaves += vicinity->neighbors == 1;
        profile->loners += vicinity->neighbors == 0;
        profile->neighbors += vicinity->neighbors;
        profile->hub_neighbors += vicinity->hubs;
        profile->leaf_neighbors += vicinity->leaves;
    }
}

/* `values` is scratch, with room for the members. */
static bool summarize_traits(kt_context *ctx, const kt_traits *traits, const uint32_t *members,
                             size_t count, kt_keyed *values, kt_profile *profile) {
    for (kt_trait trait = 0; trait < KT_TRAITS; trait++) {
        if (!kt_has_trait(traits, trait))
            continue;
        size_t zeros = 0;
        for (size_t i = 0; i < count; i++) {
            double value = value_of(traits, trait, members[i]);
            values[i] = (kt_keyed){kt_key_of_real(value), i};
            zeros += value == 0;
        }
        KT_TRY(kt_sort(ctx, values, count));
        profile->of[trait] =
            (kt_five_numbers){.least = kt_quantile_of(values, count, 0),
                              .lower_quartile = kt_quantile_of(values, count, 0.25),
                              .median = kt_quantile_of(values, count, 0.5),
                              .upper_quartile = kt_quantile_of(values, count, 0.75),
                              .most = kt_quantile_of(values, count, 1),
                              .zeros = zeros};
    }
    return true;
}

bool kt_profile_of(kt_context *ctx, const kt_traits *traits, const uint32_t *members, size_t count,
                   kt_profile *profile) {
    *profile = (kt_profile){0};
    if (traits->surroundings)
        count_surroundings(traits->surroundings, members, count, profile);
    kt_keyed *values;
    KT_TRY(KT_NEW(ctx, values, count));
    bool ok = summarize_traits(ctx, traits, members, count, values, profile);
    free(values);
    return ok;
}

/* The logarithm is of 1 + value / unit, so that 0 has a place. */
static double separation_of(const kt_five_numbers *a, const kt_five_numbers *b, double unit) {
    double gap = fabs(log1p(a->median / unit) - log1p(b->median / unit));
    double spread_a = log1p(a->upper_quartile / unit) - log1p(a->lower_quartile / unit);
    double spread_b = log1p(b->upper_quartile / unit) - log1p(b->lower_quartile / unit);
    return gap / ((spread_a + spread_b) / 2 + LEAST_SPREAD);
}

kt_trait kt_telling_trait(const kt_traits *traits, const kt_profile *a, const kt_profile *b) {
    kt_trait best = KT_TRAITS;
    double best_score = 0;
    for (kt_trait trait = 0; trait < KT_TRAITS; trait++) {
        const kt_five_numbers *own = &a->of[trait], *other = &b->of[trait];
        if (!kt_has_trait(traits, trait) || own->median == other->median)
            continue;
        /* δ has no unit of its own. */
        double unit = trait == KT_DELTA ? fmax(own->median, other->median) / 4 : 1;
        double separation = separation_of(own, other, unit);
        double score = trait == KT_LAYER || trait == KT_DELTA ? separation / HANDICAP : separation;
        if (separation >= CLEAR_SEPARATION && score > best_score) {
            best = trait;
            best_score = score;
        }
    }
    return best;
}
