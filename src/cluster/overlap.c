#include "cluster/overlap.h"

#include "base/groups.h"
#include "base/memory.h"

typedef struct {
    kt_labelling own, other;
    kt_groups members;     /* of the own clusters */
    uint32_t *other_sizes; /* by label */
    uint32_t *shared;      /* by the other's label, with one own cluster; all 0 between clusters */
} matching;

static void match_cluster(const matching *m, size_t label, double *overlap, double *stays) {
    const uint32_t *nodes = m->members.members + m->members.starts[label];
    size_t size = kt_group_size(&m->members, label);
    for (size_t i = 0; i < size; i++)
        m->shared[m->other.labels[nodes[i]]]++;

    uint32_t match = 0;
    double best = 0;
    for (size_t i = 0; i < size; i++) {
        uint32_t other = m->other.labels[nodes[i]];
        double jaccard =
            m->shared[other] / (double)(size + m->other_sizes[other] - m->shared[other]);
        m->shared[other] = 0;
        if (jaccard > best || (jaccard == best && other < match)) {
            best = jaccard;
            match = other;
        }
    }

    *overlap += best;
    for (size_t i = 0; i < size; i++)
        if (m->other.labels[nodes[i]] == match)
            stays[nodes[i]] += 1;
}

static bool prepare(kt_context *ctx, size_t nodes, matching *m) {
    KT_TRY(kt_groups_create(ctx, m->own.labels, nodes, m->own.count + 1, &m->members));
    KT_TRY(KT_NEW_ZEROED(ctx, m->other_sizes, m->other.count + 1));
    KT_TRY(KT_NEW_ZEROED(ctx, m->shared, m->other.count + 1));
    for (size_t node = 0; node < nodes; node++)
        m->other_sizes[m->other.labels[node]]++;
    return true;
}

bool kt_add_overlaps(kt_context *ctx, size_t nodes, kt_labelling own, kt_labelling other,
                     double *overlaps, double *stays) {
    matching m = {.own = own, .other = other};
    bool ok = prepare(ctx, nodes, &m);
    for (size_t label = 1; ok && label <= own.count; label++)
        match_cluster(&m, label, &overlaps[label - 1], stays);
    kt_groups_free(&m.members);
    free(m.other_sizes);
    free(m.shared);
    return ok;
}
