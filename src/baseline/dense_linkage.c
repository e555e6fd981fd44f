#include "baseline/dense_linkage.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

/* A cluster goes by its lowest row, so `kept` is below `absorbed`. */
typedef struct {
    uint32_t kept, absorbed;
} merge;

typedef struct {
    kt_context *ctx;
    size_t size;
    double *distances;
    uint32_t *chain;   /* clusters, each followed by its nearest */
    merge *merges;     /* in the order in which they were made */
    kt_keyed *heights; /* each merge's height, and its index in `merges` */
    uint32_t *cluster_of;
} dense_linkage;

/* A tie goes to `preferred`, and otherwise to the lowest row. */
static size_t find_nearest(const double *distances, size_t size, size_t preferred) {
    size_t nearest = preferred;
    for (size_t other = 0; other < size; other++)
        if (distances[other] < distances[nearest])
            nearest = other;
    return nearest;
}

/* The union is as far from each cluster as the farther of its parts. An infinite distance keeps the
 * absorbed cluster from being found again. */
static void merge_distances(double *distances, size_t size, size_t kept, size_t absorbed) {
    for (size_t other = 0; other < size; other++) {
        double farther = fmax(distances[kept * size + other], distances[absorbed * size + other]);
        distances[other * size + kept] = distances[kept * size + other] = farther;
        distances[other * size + absorbed] = INFINITY;
    }
}

/* Complete linkage by the nearest-neighbour chain: go from a cluster to its nearest until two are
 * each other's nearest, and merge those. Ties prefer the cluster before, so the chain cannot loop.
 */
static bool link_by_chain(const dense_linkage *d) {
    size_t size = d->size, made = 0, length = 0;
    while (made + 1 < size) {
        KT_TRY(kt_proceed(d->ctx));
        if (length == 0)
            d->chain[length++] = 0; /* row 0 is never absorbed */
        size_t last = d->chain[length - 1];
        size_t previous = length > 1 ? d->chain[length - 2] : last;
        double *from_last = d->distances + last * size;
        from_last[last] = INFINITY;
        size_t nearest = find_nearest(from_last, size, previous);
        if (nearest != previous) {
            d->chain[length++] = (uint32_t)nearest;
            continue;
        }
        assert(length >= 2);
        length -= 2;
        size_t kept = kt_min(last, previous), absorbed = kt_max(last, previous);
        d->merges[made] = (merge){.kept = (uint32_t)kept, .absorbed = (uint32_t)absorbed};
        d->heights[made] = (kt_keyed){kt_key_of_real(from_last[previous]), made};
        made++;
        merge_distances(d->distances, size, kept, absorbed);
    }
    return true;
}

/* Fills `cluster_of` from the lowest merges, until k clusters are left. */
static void cut(const dense_linkage *d, size_t k) {
    kt_sort_serially(d->heights, d->size - 1);
    for (size_t row = 0; row < d->size; row++)
        d->cluster_of[row] = (uint32_t)row;
    for (size_t i = 0; i + k < d->size; i++) {
        merge lowest = d->merges[d->heights[i].value];
        d->cluster_of[lowest.absorbed] = lowest.kept;
    }
    /* Each row points to itself or to a lower one, which this pass has already settled. */
    for (size_t row = 0; row < d->size; row++)
        d->cluster_of[row] = d->cluster_of[d->cluster_of[row]];
}

static bool link_and_cut(dense_linkage *d, size_t k) {
    KT_TRY(KT_NEW(d->ctx, d->chain, d->size));
    KT_TRY(KT_NEW(d->ctx, d->merges, d->size));
    KT_TRY(KT_NEW(d->ctx, d->heights, d->size));
    KT_TRY(link_by_chain(d));
    cut(d, k);
    return true;
}

bool kt_link_densely(kt_context *ctx, double *distances, size_t size, size_t k,
                     uint32_t *cluster_of) {
    assert(k > 0);
    dense_linkage d = {.ctx = ctx, .size = size, .distances = distances, .cluster_of = cluster_of};
    bool ok = link_and_cut(&d, k);
    free(d.chain);
    free(d.merges);
    free(d.heights);
    return ok;
}
