/* To the page's script, each perturbation is a node, whose id is its place in the ranking. */
#include "report/screen_page.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/team.h"
#include "report/draw/bars.h"
#include "report/draw/scatter.h"
#include "report/page/embedded.h"
#include "report/page/search_data.h"
#include "report/page/table.h"
#include "screen/leading_effects.h"

enum {
    MOST_BARS = 17, /* as high as the plot beside them */
    MOST_LABELS = 10,
    MOST_CARDS = 6,
    CARD_EFFECTS = 8,
    MOST_RECORDS = 40000
};

typedef struct {
    const kt_screening *screening;
    const kt_screen_table *table;
    kt_page page;
    kt_leading_effects leading;
    kt_scatter scatter;
    kt_search_data data;
} screen_page;

static kt_span name_at(const kt_screen_table *table, size_t rank) {
    return kt_span_of(table->names[table->ranking[rank]]);
}

static const char *degree_name(const screen_page *s) {
    if (!s->screening->graph->directed)
        return "Edges";
    return s->screening->options.upstream ? "Edges in" : "Edges out";
}

static void print_overview(screen_page *s) {
    const kt_graph *graph = s->screening->graph;
    const kt_screen_options *options = &s->screening->options;
    kt_text *html = &s->page.html;
    kt_print(html,
             "<p id=\"overview\"><b>%s perturbation%s</b> of %s %sgraph of %s nodes, each followed "
             "%s for %s step%s "
             "with a damping of %g. This is a linear model of the wiring alone.</p>\n",
             kt_count(s->table->count).text, kt_plural(s->table->count),
             graph->directed ? "a directed" : "an undirected",
             graph->tally.negative ? "signed " : "", kt_count(graph->nodes).text,
             options->upstream ? "upstream" : "downstream", kt_count(options->steps).text,
             kt_plural(options->steps), options->damping);
    kt_print_messages(&s->page, &graph->messages, KT_WARNING);
    kt_print_messages(&s->page, &s->page.ctx->messages, KT_WARNING);
    kt_print_messages(&s->page, &s->page.ctx->messages, KT_NOTE);
}

static bool show_bars(screen_page *s) {
    kt_bar_chart chart = {.title = "The highest influence", .axis = kt_axis_named("influence")};
    for (uint32_t rank = 0; rank < kt_min(s->table->count, MOST_BARS); rank++) {
        double influence = s->table->influence[s->table->ranking[rank]];
        kt_add_bar(&chart, name_at(s->table, rank), influence, KT_PLAIN_COLOR)->node = rank;
    }
    kt_figure figure = {.name = "ranking", .draw = kt_draw_bars, .subject = &chart};
    KT_TRY(kt_begin_figure(&s->page, figure,
                           s->screening->options.upstream ? "Which are moved most."
                                                          : "Which have most influence."));
    kt_text_string(&s->page.html, " Influence is the sum of the sizes of all effects.");
    kt_end_figure(&s->page);
    return true;
}

static kt_dot dot_of(const void *source, size_t rank) {
    const kt_screen_table *table = source;
    size_t number = table->ranking[rank];
    return (kt_dot){.x = (double)table->degrees[number], .y = table->influence[number]};
}

static kt_span label_of(const void *source, size_t rank,
                        char *spare) { /* NOLINT(readability-non-const-parameter) */
    (void)spare;
    return name_at(source, rank);
}

static bool draw_against_degree(kt_text *svg, const void *subject, int width) {
    const kt_scatter *scatter = subject;
    kt_plot plot = kt_begin_scatter(svg, scatter, width);
    kt_keyed first[MOST_LABELS];
    for (size_t rank = 0; rank < MOST_LABELS; rank++)
        first[rank] = (kt_keyed){.value = rank};
    kt_label_items(scatter, &plot, first, kt_min(scatter->items, MOST_LABELS), label_of);
    kt_allow_marks(&plot, "degree", "influence");
    kt_svg_end(svg);
    return true;
}

static bool show_against_degree(screen_page *s) {
    kt_text *html = &s->page.html;
    s->scatter = (kt_scatter){.title = "Influence against degree",
                              .x = kt_logarithmic_axis("degree (log scale)"),
                              .y = kt_logarithmic_axis("influence (log scale)"),
                              .source = s->table,
                              .items = s->table->count,
                              .dot_of = dot_of,
                              .groups = 1};
    KT_TRY(kt_gather_bubbles(s->page.ctx, &s->scatter));
    kt_figure figure = {.name = "by-degree", .draw = draw_against_degree, .subject = &s->scatter};
    KT_TRY(kt_begin_figure(&s->page, figure, "Is it only degree?"));
    if (!isnan(s->table->rank_correlation))
        kt_print(html, " The rank correlation of the two is %.2f (Spearman).",
                 s->table->rank_correlation);
    kt_text_string(
        html,
        " What lies above the rest has more influence than its degree suggests. Those that fall "
        "on one spot share a circle, whose area is their count.");
    if (s->scatter.left_out)
        kt_print(html, " Left out for having no influence: %s.",
                 kt_count(s->scatter.left_out).text);
    kt_end_figure(&s->page);
    return true;
}

/* Its bars are in proportion to its own largest effect. */
static void print_card(screen_page *s, size_t rank) {
    kt_text *html = &s->page.html;
    const kt_few_effects *few = &s->leading.by_rank[rank];
    kt_text_string(html, "<article class=\"card\"><h3>");
    kt_print_node(&s->page, name_at(s->table, rank), rank);
    kt_print(html, " <span class=\"size\">influence %s</span></h3><table class=\"effects\">",
             kt_rounded(s->table->influence[s->table->ranking[rank]]).text);
    for (size_t i = 0; i < kt_min(few->count, CARD_EFFECTS); i++) {
        double effect = kt_signed_effect(few->effects[i]);
        kt_text_string(html, "<tr><td>");
        kt_escape_name(html, &s->screening->graph->names, kt_affected_node(few->effects[i]),
                       KT_LONGEST_NAME);
        kt_print(html, "<td><div style=\"width:%.0f%%;background:%s\"></div><td>%+.3g",
                 100 * fabs(effect / kt_signed_effect(few->effects[0])),
                 effect > 0 ? KT_ACCENT_COLOR : KT_PLAIN_COLOR, effect);
    }
    kt_print(html, "</table>%s", few->count ? "" : "<p>It has no effect.</p>");
    if (few->count > CARD_EFFECTS &&
        few->effects[CARD_EFFECTS].key == few->effects[CARD_EFFECTS - 1].key)
        kt_text_string(html, "<p class=\"caption\">More nodes tie with the last.</p>");
    kt_text_string(html, "</article>\n");
}

static void show_effects(screen_page *s) {
    kt_text *html = &s->page.html;
    kt_begin_section(&s->page, "effects", "Effects");
    kt_text_string(html, s->screening->options.upstream
                             ? "<p>The nodes that move each of the first most. A positive effect "
                               "goes with it, and a negative one against it."
                             : "<p>What a rise in each of the first changes most. A knockdown has "
                               "the opposite signs.");
    kt_text_string(html,
                   " Equal effects are in the order of the nodes.</p>\n<div class=\"cards\">\n");
    for (size_t rank = 0; rank < kt_min(s->leading.count, MOST_CARDS); rank++)
        print_card(s, rank);
    kt_text_string(html, "</div>\n");
    kt_end_section(&s->page);
}

static void show_table(screen_page *s) {
    static const char *const headings[] = {"perturbed", "rank", "influence", "degree",
                                           "influence per edge"};
    kt_page *page = &s->page;
    size_t rows = kt_min(s->table->count, KT_TABLE_ROWS);
    kt_begin_section(page, "table", "Ranking");
    kt_begin_table(page, "ranked");
    for (size_t i = 0; i < KT_COUNT_OF(headings); i++)
        kt_add_heading(page, headings[i]);
    kt_end_headings(page);
    for (size_t rank = 0; rank < rows; rank++) {
        kt_dot dot = dot_of(s->table, rank);
        kt_begin_table_row(page, name_at(s->table, rank), rank, KT_NO_CLUSTER);
        kt_print(&page->html, "<td>%zu", rank + 1);
        kt_add_number_cell(page, dot.y);
        kt_print(&page->html, "<td>%.0f", dot.x);
        kt_add_number_cell(page, dot.x > 0 ? dot.y / dot.x : NAN);
    }
    kt_end_table(page, rows, "highest influence");
    kt_end_section(page);
}

static void add_record(screen_page *s, size_t rank) {
    kt_text *json = &s->data.records;
    size_t number = s->table->ranking[rank];
    kt_print(json, "[%zu,", rank);
    kt_add_json_text(json, name_at(s->table, rank));
    kt_print(json, "%zu,", rank + 1);
    kt_add_json_number(json, s->table->influence[number]);
    kt_text_integer(json, (int64_t)s->table->degrees[number], ',');
    if (s->table->nodes[number] == KT_SCREENED_SET)
        kt_text_integer(json, s->table->sizes[number], ',');
    else
        kt_text_string(json, "null,");
    kt_end_json_array(json);
}

static void add_details(screen_page *s, size_t rank) {
    kt_text *json = &s->data.details;
    const kt_few_effects *few = &s->leading.by_rank[rank];
    kt_print(json, "[%zu,", rank);
    for (size_t i = 0; i < few->count; i++) {
        char spare[KT_NUMBER_SIZE];
        kt_text_string(json, "[");
        kt_add_json_text(json, kt_name_of(&s->screening->graph->names,
                                          kt_affected_node(few->effects[i]), spare));
        kt_add_json_number(json, kt_signed_effect(few->effects[i]));
        kt_end_json_array(json);
    }
    kt_end_json_array(json);
}

static void show_lookup(screen_page *s) {
    kt_text *html = &s->page.html;
    size_t held = 0;
    for (; held < kt_min(s->table->count, MOST_RECORDS); held++) {
        add_record(s, held);
        if (held < s->leading.count)
            add_details(s, held);
        if (!kt_keep_if_it_fits(&s->data))
            break;
    }
    size_t detailed = kt_min(held, s->leading.count);
    if (detailed < s->table->count) {
        kt_print(html,
                 "<p class=\"note\" id=\"extent\"><b>note:</b> the search holds the first %s of "
                 "the %s perturbations, "
                 "and the largest effects of the first %s. ",
                 kt_count(held).text, kt_count(s->table->count).text, kt_count(detailed).text);
        kt_print_hint(html, "The ranked table has all, and `kt-screen --nodes A,B --effects FILE` "
                            "writes the effects of any.</p>\n");
    }
    kt_begin_search_data(&s->data, s->table->count);
    kt_print(html,
             "\"fields\":[\"id\",\"name\",\"rank\",\"influence\",\"degree\",\"size\"],"
             "\"degreeName\":\"%s\",\"effectsHeading\":\"%s\",",
             degree_name(s), s->screening->options.upstream ? "moved most by" : "changes most");
    kt_end_search_data(&s->data);
}

static bool compose_and_save(screen_page *s) {
    const kt_screening *screening = s->screening;
    KT_TRY(kt_page_begin(screening->ctx, "A screen of", screening->graph->path, NULL, &s->page));
    s->data = kt_search_data_of(&s->page);
    KT_TRY(kt_find_leading_effects(screening, &s->leading));
    print_overview(s);
    kt_begin_section(&s->page, "influence", "Influence");
    kt_begin_row(&s->page);
    KT_TRY(show_bars(s));
    KT_TRY(show_against_degree(s));
    kt_end_row(&s->page);
    kt_end_section(&s->page);
    show_effects(s);
    show_table(s);
    show_lookup(s);
    return kt_page_save(&s->page, KT_SCREEN_JS, screening->options.report_path);
}

static bool write_page(const kt_screening *screening) {
    screen_page s = {.screening = screening, .table = screening->table};
    bool ok = compose_and_save(&s);
    kt_search_data_free(&s.data);
    kt_page_free(&s.page);
    free(s.leading.by_rank);
    free(s.scatter.bubbles);
    return ok;
}

static bool try_page(const kt_screening *screening) {
    return kt_output_try(screening->ctx, screening->options.report_path);
}

static bool on_leader_alone(const kt_screening *screening,
                            bool (*work)(const kt_screening *screening)) {
    kt_context *ctx = screening->ctx;
    if (!screening->options.report_path || !kt_leads(ctx))
        return true;
    const kt_team *team = kt_set_team_aside(ctx);
    bool ok = work(screening);
    ctx->team = team;
    return ok;
}

bool kt_try_screen_page(const kt_screening *screening) {
    return on_leader_alone(screening, try_page);
}

bool kt_write_screen_page(const kt_screening *screening) {
    return on_leader_alone(screening, write_page);
}
