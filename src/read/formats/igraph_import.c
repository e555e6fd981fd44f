#include "read/formats/igraph_import.h"

#include "base/memory.h"
#include "base/messages.h"
#include "igraph/session.h"
#include "read/formats/collector.h"
#include "read/formats/labels.h"
#include "read/text/piece.h"
#include "read/text/serial.h"
#include "read/text/words.h"

#include <math.h>
#include <stdio.h>

enum {
    /* Once the text has ended, igraph makes its graph and attributes with no chance for a check,
     * and they are then copied. This allows for both, for each node and edge. */
    BYTES_AN_ELEMENT = 120
};

typedef struct {
    kt_reader *reader;
    kt_igraph_text *text;
    kt_span unread; /* of the stretch that was last screened */
    igraph_t graph;
    bool has_graph;
    kt_collector collector;
    kt_labels labels;
    kt_piece piece; /* only to check weights with */
} importer;

static bool screen_more(importer *in) {
    kt_lines *lines = &in->reader->lines;
    size_t line = lines->line;
    KT_TRY(kt_take_stretch(in->reader, &in->unread));
    if (!in->unread.length)
        return kt_require_memory(in->reader->ctx, BYTES_AN_ELEMENT * (double)in->text->elements,
                                 "reading the file with igraph");
    char *bytes = lines->buffer + (in->unread.text - lines->buffer);
    return in->text->screen(in->text, bytes, in->unread.length, line);
}

/* igraph's scanners abort the process on a failed read. So a failure gives them a NUL instead,
 * which no format allows, and they stop before they make a graph of half the text. */
static ssize_t feed_igraph(void *cookie, char *bytes, size_t size) {
    importer *in = cookie;
    if (in->reader->ctx->status != KT_OK)
        return 0;
    if (!in->unread.length && !screen_more(in)) {
        bytes[0] = '\0';
        return 1;
    }
    size_t count = kt_min(size, in->unread.length);
    memcpy(bytes, in->unread.text, count);
    in->unread = kt_after(in->unread, count);
    return (ssize_t)count;
}

static igraph_error_t run_parser(importer *in, FILE *file) {
    if (in->text->parser == KT_IGRAPH_GML)
        return igraph_read_graph_gml(&in->graph, file);
    /* LGL states no direction, and igraph keeps the order of the two ends only for arcs. */
    return igraph_read_graph_lgl(&in->graph, file, true, IGRAPH_ADD_WEIGHTS_IF_PRESENT,
                                 IGRAPH_DIRECTED);
}

/* IGRAPH_ATTRIBUTE_UNSPECIFIED if there is none of that name. */
static igraph_attribute_type_t type_of(const importer *in, igraph_attribute_elemtype_t owner,
                                       const char *name) {
    igraph_attribute_type_t type = IGRAPH_ATTRIBUTE_UNSPECIFIED;
    if (!igraph_cattribute_has_attr(&in->graph, owner, name))
        return type;
#if IGRAPH_VERSION_MAJOR == 0
    igraph_cattribute_table.gettype(&in->graph, &type, owner, name);
#else
    igraph_cattribute_table.get_type(&in->graph, &type, owner, name);
#endif
    return type;
}

/* A missing value gives an empty label. */
static bool add_label(importer *in, const char *name, igraph_attribute_type_t type, uint32_t node) {
    kt_context *ctx = in->reader->ctx;
    if (type == IGRAPH_ATTRIBUTE_NUMERIC) {
        char spare[KT_NUMBER_SIZE];
        double number = VAN(&in->graph, name, node);
        return kt_labels_add(
            ctx, &in->labels, node,
            kt_between(spare, isnan(number) ? spare : kt_format_real(spare, number)));
    }
    kt_span label = kt_span_of(VAS(&in->graph, name, node));
    if (in->text->parser == KT_IGRAPH_GML)
        return kt_labels_add_escaped(ctx, &in->labels, node, label);
    return kt_labels_add(ctx, &in->labels, node, label);
}

static bool name_nodes(importer *in) {
    static const char *const by_preference[] = {"name", "label", "id"};
    bool named = false;
    for (size_t i = 0; i < KT_COUNT_OF(by_preference) && !named; i++) {
        igraph_attribute_type_t type = type_of(in, IGRAPH_ATTRIBUTE_VERTEX, by_preference[i]);
        if (type != IGRAPH_ATTRIBUTE_STRING && type != IGRAPH_ATTRIBUTE_NUMERIC)
            continue;
        kt_labels_free(&in->labels);
        for (uint32_t node = 0; node < in->reader->edges.nodes; node++)
            KT_TRY(add_label(in, by_preference[i], type, node));
        KT_TRY(kt_name_by_labels(in->reader, &in->labels, by_preference[i], &named));
    }
    return true;
}

/* Sets NaN if the edge has none. */
static bool take_weight(importer *in, igraph_attribute_type_t type, igraph_integer_t edge,
                        double *weight) {
    const char *name = in->text->attributes.chosen;
    char spare[KT_NUMBER_SIZE];
    kt_span text = kt_span_of("");
    *weight = type == IGRAPH_ATTRIBUTE_NUMERIC ? EAN(&in->graph, name, edge) : NAN;
    if (type == IGRAPH_ATTRIBUTE_STRING)
        text = kt_trimmed(kt_span_of(EAS(&in->graph, name, edge)));
    else if (isinf(*weight))
        text = kt_span_of("inf");
    else if (!isnan(*weight) && in->reader->weight_map) /* it may be a code */
        text = kt_between(spare, kt_format_real(spare, *weight));
    if (text.length && !kt_piece_weight(&in->piece, text, KT_DECIMAL_PLAIN, weight))
        return kt_fail_at(in->reader, 0, "edge %lld: %s", (long long)edge + 1, in->piece.cause);
    return true;
}

static bool copy_edges(importer *in) {
    const char *name = in->text->attributes.chosen;
    igraph_attribute_type_t type = type_of(in, IGRAPH_ATTRIBUTE_EDGE, name);
    for (igraph_integer_t e = 0; e < igraph_ecount(&in->graph); e++) {
        double weight;
        KT_TRY(take_weight(in, type, e, &weight));
        kt_edge edge = {(uint32_t)IGRAPH_FROM(&in->graph, e), (uint32_t)IGRAPH_TO(&in->graph, e)};
        KT_TRY(kt_collect_edge(&in->collector, edge, isnan(weight) ? NULL : &weight,
                               igraph_is_directed(&in->graph)));
    }
    /* igraph gives NaN for a missing number too, so only the count tells them apart. */
    if (in->collector.weights < in->text->weights)
        return kt_fail_at(
            in->reader, 0,
            "the '%s' of an edge is NaN or no number; correct it, or pass `--weight none`", name);
    return true;
}

static bool copy_graph(importer *in) {
    kt_reader *reader = in->reader;
    KT_TRY(kt_reader_declare_nodes(reader, 0, igraph_vcount(&in->graph)));
    /* Declared before any edge, the nodes keep their order, and those without edges are kept. */
    for (uint32_t node = 0; node < reader->edges.nodes; node++)
        KT_TRY(kt_collect_node(&in->collector, node));
    KT_TRY(copy_edges(in));
    if (in->text->parser == KT_IGRAPH_GML)
        KT_TRY(kt_settle_direction(&in->collector));
    else
        kt_reader_set_direction(reader, KT_UNDIRECTED);
    KT_TRY(kt_conclude_attributes(&in->text->attributes, in->collector.weights > 0));
    kt_settle_weights(&in->collector);
    kt_warn_of_missing_weights(&in->collector, in->text->attributes.chosen);
    return name_nodes(in);
}

static bool import_graph(importer *in, FILE *file) {
    kt_reader *reader = in->reader;
    igraph_error_t code = run_parser(in, file);
    in->has_graph = code == IGRAPH_SUCCESS;
    kt_path subject = kt_path_format("%s: not valid %s", reader->path, in->text->title);
    KT_TRY(kt_igraph_check(reader->ctx, code, subject.text));
    KT_TRY(kt_proceed(reader->ctx));
    return copy_graph(in);
}

bool kt_read_with_igraph(kt_igraph_text *text) {
    kt_reader *reader = text->reader;
    KT_TRY(kt_reader_check_no_ends(reader, text->title));
    importer in = {.reader = reader,
                   .text = text,
                   .collector = {.reader = reader},
                   .piece = kt_piece_of(reader)};
    FILE *file = fopencookie(&in, "r", (cookie_io_functions_t){.read = feed_igraph});
    if (!file)
        return kt_fail(reader->ctx, KT_ERROR_MEMORY, "out of memory for a stream");
    kt_reader_describe(reader, "%s", text->title);
    kt_igraph_begin(reader->ctx);
    bool ok = import_graph(&in, file);
    if (in.has_graph)
        igraph_destroy(&in.graph);
    kt_igraph_end();
    kt_labels_free(&in.labels);
    kt_piece_release(&in.piece);
    fclose(file);
    return ok;
}
