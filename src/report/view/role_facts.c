#include "report/view/role_facts.h"

#include "base/memory.h"
#include "cluster/summary.h"

/* By insertion, since few nodes are among the best so far. Ties go to the earlier node. */
static void find_best_connected(const kt_view *view, kt_role *role) {
    const uint32_t *members = kt_members_of(view, role->cluster);
    uint32_t *best = role->best_connected;
    for (size_t i = 0; i < role->size; i++) {
        size_t degree = kt_whole_degree(view, members[i]);
        size_t place = kt_min(i, KT_BEST_CONNECTED);
        for (; place > 0 && kt_whole_degree(view, best[place - 1]) < degree; place--)
            if (place < KT_BEST_CONNECTED)
                best[place] = best[place - 1];
        if (place < KT_BEST_CONNECTED)
            best[place] = members[i];
    }
}

static bool find_exemplars(kt_view *view) {
    kt_summary *summaries;
    KT_TRY(KT_NEW(view->ctx, summaries, view->cut.count + 1));
    bool with_diameters = false;
    bool ok = kt_summarize(view->ctx, &view->cut, &view->points, view->delta, view->final,
                           with_diameters, summaries);
    for (size_t r = 0; ok && r < view->role_count; r++)
        view->roles[r].exemplar = summaries[r + 1].exemplar;
    free(summaries);
    return ok;
}

/* `means` has a point for each role. */
static size_t nearest_role(const kt_view *view, const double *means, size_t own) {
    size_t stride = view->points.stride;
    size_t nearest = KT_NO_CLUSTER;
    double least = INFINITY;
    for (size_t r = 0; r < view->role_count; r++) {
        double distance =
            kt_kernels_of(view->ctx)->distance(means + own * stride, means + r * stride, stride);
        if (r != own && distance < least) {
            least = distance;
            nearest = view->roles[r].cluster;
        }
    }
    return nearest;
}

static bool find_most_alike(kt_view *view) {
    size_t stride = view->points.stride;
    double *means;
    KT_TRY(KT_NEW_ZEROED(view->ctx, means, view->role_count * stride));
#pragma omp parallel for num_threads(view->ctx->threads) schedule(dynamic)
    for (size_t r = 0; r < view->role_count; r++)
        kt_centroid(view->ctx, &view->points, kt_members_of(view, r + 1), view->roles[r].size,
                    means + r * stride);
    for (size_t r = 0; r < view->role_count; r++)
        view->roles[r].most_alike = nearest_role(view, means, r);
    free(means);
    return kt_proceed(view->ctx);
}

bool kt_find_role_facts(kt_view *view) {
    for (kt_role *role = view->roles; role < view->roles + view->role_count; role++) {
        const uint32_t *members = kt_members_of(view, role->cluster);
        KT_TRY(kt_profile_of(view->ctx, &view->traits, members, role->size, &role->profile));
        find_best_connected(view, role);
    }
    KT_TRY(find_exemplars(view));
    return find_most_alike(view);
}
