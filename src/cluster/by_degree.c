#include "cluster/by_degree.h"

#include "base/memory.h"
#include "base/sort.h"

#include <math.h>

/* Of a set of nodes, from the sum of the squares of its clusters' sizes: one less than its size,
 * times the chance that two of them are in different clusters. */
static double variation(size_t size, double squares) {
    return (double)size - squares / (double)size;
}

static double variation_of_all(const kt_cut *cut, size_t nodes) {
    double squares = 0;
    for (size_t label = 1; label <= cut->count; label++) {
        double size = (double)kt_group_size(&cut->members, label);
        squares += size * size;
    }
    return variation(nodes, squares);
}

/* `sorted` has each node's degrees and label. Returns the chance B. */
static double chance_among_equals(const kt_keyed *sorted, size_t nodes) {
    double within = 0;
    size_t freedom = 0;
    for (size_t first = 0, end; first < nodes; first = end) {
        double squares = 0;
        size_t earlier_alike = 0;
        for (end = first; end < nodes && sorted[end].key == sorted[first].key; end++) {
            earlier_alike =
                end > first && sorted[end].value == sorted[end - 1].value ? earlier_alike + 1 : 0;
            squares += (double)(2 * earlier_alike + 1);
        }
        within += variation(end - first, squares);
        freedom += end - first - 1;
    }
    return freedom ? within / (double)freedom : NAN;
}

bool kt_explained_by_degree(kt_context *ctx, const kt_cut *cut, const uint32_t *in_degrees,
                            const uint32_t *out_degrees, double *share) {
    size_t nodes = cut->members.starts[cut->count + 1];
    *share = NAN;
    if (cut->count < 2)
        return true;
    kt_keyed *sorted;
    KT_TRY(kt_require_memory(ctx, (double)(nodes * (sizeof *sorted + KT_SORT_BYTES)),
                             "cutting the tree"));
    KT_TRY(KT_NEW(ctx, sorted, nodes));
    for (size_t node = 0; node < nodes; node++)
        sorted[node] =
            (kt_keyed){(uint64_t)in_degrees[node] << 32 | out_degrees[node], cut->labels[node]};
    bool ok = kt_sort(ctx, sorted, nodes);
    double among_all = variation_of_all(cut, nodes) / (double)(nodes - 1);
    double explained = 1 - chance_among_equals(sorted, nodes) / among_all;
    *share = explained < 0 ? 0 : explained;
    free(sorted);
    return ok;
}
