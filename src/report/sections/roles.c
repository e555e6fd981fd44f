#include "report/sections/roles.h"

#include "base/messages.h"
#include "report/sections/role_words.h"
#include "report/sections/trajectories.h"

/* Of all nodes: the shares from which a stretch of the bar has room for its cluster's number, and
 * for its percentage too in a wide window. */
static const double NUMBERED_SHARE = 0.04, LABELLED_SHARE = 0.08;

static void print_share(kt_text *html, const kt_view *view, const kt_role *role) {
    size_t nodes = view->record->nodes;
    double share = (double)role->size / (double)nodes;
    const char *color = kt_color_of(role->cluster);
    kt_numeral percent = kt_percent(role->size, nodes);
    kt_print(html,
             "<button data-cluster=\"%zu\" title=\"Cluster %zu: %s\" "
             "style=\"flex-grow:%zu;background:%s;color:%s\">",
             role->cluster, role->cluster, percent.text, role->size, color, kt_ink_on(color));
    if (share >= NUMBERED_SHARE)
        kt_print(html, "%zu", role->cluster);
    if (share >= LABELLED_SHARE)
        kt_print(html, "<span> (%s)</span>", percent.text);
    kt_text_string(html, "</button>");
}

static void print_shares(kt_text *html, const kt_view *view) {
    kt_text_string(html, "<div class=\"shares\">");
    for (size_t r = 0; r < view->role_count; r++)
        print_share(html, view, &view->roles[r]);
    size_t others = view->record->nodes - view->cut.members.starts[view->role_count + 1];
    if (others)
        kt_print(html,
                 "<button disabled title=\"All other clusters\" "
                 "style=\"flex-grow:%zu;background:#e4e4e4\"></button>",
                 others);
    kt_text_string(html, "</div>\n");
}

static void print_degrees(kt_text *html, const char *name, const kt_five_numbers *degrees) {
    kt_print(html, "<dt>%s<dd>", name);
    if (degrees->least == degrees->most)
        kt_text_string(html, kt_rounded(degrees->most).text);
    else
        kt_print(html, "median %s, from %s to %s", kt_rounded(degrees->median).text,
                 kt_rounded(degrees->least).text, kt_rounded(degrees->most).text);
}

static void print_node(kt_page *page, const kt_view *view, size_t node) {
    char spare[KT_NUMBER_SIZE];
    kt_print_node(page, kt_name_of(view->names, node, spare), node);
}

static void print_members(kt_page *page, const kt_view *view, const kt_role *role) {
    kt_text *html = &page->html;
    kt_print(html, "<dt>Member%s<dd class=\"members\">", kt_plural(role->size));
    for (size_t i = 0; i < kt_min(KT_BEST_CONNECTED, role->size); i++) {
        kt_text_string(html, "<span>"); /* keeps the comma with its name */
        print_node(page, view, role->best_connected[i]);
        kt_text_string(html, i + 1 < role->size ? ",</span> " : "</span>");
    }
    if (role->size > KT_BEST_CONNECTED)
        kt_print(html, "and <button class=\"more\">%s more</button>",
                 kt_count(role->size - KT_BEST_CONNECTED).text);
}

static void print_facts(kt_page *page, const kt_view *view, const kt_role *role) {
    kt_text *html = &page->html;
    kt_text_string(html, "<dl>");
    if (view->in_degrees)
        print_degrees(html, "In-degree", &role->profile.of[KT_IN_DEGREE]);
    print_degrees(html, view->record->directed ? "Out-degree" : "Degree",
                  &role->profile.of[KT_OUT_DEGREE]);
    if (role->size > 1) {
        kt_text_string(html, "<dt>Most typical<dd>");
        print_node(page, view, role->exemplar);
    }
    print_members(page, view, role);
    kt_text_string(html, "</dl>");
}

static void print_card(kt_page *page, const kt_view *view, const kt_role *role) {
    kt_text *html = &page->html;
    kt_print(html,
             "<article class=\"card\" data-cluster=\"%zu\" data-size=\"%zu\" "
             "style=\"border-top-color:%s\">",
             role->cluster, role->size, kt_color_of(role->cluster));
    kt_print(html,
             "<h3><button>Cluster %zu</button> <span class=\"size\">%s node%s, %s</span></h3>",
             role->cluster, kt_count(role->size).text, kt_plural(role->size),
             kt_percent(role->size, view->record->nodes).text);
    kt_text_string(html, "<p class=\"kind\">");
    kt_print_kind(html, view, role);
    kt_text_string(html, "</p>");
    kt_draw_sparkline(html, view, role);
    kt_text_string(html, "<ul>");
    kt_print_role_sentences(html, view, role);
    kt_text_string(html, "</ul>");
    print_facts(page, view, role);
    kt_text_string(html, "</article>\n");
}

void kt_show_roles(kt_page *page, const kt_view *view) {
    kt_text *html = &page->html;
    assert(view->clustered);
    kt_begin_section(page, "roles", "Roles");
    kt_text_string(
        html, "<p>A cluster holds nodes in like positions, which need not be near each other.");
    if (view->role_count < view->cut.count)
        kt_print(html, " These are the %zu largest of the %s; clusters.tsv has all.",
                 view->role_count, kt_count(view->cut.count).text);
    kt_text_string(html,
                   " <span class=\"with-script\">Click a cluster to mark it in every figure, or "
                   "a name to look it up.</span></p>\n");
    print_shares(html, view);
    kt_text_string(html, "<div class=\"cards\">\n");
    for (size_t r = 0; r < view->role_count; r++)
        print_card(page, view, &view->roles[r]);
    kt_text_string(html,
                   "</div>\n<p class=\"caption\">Members are listed by falling degree, and the "
                   "curve is their median trajectory. ");
    kt_print_role_terms(html, view);
    kt_text_string(html, "</p>\n");
    kt_end_section(page);
}
