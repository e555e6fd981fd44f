#include "report/result_page.h"

#include "base/messages.h"
#include "report/page/embedded.h"
#include "report/sections/dendrogram.h"
#include "report/sections/heat_map.h"
#include "report/sections/link_matrix.h"
#include "report/sections/lookup.h"
#include "report/sections/map.h"
#include "report/sections/network.h"
#include "report/sections/oscillation.h"
#include "report/sections/overview.h"
#include "report/sections/response.h"
#include "report/sections/roles.h"
#include "report/sections/run.h"
#include "report/sections/stability.h"
#include "report/sections/trajectories.h"

static bool show_clusters(kt_page *page, kt_view *view) {
    kt_show_roles(page, view);
    KT_TRY(kt_show_heat_map(page, view));
    kt_begin_section(page, "relations", "Map and links");
    kt_begin_row(page);
    KT_TRY(kt_show_map(page, view));
    KT_TRY(kt_show_link_matrix(page, view));
    kt_end_row(page);
    kt_end_section(page);
    return true;
}

static bool show_trajectories(kt_page *page, const kt_view *view) {
    kt_begin_section(page, "curves", "Trajectories");
    KT_TRY(kt_show_shapes(page, view));
    kt_begin_row(page);
    KT_TRY(kt_show_trajectories(page, view));
    if (view->clustered)
        KT_TRY(kt_show_dendrogram(page, view));
    kt_end_row(page);
    kt_end_section(page);
    return true;
}

/* They are not removed, since the folder is the user's. */
static void warn_of_earlier_figures(const kt_page *page) {
    static const char *const optional[] = {"heatmap", "map",        "links",
                                           "network", "dendrogram", "stability",
                                           "chance",  "changes",    "response"};
    for (size_t i = 0; i < KT_COUNT_OF(optional); i++) {
        kt_path file = kt_path_format("%s/%s.svg", page->svg_folder, optional[i]);
        if (!kt_has_figure(page, optional[i]) && kt_exists(file.text))
            kt_warn(page->ctx, "%s is of an earlier report: this one has no such figure",
                    file.text);
    }
}

static bool compose(kt_page *page, kt_view *view) {
    kt_show_overview(page, view);
    if (view->options.baseline)
        KT_TRY(kt_show_response(page, view));
    if (view->clustered)
        KT_TRY(show_clusters(page, view));
    KT_TRY(kt_show_network(page, view));
    KT_TRY(show_trajectories(page, view));
    if (view->cluster_stability)
        KT_TRY(kt_show_stability(page, view));
    KT_TRY(kt_show_oscillation(page, view));
    KT_TRY(kt_show_run(page, view));
    if (page->svg_folder)
        warn_of_earlier_figures(page);
    return kt_show_lookup(page, view);
}

bool kt_write_report(kt_context *ctx, kt_result *result, const kt_report_options *options,
                     const char *path) {
    kt_page page;
    kt_view view = {0};
    bool ok = kt_page_begin(ctx, "The roles in", result->record.input, options->svg_folder, &page);
    if (ok)
        ok = kt_view_create(ctx, result, options, &view);
    if (ok)
        ok = compose(&page, &view);
    if (ok)
        ok = kt_page_save(&page, KT_RESULT_JS, path);
    kt_page_free(&page);
    kt_view_free(&view);
    return ok;
}
