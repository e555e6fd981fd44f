#include "store/info.h"

#include "base/memory.h"
#include "base/messages.h"

#include <math.h>

static json_t *name_of(const kt_graph *graph, size_t node) {
    char spare[KT_NUMBER_SIZE];
    kt_span name = kt_name_of(&graph->names, node, spare);
    return json_stringn(name.text, name.length);
}

/* Releases the list, and gives NULL, if the item cannot be added. */
static json_t *appended(json_t *list, json_t *item) {
    if (!json_array_append_new(list, item))
        return list;
    json_decref(list);
    return NULL;
}

static json_t *list_first_edges(const kt_graph *graph) {
    const kt_first_edges *first = &graph->first_edges;
    json_t *list = json_array();
    for (size_t i = 0; i < first->count; i++)
        list = appended(list,
                        json_pack("{so so sf}", "from", name_of(graph, first->edges[i].from), "to",
                                  name_of(graph, first->edges[i].to), "weight", first->weights[i]));
    return list;
}

/* Those of reading the graph, and then those of this call. */
static json_t *list_messages(const kt_context *ctx, const kt_graph *graph, kt_severity severity) {
    const kt_messages *sources[] = {&graph->messages, &ctx->messages};
    json_t *list = json_array();
    for (size_t source = 0; source < KT_COUNT_OF(sources); source++)
        for (size_t i = 0; i < sources[source]->count; i++)
            if (sources[source]->items[i].severity == severity)
                list = appended(list, kt_json_text(sources[source]->items[i].text));
    return list;
}

static json_t *degrees_of(const kt_graph *graph, kt_degree_facts degrees) {
    return json_pack("{sI sf sf sI so sI}", "min", (json_int_t)degrees.least, "median",
                     degrees.median, "mean", degrees.mean, "max", (json_int_t)degrees.most,
                     "max_node", name_of(graph, degrees.hub), "zeros", (json_int_t)degrees.zeros);
}

static json_t *components_of(kt_component_facts components) {
    return json_pack("{sI sI}", "count", (json_int_t)components.count, "largest",
                     (json_int_t)components.largest);
}

/* An absurd run may pass what an integer holds. */
static json_int_t whole_bytes(double bytes) {
    return (json_int_t)fmin(bytes, 0x1p62);
}

static json_t *cost_of(kt_cost cost) {
    return json_pack("{sI sI sI sI sI}", "columns", (json_int_t)cost.columns, "memory_bytes",
                     whole_bytes(cost.usual_memory), "most_memory_bytes",
                     whole_bytes(cost.most_memory), "disk_bytes", whole_bytes(cost.usual_disk),
                     "most_disk_bytes", whole_bytes(cost.most_disk));
}

static json_t *describe_graph(const kt_context *ctx, const kt_graph *graph,
                              const kt_graph_facts *facts, kt_cost cost) {
    const struct {
        const char *key;
        json_t *value;
    } fields[] = {
        {"input", kt_json_text(graph->path)},
        {"reading", kt_json_text(graph->reading)},
        {"first_edges", list_first_edges(graph)},
        {"nodes", json_integer((json_int_t)graph->nodes)},
        {"edges", json_integer((json_int_t)facts->edges)},
        {"entries", json_integer((json_int_t)graph->tally.entries)},
        {"directed", json_boolean(graph->directed)},
        {"weighted", json_boolean(graph->weighted)},
        {"self_loops", json_integer((json_int_t)facts->loops)},
        {"isolated_nodes", json_integer((json_int_t)facts->isolated)},
        {"weights", json_pack("{sf sf}", "min", facts->least_weight, "max", facts->most_weight)},
        {"out_degree", degrees_of(graph, facts->out)},
        {"in_degree", degrees_of(graph, facts->in)},
        {"components", components_of(facts->weak)},
        {"strong_components", components_of(facts->strong)},
        {"run", cost_of(cost)},
        {"warnings", list_messages(ctx, graph, KT_WARNING)},
        {"notes", list_messages(ctx, graph, KT_NOTE)},
    };
    json_t *object = json_object();
    bool whole = true;
    /* Each call takes over its value, even if it fails. */
    for (size_t i = 0; i < KT_COUNT_OF(fields); i++)
        whole &= !json_object_set_new(object, fields[i].key, fields[i].value);
    if (whole)
        return object;
    json_decref(object);
    return NULL;
}

kt_info *kt_info_of_json(kt_context *ctx, json_t *facts) {
    kt_info *info;
    if (!kt_json_made(ctx, facts) || !KT_NEW(ctx, info, 1))
        return NULL;
    *info = (kt_info){.facts = json_incref(facts), .text = kt_json_dump(ctx, facts)};
    if (info->text)
        return info;
    kt_info_destroy(info);
    return NULL;
}

kt_info *kt_info_of_graph(kt_context *ctx, const kt_graph *graph, const kt_graph_facts *facts,
                          kt_cost cost) {
    json_t *json = describe_graph(ctx, graph, facts, cost);
    kt_info *info = kt_info_of_json(ctx, json);
    json_decref(json);
    return info;
}

void kt_info_destroy(kt_info *info) {
    if (!info)
        return;
    json_decref(info->facts);
    free(info->text);
    free(info);
}
