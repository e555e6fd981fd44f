#include "report/sections/overview.h"

#include "base/messages.h"

static void print_graph(kt_text *html, const kt_record *record) {
    kt_print(html, "%s graph of <b>%s node%s</b> and ",
             record->directed ? "A directed" : "An undirected", kt_count(record->nodes).text,
             kt_plural(record->nodes));
    const char *weights = record->weighted ? "weighted " : "";
    if (record->negative_entries.count)
        weights = "signed ";
    size_t edges = record->edges.known ? record->edges.count : record->entries;
    if (record->edges.known || record->directed)
        kt_print(html, "<b>%s %sedge%s</b>", kt_count(edges).text, weights, kt_plural(edges));
    else
        kt_print(html, "%s %smatrix entries", kt_count(edges).text, weights);
    if (record->options.knockout_count)
        kt_text_string(html, " after a knockout");
}

void kt_show_overview(kt_page *page, const kt_view *view) {
    const kt_record *record = view->record;
    kt_text *html = &page->html;
    kt_text_string(html, "<p id=\"overview\">");
    print_graph(html, record);
    if (view->clustered)
        kt_print(html, ", in <b>%s cluster%s</b>.", kt_count(record->clusters).text,
                 kt_plural(record->clusters));
    else
        kt_print_hint(html, ". It has no clusters yet; `kt-cluster` makes them.");
    if (view->clustered && record->explained_by_degree.known)
        kt_print(html, " Degree alone explains %.0f%% of the clustering.",
                 100 * record->explained_by_degree.value);
    if (record->directed && record->options.direction != KT_BOTH)
        kt_print(html, " The run counted only the walks that %s each node.",
                 record->options.direction == KT_IN ? "reach" : "leave");
    kt_text_string(html, "</p>\n");
    kt_print_messages(page, &record->warnings, KT_WARNING);
    kt_print_messages(page, &view->ctx->messages, KT_WARNING);
    for (size_t i = 0; i < record->advice_count; i++)
        kt_print_message(page, "advice", record->advice[i]);
}
