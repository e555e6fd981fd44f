#include "report/view/wanted.h"

#include "base/memory.h"
#include "report/view/sample.h"

enum {
    SIMILAR = 5,
    /* A graph of up to this many nodes may fit whole. Of a larger one, the second count keeps the
     * page light, and the search for similar nodes short. */
    MOST_OF_WHOLE = 16000,
    MOST_OF_PART = 5000
};

typedef struct {
    const kt_view *view;
    kt_wanted *wanted;
    size_t most;
    bool *is_wanted; /* by node */
    kt_keyed *order; /* of all nodes */
} chooser;

static void want(chooser *c, size_t node) {
    if (c->is_wanted[node] || c->wanted->count == c->most)
        return;
    c->is_wanted[node] = true;
    c->wanted->nodes[c->wanted->count++] = (uint32_t)node;
}

/* Orders the nodes by their rank of degree within their role. The other clusters count as one. */
static bool rank_within_roles(chooser *c) {
    const kt_view *view = c->view;
    size_t nodes = view->record->nodes;
    KT_TRY(KT_NEW(view->ctx, c->order, nodes));
    for (size_t node = 0; node < nodes; node++)
        c->order[node] = (kt_keyed){UINT64_MAX - kt_whole_degree(view, node), node};
    KT_TRY(kt_sort(view->ctx, c->order, nodes));
    size_t ranked[KT_MOST_ROLES + 1] = {0};
    for (size_t i = 0; i < nodes; i++) {
        size_t role = kt_min(view->cut.labels[c->order[i].value] - 1, KT_MOST_ROLES);
        c->order[i].key = ranked[role]++;
    }
    return kt_sort(view->ctx, c->order, nodes);
}

static bool choose(chooser *c, const uint32_t *named, size_t named_count) {
    const kt_view *view = c->view;
    size_t nodes = view->record->nodes;
    c->most = nodes <= MOST_OF_WHOLE ? nodes : kt_min(nodes, MOST_OF_PART + view->asked_count);
    KT_TRY(KT_NEW(view->ctx, c->wanted->nodes, c->most));
    KT_TRY(KT_NEW_ZEROED(view->ctx, c->is_wanted, nodes));
    for (size_t i = 0; i < view->asked_count; i++)
        want(c, view->asked_for[i]);
    for (size_t i = 0; i < named_count; i++)
        want(c, named[i]);
    KT_TRY(rank_within_roles(c));
    for (size_t i = 0; i < nodes && c->wanted->count < c->most; i++)
        want(c, c->order[i].value);
    return true;
}

/* The finder measures half the squared distance, and no two points are more than 2 apart. */
static const double ANY_DISTANCE = 2;

static bool find_similar(const kt_view *view, kt_wanted *wanted) {
    wanted->finder = (kt_finder){.ctx = view->ctx,
                                 .points = &view->points,
                                 .top = SIMILAR,
                                 .farthest = ANY_DISTANCE,
                                 .budget = SIZE_MAX};
    KT_TRY(kt_finder_start(&wanted->finder));
    KT_TRY(KT_NEW(view->ctx, wanted->similar, wanted->count));
    return kt_find_neighbors(&wanted->finder, wanted->nodes, wanted->count, wanted->similar, 0, 1);
}

bool kt_find_wanted(kt_view *view, const uint32_t *named, size_t named_count, kt_wanted *wanted) {
    *wanted = (kt_wanted){0};
    chooser c = {.view = view, .wanted = wanted};
    bool chosen = choose(&c, named, named_count);
    free(c.is_wanted);
    free(c.order);
    KT_TRY(chosen);
    KT_TRY(KT_NEW(view->ctx, wanted->trajectories, wanted->count * view->steps.count));
    KT_TRY(kt_read_trajectories(view, wanted->nodes, wanted->count, NULL, wanted->trajectories));
    return !view->clustered || find_similar(view, wanted);
}

void kt_wanted_free(kt_wanted *wanted) {
    if (wanted->similar)
        kt_release_neighbors(&wanted->finder, wanted->count);
    kt_finder_free(&wanted->finder);
    free(wanted->similar);
    free(wanted->nodes);
    free(wanted->trajectories);
}
