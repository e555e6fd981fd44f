#include "report/sections/stability.h"

#include "base/memory.h"
#include "base/messages.h"
#include "report/draw/bars.h"
#include "report/sections/node_table.h"

static_assert((int)KT_MOST_ROLES <= (int)KT_MOST_BARS, "each role has a bar");

static bool show_clusters(kt_page *page, const kt_view *view) {
    const kt_record *record = view->record;
    kt_bar_chart chart = {
        .title = "The stability of each cluster",
        .axis = {.low = 0, .high = 1, .unpadded = true, .label = "mean Jaccard overlap"},
        .rules = {KT_DISSOLVES_UP_TO, KT_HOLDS_ABOVE}};
    for (size_t cluster = 1; cluster <= view->role_count; cluster++) {
        kt_numeral name = kt_numeral_of("cluster %zu", cluster);
        kt_bar *bar = kt_add_bar(&chart, kt_span_of(name.text),
                                 view->cluster_stability[cluster - 1], kt_color_of(cluster));
        bar->cluster = cluster;
    }
    kt_figure figure = {.name = "stability", .draw = kt_draw_bars, .subject = &chart};
    KT_TRY(kt_begin_figure(page, figure, "How well each cluster comes back"));
    size_t copies = record->options.stability, dropped = record->dropped_edges.count;
    kt_print(&page->html,
             " in %s cop%s of the graph, each without %s random edge%s. Above %g it holds, and at "
             "%g or less "
             "it dissolves. The mean adjusted Rand index of the whole clustering is %.2f.",
             kt_count(copies).text, copies == 1 ? "y" : "ies", kt_count(dropped).text,
             kt_plural(dropped), KT_HOLDS_ABOVE, KT_DISSOLVES_UP_TO, record->stability.value);
    kt_end_figure(page);
    return true;
}

static bool show_unsteady_nodes(kt_page *page, const kt_view *view) {
    static const char *const headings[] = {"stability", NULL};
    size_t nodes = view->record->nodes;
    double *moves;
    KT_TRY(KT_NEW(view->ctx, moves, nodes));
    size_t movers = 0;
    for (size_t node = 0; node < nodes; node++) {
        moves[node] = 1 - view->stability[node];
        movers += moves[node] > 0;
    }
    kt_keyed top[KT_TABLE_ROWS + 1];
    size_t rows = kt_min(movers, kt_largest(view->ctx, moves, nodes, KT_TABLE_ROWS, top));
    free(moves);
    if (!rows) {
        kt_text_string(&page->html, "<p>Every node stays with its cluster in every copy.</p>");
        return true;
    }
    kt_begin_node_table(page, view, "unsteady", headings);
    for (size_t row = 0; row < rows; row++) {
        kt_begin_node_row(page, view, top[row].value);
        kt_add_number_cell(page, view->stability[top[row].value]);
    }
    kt_end_table(page, rows, "lowest share of copies in which they stay with their cluster");
    return true;
}

bool kt_show_stability(kt_page *page, const kt_view *view) {
    kt_begin_section(page, "trust", "Stability");
    kt_begin_row(page);
    KT_TRY(show_clusters(page, view));
    KT_TRY(show_unsteady_nodes(page, view));
    kt_end_row(page);
    kt_end_section(page);
    return true;
}
