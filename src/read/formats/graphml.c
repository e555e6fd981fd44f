#include "read/formats/graphml.h"

#include "base/memory.h"
#include "base/messages.h"
#include "read/formats/attributes.h"
#include "read/formats/collector.h"
#include "read/formats/graphml_keys.h"
#include "read/formats/labels.h"
#include "read/formats/xml.h"
#include "read/text/piece.h"
#include "read/text/words.h"

enum {
    DEEPEST = 256 /* of elements that are not passed over; a nested graph takes two */
};

typedef enum {
    ROOT,
    KEY,
    GRAPH,
    NODE,
    EDGE,
    /* The text of these is gathered. */
    DEFAULT,
    NODE_NAME,
    NODE_LABEL,
    EDGE_WEIGHT
} element_kind;

typedef struct {
    element_kind kind;
    bool directed; /* of an edge, or by default of a graph's edges */
    kt_edge ends;  /* a node is `from` */
    bool has_weight;
    double weight;
} element;

typedef struct {
    kt_reader *reader;
    kt_collector collector;
    kt_graphml_keys keys;
    kt_attributes attributes;
    const kt_graphml_key *weight_default; /* or NULL */
    kt_labels names, labels;
    bool has_nodes, has_made_up_ids;
    size_t graphs; /* at the top */

    element open[DEEPEST];
    size_t depth;
    size_t passed_over; /* how deep within an element that is of no use */
    kt_text text;
    kt_piece piece; /* only to check names and weights with */
} graphml_file;

bool kt_looks_like_graphml(kt_span head) {
    return kt_begins_with(kt_first_content_line(head), "<") && kt_contains(head, "<graphml");
}

static bool enter(graphml_file *file, const kt_xml *xml, element entered) {
    if (file->depth == DEEPEST)
        return kt_fail_at(file->reader, kt_xml_line(xml), "graphs are nested more than %d deep",
                          DEEPEST / 2);
    file->open[file->depth++] = entered;
    if (entered.kind >= DEFAULT)
        file->text.length = 0;
    return true;
}

static bool pass_over(graphml_file *file) {
    file->passed_over++;
    return true;
}

static bool fail_in_piece(const graphml_file *file, const kt_xml *xml) {
    if (file->piece.failed)
        return kt_fail_at(file->reader, kt_xml_line(xml), "%s", file->piece.cause);
    return false;
}

static bool take_node(graphml_file *file, kt_xml *xml, const char *attribute, uint32_t *id) {
    /* As if quoted, so that it may hold line ends. */
    kt_field field = {.text = kt_xml_attribute(xml, attribute), .quote = '"'};
    if (!field.text.text)
        return kt_fail_at(file->reader, kt_xml_line(xml),
                          "not valid GraphML: a node or an edge has no '%s'", attribute);
    kt_span name;
    if (!kt_piece_name(&file->piece, field, &name))
        return fail_in_piece(file, xml);
    *id = kt_name_intern(file->reader->name_table, name);
    return *id != KT_NO_NODE;
}

static void offer_key(graphml_file *file, kt_graphml_key *key) {
    kt_span name = kt_graphml_key_name(&file->keys, key);
    key->was_offered = true;
    bool was_chosen = kt_is_chosen(&file->attributes, name);
    if (!kt_offer_attribute(&file->attributes, name, key->is_numeric))
        return;
    if (!was_chosen || key->has_default)
        file->weight_default = key->has_default && key->for_edges ? key : NULL;
}

static bool start_graph(graphml_file *file, kt_xml *xml, element_kind parent) {
    if (parent == ROOT && ++file->graphs > 1)
        return pass_over(file);
    if (parent == ROOT) {
        KT_TRY(kt_graphml_index_keys(&file->keys));
        for (size_t i = 0; i < file->keys.count; i++)
            if (file->keys.items[i].for_edges)
                offer_key(file, &file->keys.items[i]);
    }
    bool directed = !kt_is_one_of(kt_xml_attribute(xml, "edgedefault"), "undirected");
    return enter(file, xml, (element){.kind = GRAPH, .directed = directed});
}

static bool start_node(graphml_file *file, kt_xml *xml) {
    element node = {.kind = NODE};
    KT_TRY(take_node(file, xml, "id", &node.ends.from));
    /* igraph and R write the ids n0, n1 ... and the real names beside them. */
    if (!file->has_nodes)
        file->has_made_up_ids = kt_span_equal(kt_xml_attribute(xml, "id"), kt_span_of("n0")) ||
                                file->keys.from_cytoscape;
    file->has_nodes = true;
    KT_TRY(kt_collect_node(&file->collector, node.ends.from));
    return enter(file, xml, node);
}

static bool start_edge(graphml_file *file, kt_xml *xml, const element *graph) {
    element edge = {.kind = EDGE, .directed = graph->directed};
    KT_TRY(take_node(file, xml, "source", &edge.ends.from));
    KT_TRY(take_node(file, xml, "target", &edge.ends.to));
    kt_span directed = kt_xml_attribute(xml, "directed");
    if (directed.text)
        edge.directed = kt_is_one_of(directed, "true 1");
    return enter(file, xml, edge);
}

/* A key that is not declared goes by its id, as in some of Gephi's files. */
static bool start_data(graphml_file *file, kt_xml *xml, bool of_edge) {
    kt_span name = kt_xml_attribute(xml, "key");
    if (!name.text || (!of_edge && !file->has_made_up_ids))
        return pass_over(file);
    kt_graphml_key *key = kt_graphml_find_key(&file->keys, name, of_edge);
    /* The weight cannot change once an edge has had one. */
    bool may_choose = of_edge && !file->collector.weights;
    if (may_choose && key && !key->was_offered)
        offer_key(file, key);
    if (may_choose && !key)
        kt_offer_attribute(&file->attributes, name, false);
    if (key)
        name = kt_graphml_key_name(&file->keys, key);
    if (of_edge && kt_is_chosen(&file->attributes, name))
        return enter(file, xml, (element){.kind = EDGE_WEIGHT});
    if (!of_edge && kt_span_equal(name, kt_span_of("name")))
        return enter(file, xml, (element){.kind = NODE_NAME});
    if (!of_edge && kt_span_equal(name, kt_span_of("label")))
        return enter(file, xml, (element){.kind = NODE_LABEL});
    return pass_over(file);
}

static bool on_start(void *state, kt_xml *xml, kt_span name) {
    graphml_file *file = state;
    if (file->passed_over)
        return pass_over(file);
    /* It may lie within another document. */
    if (!file->depth)
        return kt_is_one_of(name, "graphml") ? enter(file, xml, (element){.kind = ROOT}) : true;
    const element *parent = &file->open[file->depth - 1];
    bool holds_data = parent->kind == NODE || parent->kind == EDGE;
    if (parent->kind == GRAPH && kt_is_one_of(name, "edge"))
        return start_edge(file, xml, parent);
    if (parent->kind == GRAPH && kt_is_one_of(name, "node"))
        return start_node(file, xml);
    if (holds_data && kt_is_one_of(name, "data"))
        return start_data(file, xml, parent->kind == EDGE);
    if ((holds_data || parent->kind == ROOT) && kt_is_one_of(name, "graph"))
        return start_graph(file, xml, parent->kind);
    if (parent->kind == ROOT && !file->graphs && kt_is_one_of(name, "key"))
        return kt_graphml_add_key(&file->keys, xml) && enter(file, xml, (element){.kind = KEY});
    if (parent->kind == KEY && kt_is_one_of(name, "default"))
        return enter(file, xml, (element){.kind = DEFAULT});
    if (parent->kind == GRAPH && kt_is_one_of(name, "hyperedge"))
        return kt_fail_at(file->reader, kt_xml_line(xml),
                          "the graph has hyperedges; replace each with plain edges");
    return pass_over(file);
}

static bool on_text(void *state, kt_span text) {
    graphml_file *file = state;
    if (!file->passed_over && file->depth && file->open[file->depth - 1].kind >= DEFAULT)
        kt_text_add(&file->text, text.text, text.length);
    return kt_proceed(file->reader->ctx);
}

/* The number may stand on a line of its own. Without one the edge has no weight. */
static bool take_weight(graphml_file *file, const kt_xml *xml, kt_span text, element *edge) {
    kt_span number = kt_take_content_line(&text, "");
    if (!number.length)
        return true;
    edge->has_weight = true;
    return kt_piece_weight(&file->piece, number, KT_DECIMAL_PLAIN, &edge->weight) ||
           fail_in_piece(file, xml);
}

static bool end_edge(graphml_file *file, const kt_xml *xml, element *edge) {
    if (!edge->has_weight && file->weight_default)
        KT_TRY(take_weight(file, xml, kt_graphml_key_default(&file->keys, file->weight_default),
                           edge));
    return kt_collect_edge(&file->collector, edge->ends, edge->has_weight ? &edge->weight : NULL,
                           edge->directed);
}

/* Cytoscape may give a node the same datum twice. */
static bool add_label(const graphml_file *file, kt_labels *labels, uint32_t node, kt_span text) {
    bool is_repeat = labels->count && labels->items[labels->count - 1].node == node;
    return is_repeat || kt_labels_add(file->reader->ctx, labels, node, text);
}

static bool on_end(void *state, kt_xml *xml) {
    graphml_file *file = state;
    if (file->passed_over) {
        file->passed_over--;
        return true;
    }
    if (!file->depth)
        return true;
    element *ended = &file->open[--file->depth];
    kt_span text = {file->text.bytes, file->text.length};
    switch (ended->kind) {
    case EDGE:
        return end_edge(file, xml, ended);
    case DEFAULT:
        return kt_graphml_set_default(&file->keys, text);
    case NODE_NAME:
        return add_label(file, &file->names, ended[-1].ends.from, text);
    case NODE_LABEL:
        return add_label(file, &file->labels, ended[-1].ends.from, text);
    case EDGE_WEIGHT:
        return take_weight(file, xml, text, &ended[-1]);
    default:
        return true;
    }
}

static bool name_nodes(graphml_file *file) {
    bool named;
    KT_TRY(kt_name_by_labels(file->reader, &file->names, "name", &named));
    if (!named)
        KT_TRY(kt_name_by_labels(file->reader, &file->labels, "label", &named));
    if (!named)
        kt_reader_describe(file->reader, ", nodes named by 'id'");
    return true;
}

static bool read_file(graphml_file *file) {
    kt_reader *reader = file->reader;
    KT_TRY(kt_reader_check_no_ends(reader, "GraphML"));
    KT_TRY(kt_reader_expect_names(reader));
    kt_xml_handler handler = {
        .start = on_start, .text = on_text, .end = on_end, .state = file, .title = "GraphML"};
    KT_TRY(kt_parse_xml(reader, &handler));
    if (!file->graphs)
        return kt_fail_at(reader, 0, "not valid GraphML: it has no <graph> within <graphml>");
    if (file->graphs > 1)
        kt_warn(reader->ctx, "the file holds %zu graphs, and only the first is read", file->graphs);
    kt_reader_describe(reader, "GraphML");
    KT_TRY(kt_settle_direction(&file->collector));
    KT_TRY(kt_conclude_attributes(&file->attributes, file->collector.weights > 0));
    kt_settle_weights(&file->collector);
    kt_warn_of_missing_weights(&file->collector, file->attributes.chosen);
    return name_nodes(file);
}

bool kt_read_graphml(kt_reader *reader) {
    graphml_file file = {.reader = reader,
                         .collector = {.reader = reader},
                         .keys = {.ctx = reader->ctx},
                         .attributes = {.reader = reader},
                         .text = {.ctx = reader->ctx},
                         .piece = kt_piece_of(reader)};
    bool ok = read_file(&file);
    kt_graphml_keys_free(&file.keys);
    kt_labels_free(&file.names);
    kt_labels_free(&file.labels);
    free(file.text.bytes);
    kt_piece_release(&file.piece);
    return ok;
}
