#include "report/sections/lookup.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/progress.h"
#include "report/page/search_data.h"
#include "report/sections/metric_words.h"
#include "report/view/wanted.h"

enum {
    BASE = 36,         /* of the two digits of a trajectory's value */
    CHART_LENGTH = 286 /* of the axis of steps that result.js draws */
};

typedef struct {
    const kt_view *view;
    kt_wanted wanted;
    kt_search_data data;
    bool *has_record;  /* by node */
    double *responses; /* by node; NULL without a baseline */
    size_t held;       /* of the wanted nodes */
} writer;

/* One list gives both the names of the fields and a node's values, so they cannot drift apart. */
typedef struct {
    kt_text *json;
    bool names_only;
} field_list;

static void add_real(const field_list *list, const char *name, double value) {
    if (list->names_only)
        kt_add_json_text(list->json, kt_span_of(name));
    else
        kt_add_json_number(list->json, value);
}

static void add_count(const field_list *list, const char *name, size_t count) {
    if (list->names_only)
        kt_add_json_text(list->json, kt_span_of(name));
    else
        kt_text_integer(list->json, (int64_t)count, ',');
}

static void add_places(const field_list *list, const kt_view *view, size_t node) {
    if (view->clustered) {
        add_real(list, "axis1", kt_map_coordinate(view, node, 0));
        add_real(list, "axis2", kt_map_coordinate(view, node, 1));
        add_real(list, "depth", view->tree.depths[node]);
    }
    if (view->network.positions) {
        add_real(list, "x", round(view->network.positions[node].x));
        add_real(list, "y", round(view->network.positions[node].y));
    }
}

static void add_fields(const writer *w, field_list list, size_t node) {
    const kt_view *view = w->view;
    char spare[KT_NUMBER_SIZE];
    kt_text_string(list.json, "[");
    add_count(&list, "id", node);
    kt_add_json_text(list.json,
                     list.names_only ? kt_span_of("name") : kt_name_of(view->names, node, spare));
    add_count(&list, "cluster", view->clustered ? view->cut.labels[node] : KT_NO_CLUSTER);
    add_real(&list, "delta", view->delta[node]);
    add_count(&list, "out", view->out_degrees[node]);
    if (view->in_degrees)
        add_count(&list, "in", view->in_degrees[node]);
    if (view->links)
        add_count(&list, "core", view->surroundings.cores[node]);
    if (view->stability)
        add_real(&list, "stability", view->stability[node]);
    if (view->z) {
        add_real(&list, "z", view->z[node]);
        add_real(&list, "p", view->p[node]);
        add_real(&list, "q", view->q[node]);
    }
    if (w->responses)
        add_real(&list, "response", w->responses[node]);
    add_places(&list, view, node);
    kt_end_json_array(list.json);
}

static void add_record(writer *w, size_t node) {
    if (!w->has_record[node])
        add_fields(w, (field_list){.json = &w->data.records}, node);
    w->has_record[node] = true;
}

/* Its range, and two digits for each value within that: finer than a chart's pixels. */
static void add_trajectory(kt_text *json, const double *values, size_t count) {
    static const char digits[] = "0123456789abcdefghijklmnopqrstuvwxyz";
    kt_axis range = kt_axis_named(NULL);
    for (size_t i = 0; i < count; i++)
        kt_axis_cover(&range, values[i]);
    kt_text_string(json, "[");
    kt_add_json_number(json, range.low);
    kt_add_json_number(json, range.high);
    char coded[2 * KT_MOST_SHOWN_COLUMNS];
    for (size_t i = 0; i < count; i++) {
        double share = range.high > range.low ? kt_axis_share(&range, values[i]) : 0;
        size_t level = (size_t)lround(fmin(fmax(share, 0), 1) * (BASE * BASE - 1));
        coded[2 * i] = digits[level / BASE];
        coded[2 * i + 1] = digits[level % BASE];
    }
    kt_add_json_text(json, (kt_span){coded, 2 * count});
    kt_end_json_array(json);
}

static void add_similar(writer *w, size_t place) {
    const kt_view *view = w->view;
    kt_text *json = &w->data.details;
    size_t point = view->points.point_of[w->wanted.nodes[place]];
    kt_text_integer(json, (int64_t)kt_group_size(&w->wanted.finder.nodes, point) - 1, ',');
    const kt_neighbor_list *list = &w->wanted.similar[place];
    for (size_t i = 0; i < list->count; i++) {
        double square_distance = 2 * kt_real_of_key(list->pairs[i].key);
        double distance =
            kt_height_of(square_distance, view->record->options.cluster.metric, view->points.scale);
        kt_print(json, "[%zu,%.3g],", (size_t)list->pairs[i].value, distance);
        add_record(w, list->pairs[i].value);
    }
}

static void add_node(writer *w, size_t place) {
    kt_text *json = &w->data.details;
    size_t columns = w->view->steps.count;
    add_record(w, w->wanted.nodes[place]);
    kt_print(json, "[%u,", w->wanted.nodes[place]);
    add_trajectory(json, w->wanted.trajectories + place * columns, columns);
    if (w->wanted.similar)
        add_similar(w, place);
    kt_end_json_array(json);
}

static void add_steps(kt_text *json, const kt_steps *steps) {
    const kt_record *record = steps->record;
    kt_text_string(json, "\"places\":[");
    for (size_t shown = 0; shown < steps->count; shown++)
        kt_add_json_number(json, steps->places[shown]);
    kt_end_json_array(json);
    kt_text_string(json, "\"starts\":[");
    for (size_t part = 0; part < record->part_count; part++)
        kt_text_integer(json, (int64_t)steps->parts[part].first, ',');
    kt_end_json_array(json);
    kt_text_string(json, "\"ticks\":[");
    kt_ticks ticks = kt_step_ticks(steps, CHART_LENGTH);
    for (size_t i = 0; i < ticks.count; i++)
        kt_print(json, "[\"%s\",%.4f],", ticks.numbers[i].text, ticks.shares[i]);
    kt_end_json_array(json);
    bool has_both = record->parts[0].direction != record->parts[record->part_count - 1].direction;
    kt_print(json, "\"parts\":[%s],", has_both ? "[\"walks out\",0.25],[\"walks in\",0.75]" : "");
}

static void add_roles(kt_text *json, const kt_view *view) {
    kt_text_string(json, "\"colors\":[");
    for (size_t cluster = 1; cluster <= KT_COLORS + 1; cluster++)
        kt_add_json_text(json, kt_span_of(kt_color_of(cluster)));
    kt_end_json_array(json);
    kt_text_string(json, "\"medians\":[");
    for (size_t r = 0; view->clustered && r < view->role_count; r++)
        add_trajectory(json, view->roles[r].quantiles[KT_STANDARD][KT_MEDIAN], view->steps.count);
    kt_end_json_array(json);
}

static void print_data(const writer *w) {
    const kt_view *view = w->view;
    kt_text *json = &w->data.page->html;
    kt_begin_search_data(&w->data, view->record->nodes);
    kt_print(json, "\"directed\":%s,\"distance\":\"%s\",",
             view->record->directed ? "true" : "false", kt_distance_name(view));
    kt_print(json, "\"values\":\"%s\",\"fields\":", kt_standard_value_name(view));
    add_fields(w, (field_list){.json = json, .names_only = true}, 0);
    add_steps(json, &view->steps);
    add_roles(json, view);
    kt_end_search_data(&w->data);
}

static void print_extent(const writer *w) {
    kt_text *html = &w->data.page->html;
    size_t nodes = w->view->record->nodes;
    if (w->held == nodes)
        return;
    kt_print(html,
             "<p class=\"note\" id=\"extent\"><b>note:</b> the search holds the trajectories of %s "
             "of the %s nodes. ",
             kt_count(w->held).text, kt_count(nodes).text);
    kt_print_hint(
        html,
        "It takes first those that this page names, and then the best connected of each cluster. "
        "`kt-report --nodes A,B RESULT` makes a page that holds others. nodes.tsv has every node, "
        "and "
        "`kt-corr --node A,B RESULT` lists those most correlated with any.</p>\n");
}

static bool spread_responses(writer *w) {
    const kt_diff_table *table = &w->view->response.table;
    KT_TRY(KT_NEW(w->view->ctx, w->responses, w->view->record->nodes));
    for (size_t node = 0; node < w->view->record->nodes; node++)
        w->responses[node] = NAN;
    for (size_t i = 0; i < table->count; i++)
        w->responses[table->node_other[i]] = table->distance[i];
    return true;
}

static bool write_lookup(kt_page *page, kt_view *view, writer *w) {
    KT_TRY(kt_find_wanted(view, page->named, page->named_count, &w->wanted));
    KT_TRY(KT_NEW_ZEROED(view->ctx, w->has_record, view->record->nodes));
    if (view->options.baseline)
        KT_TRY(spread_responses(w));
    for (; w->held < w->wanted.count; w->held++) {
        add_node(w, w->held);
        if (!kt_keep_if_it_fits(&w->data))
            break;
    }
    if (w->held < w->wanted.count && w->held < view->asked_count)
        kt_warn(view->ctx, "the page has room for only the first %zu of `--nodes`", w->held);
    print_extent(w);
    print_data(w);
    return true;
}

bool kt_show_lookup(kt_page *page, kt_view *view) {
    writer w = {.view = view, .data = kt_search_data_of(page)};
    kt_stage_begin(view->ctx, "finding similar nodes");
    bool ok = write_lookup(page, view, &w);
    kt_stage_end(view->ctx);
    kt_wanted_free(&w.wanted);
    kt_search_data_free(&w.data);
    free(w.has_record);
    free(w.responses);
    return ok;
}
