#include "points/duplicates.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/select.h"
#include "base/team.h"
#include "points/points.h"

#include <math.h>

enum {
    GROUPS_A_TURN = 4096 /* most groups are one node, and cost almost nothing */
};

bool kt_duplicates_create(kt_context *ctx, size_t nodes, kt_duplicates *duplicates) {
    *duplicates = (kt_duplicates){.ctx = ctx, .nodes = nodes};
    /* A node has 24 bytes of fingerprint, 18 in the sort, and 8 in the two lists of groups. */
    KT_TRY(kt_require_memory(ctx, 50 * (double)nodes, "finding the distinct trajectories"));
    KT_TRY(KT_NEW(ctx, duplicates->by_hash, nodes));
    return KT_NEW(ctx, duplicates->second_hashes, nodes);
}

void kt_duplicates_free(kt_duplicates *duplicates) {
    free(duplicates->by_hash);
    free(duplicates->second_hashes);
    free(duplicates->group_starts);
    *duplicates = (kt_duplicates){0};
}

/* The grid's step, q. Rows that round alike differ by at most q in each of d dimensions, and so by
 * q √d = KT_SAME_POINT in length; the rounding of value / q adds 2⁻⁵² to that. No value is above 1,
 * so none is above the kernel's 2⁵¹ steps while d is under 20 million.
 *
 * Rows that round differently share a fingerprint only if both hashes collide. For random odd
 * factors that has a chance of at most 2⁻¹²⁶ a pair, or 4ᵏ times that if 2ᵏ divides all their
 * differences in steps.
 */
static double quantum_for(size_t dimensions) {
    return KT_SAME_POINT / sqrt((double)dimensions);
}

void kt_duplicates_add_batch(const kt_duplicates *duplicates, const kt_batch *batch,
                             size_t dimensions) {
    assert(batch->first + batch->count <= duplicates->nodes);
    uint64_t first[KT_BATCH_ROWS], second[KT_BATCH_ROWS];
    const kt_kernels *kernels = kt_kernels_of(duplicates->ctx);
    kernels->fingerprint(batch->values, dimensions, quantum_for(dimensions), first, second);
    for (size_t row = 0; row < batch->count; row++) {
        size_t node = batch->first + row;
        duplicates->by_hash[node] = (kt_keyed){first[row], node};
        duplicates->second_hashes[node] = second[row];
    }
}

bool kt_duplicates_share(const kt_duplicates *duplicates, const uint64_t *bounds) {
    KT_TRY(kt_share(duplicates->ctx, duplicates->by_hash, sizeof(kt_keyed), bounds));
    return kt_share(duplicates->ctx, duplicates->second_hashes, sizeof(uint64_t), bounds);
}

static bool same_fingerprint(const kt_duplicates *duplicates, kt_keyed a, kt_keyed b) {
    return a.key == b.key &&
           duplicates->second_hashes[a.value] == duplicates->second_hashes[b.value];
}

/* Whether a node is the first of its group. */
typedef struct {
    bool *by_position; /* in `by_hash` */
    bool *by_node;
} first_flags;

static bool find_groups(kt_duplicates *duplicates, first_flags *is_first, uint32_t **first_nodes) {
    kt_context *ctx = duplicates->ctx;
    size_t nodes = duplicates->nodes;
    KT_TRY(kt_sort(ctx, duplicates->by_hash, nodes));
    KT_TRY(KT_NEW(ctx, is_first->by_position, nodes));
    KT_TRY(KT_NEW(ctx, is_first->by_node, nodes));
    KT_TRY(KT_NEW(ctx, duplicates->group_starts, nodes + 1));
    KT_TRY(KT_NEW(ctx, *first_nodes, nodes));
    const kt_keyed *sorted = duplicates->by_hash;
#pragma omp parallel for num_threads(ctx->threads) schedule(dynamic, kt_grain(ctx, nodes))
    for (size_t i = 0; i < nodes; i++) {
        bool first = i == 0 || !same_fingerprint(duplicates, sorted[i], sorted[i - 1]);
        is_first->by_position[i] = first;
        is_first->by_node[sorted[i].value] = first;
    }
    duplicates->group_count =
        kt_select(ctx, is_first->by_position, nodes, duplicates->group_starts);
    duplicates->group_starts[duplicates->group_count] = (uint32_t)nodes;
    kt_select(ctx, is_first->by_node, nodes, *first_nodes);
    return true;
}

bool kt_duplicates_group(kt_duplicates *duplicates, uint32_t **first_nodes) {
    first_flags is_first = {0};
    *first_nodes = NULL;
    bool ok = find_groups(duplicates, &is_first, first_nodes);
    free(is_first.by_position);
    free(is_first.by_node);
    free(duplicates->second_hashes);
    duplicates->second_hashes = NULL;
    return ok;
}

/* The groups that the sample has missed follow from those that it has met once and twice (Chao,
 * "Nonparametric estimation of the number of classes in a population", 1984). */
double kt_duplicates_estimate(const kt_duplicates *sample, size_t nodes) {
    double once = 0, twice = 0;
    for (size_t group = 0; group < sample->group_count; group++) {
        size_t size = sample->group_starts[group + 1] - sample->group_starts[group];
        once += size == 1;
        twice += size == 2;
    }
    double at_most = once * (double)(nodes - sample->nodes) / (double)sample->nodes;
    return (double)sample->group_count + fmin(at_most, once * once / (2 * twice + 1));
}

void kt_duplicates_copy_from_first(const kt_duplicates *duplicates, uint32_t *by_node) {
    const kt_keyed *sorted = duplicates->by_hash;
#pragma omp parallel for num_threads(duplicates->ctx->threads) schedule(dynamic, GROUPS_A_TURN)
    for (size_t group = 0; group < duplicates->group_count; group++) {
        size_t first = duplicates->group_starts[group], end = duplicates->group_starts[group + 1];
        for (size_t i = first + 1; i < end; i++)
            by_node[sorted[i].value] = by_node[sorted[first].value];
    }
}
