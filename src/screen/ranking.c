#include "screen/ranking.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

/* Nodes that are alike by symmetry differ in influence by the order of their sums. Spearman's
 * correlation takes values that differ by less than this share as tied. */
static const double ROUNDING = 1e-12;

typedef struct {
    kt_context *ctx;
    size_t count;
    kt_keyed *order;
    double *by_influence, *by_degree; /* ranks, by perturbation */
} ranker;

static bool are_tied(kt_keyed one, kt_keyed other) {
    double a = kt_real_of_key(one.key), b = kt_real_of_key(other.key);
    return fabs(a - b) <= ROUNDING * fabs(a);
}

/* Sorts `order`. Tied values share the mean of their ranks, and the ranks are centred on 0. */
static bool find_ranks(const ranker *r, double *ranks) {
    KT_TRY(kt_sort(r->ctx, r->order, r->count));
    for (size_t first = 0, end = 0; first < r->count; first = end) {
        while (end < r->count && are_tied(r->order[first], r->order[end]))
            end++;
        for (size_t i = first; i < end; i++)
            ranks[r->order[i].value] = ((double)(first + end) - (double)r->count) / 2;
    }
    return true;
}

static double correlation(const ranker *r) {
    double products = 0, influence_squares = 0, degree_squares = 0;
    for (size_t i = 0; i < r->count; i++) {
        products += r->by_influence[i] * r->by_degree[i];
        influence_squares += r->by_influence[i] * r->by_influence[i];
        degree_squares += r->by_degree[i] * r->by_degree[i];
    }
    if (influence_squares == 0 || degree_squares == 0)
        return NAN;
    return products / sqrt(influence_squares * degree_squares);
}

static bool rank(ranker *r, kt_screen_table *table) {
    const size_t bytes_each = sizeof(kt_keyed) + KT_SORT_BYTES + 2 * sizeof(double);
    KT_TRY(kt_require_memory(r->ctx, (double)(r->count * bytes_each), "ranking"));
    KT_TRY(KT_NEW(r->ctx, r->order, r->count));
    KT_TRY(KT_NEW_ZEROED(r->ctx, r->by_influence, r->count));
    KT_TRY(KT_NEW_ZEROED(r->ctx, r->by_degree, r->count));
    KT_TRY(KT_NEW(r->ctx, table->ranking, r->count));

    for (size_t i = 0; i < r->count; i++)
        r->order[i] = (kt_keyed){.key = kt_key_of_real(-table->influence[i]), .value = i};
    KT_TRY(find_ranks(r, r->by_influence));
    for (size_t i = 0; i < r->count; i++)
        table->ranking[i] = (uint32_t)r->order[i].value;

    for (size_t i = 0; i < r->count; i++)
        r->order[i] = (kt_keyed){.key = kt_key_of_real(-(double)table->degrees[i]), .value = i};
    KT_TRY(find_ranks(r, r->by_degree));
    table->rank_correlation = correlation(r);
    return true;
}

bool kt_rank_perturbations(kt_context *ctx, kt_screen_table *table) {
    ranker r = {.ctx = ctx, .count = table->count};
    bool ok = rank(&r, table);
    free(r.order);
    free(r.by_influence);
    free(r.by_degree);
    return ok;
}
