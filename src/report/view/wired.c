#include "report/view/wired.h"

#include "base/memory.h"
#include "report/draw/network.h"
#include "store/stored_wiring.h"

static bool take_given_wiring(const kt_view *view, kt_wiring *wiring) {
    return kt_wiring_of_graph(view->ctx, view->given.graph, view->given.in_result,
                              view->record->nodes, wiring);
}

static bool count_in_degrees(kt_view *view, const kt_wiring *wiring) {
    KT_TRY(KT_NEW_ZEROED(view->ctx, view->in_degrees, wiring->nodes));
    for (size_t edge = 0; edge < kt_wiring_edges(wiring); edge++)
        view->in_degrees[wiring->targets[edge]]++;
    return true;
}

static bool survey(kt_view *view, kt_wiring *wiring) {
    kt_context *ctx = view->ctx;
    if (view->record->edges.known)
        KT_TRY(kt_wiring_load(ctx, view->result, wiring));
    else
        KT_TRY(take_given_wiring(view, wiring));
    if (wiring->directed && !view->in_degrees)
        KT_TRY(count_in_degrees(view, wiring));
    KT_TRY(kt_surroundings_create(ctx, wiring, &view->surroundings));
    KT_TRY(KT_NEW(ctx, view->links, 1));
    kt_count_links(wiring, view->cut.labels, view->cut.count, view->links);
    KT_TRY(kt_find_partners(ctx, wiring, &view->cut, view->links, false, view->role_count,
                            view->receivers));
    return !wiring->directed || kt_find_partners(ctx, wiring, &view->cut, view->links, true,
                                                 view->role_count, view->senders);
}

bool kt_survey_wiring(kt_view *view) {
    bool ok = true;
    if (view->clustered && (view->record->edges.known || view->given.fits)) {
        kt_wiring wiring = {0};
        ok = survey(view, &wiring);
        kt_wiring_free(&wiring);
    }
    view->traits = (kt_traits){.out_degrees = view->out_degrees,
                               .in_degrees = view->in_degrees,
                               .surroundings = view->links ? &view->surroundings : NULL,
                               .delta = view->delta};
    return ok;
}

bool kt_lay_out_network(kt_view *view) {
    const kt_graph *given = view->given.graph;
    size_t entries = given ? given->tally.entries : view->record->entries;
    const char *cause = kt_why_not_drawable(view->record->nodes, entries);
    if (cause && given)
        kt_warn(view->ctx, "the network is not drawn, as %s", cause);
    if (cause || !(given || view->record->edges.known))
        return true;
    if (view->given.graph)
        KT_TRY(take_given_wiring(view, &view->drawn));
    else
        KT_TRY(kt_wiring_load(view->ctx, view->result, &view->drawn));
    return kt_pack_network(view->ctx, &view->drawn, view->options.seed, KT_FULL_WIDTH,
                           KT_NETWORK_HEIGHT, &view->network);
}
