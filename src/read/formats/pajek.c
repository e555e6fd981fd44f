#include "read/formats/pajek.h"

#include "base/ascii.h"
#include "base/messages.h"
#include "base/number_parse.h"
#include "read/formats/collector.h"
#include "read/formats/labels.h"
#include "read/guess/decimal_mark.h"
#include "read/text/serial.h"
#include "read/text/words.h"

/* What a project holds beside networks. Each has a *Vertices line of its own. */
static const char OTHER_OBJECTS[] = "*partition *vector *permutation *cluster *hierarchy";

typedef enum {
    PASSED_OVER,
    VERTICES, /* 1 "label" x y ... */
    PAIRS,    /* 1 2 weight ... */
    LISTS,    /* a vertex and its neighbours */
    MATRIX
} section;

static const struct {
    const char *heading;
    section section;
    bool has_arcs;
} EDGE_SECTIONS[] = {
    {"*arcs", PAIRS, true},       {"*edges", PAIRS, false},  {"*arcslist", LISTS, true},
    {"*edgeslist", LISTS, false}, {"*matrix", MATRIX, true},
};

typedef struct {
    kt_reader *reader;
    kt_collector collector;
    kt_labels labels;
    kt_decimal decimal;

    size_t networks;   /* begun so far */
    bool awaits_count; /* of another object, whose *Vertices starts no network */
    bool in_first;     /* the lines belong to the first network */
    size_t first_mode; /* of a two-mode network, the vertices that come first; or 0 */
    section section;
    bool has_arcs;
    size_t cells;     /* of the current matrix, so far */
    int64_t relation; /* the first that a section or a line has named, or 0 */
    bool mixes_relations;
} pajek_file;

/* A colon may follow the keyword at once, as in "*Arcs:1". */
static kt_span take_keyword(kt_span *line) {
    size_t length = 1;
    while (length < line->length && !kt_is_blank(line->text[length]) && line->text[length] != ':')
        length++;
    kt_span keyword = {line->text, length};
    *line = kt_trimmed(kt_after(*line, length));
    return keyword;
}

bool kt_looks_like_pajek(kt_span head) {
    kt_span first = kt_first_content_line(head);
    if (kt_begins_with(first, "*vertices") || kt_begins_with(first, "*network"))
        return true;
    return first.length && kt_is_one_of(take_keyword(&first), OTHER_OBJECTS);
}

static size_t matrix_rows(const pajek_file *file) {
    return file->first_mode ? file->first_mode : file->reader->edges.nodes;
}

static size_t matrix_columns(const pajek_file *file) {
    return file->reader->edges.nodes - file->first_mode;
}

/* An empty matrix is an empty section. */
static bool end_section(pajek_file *file, size_t line) {
    size_t cells = matrix_rows(file) * matrix_columns(file);
    if (file->section == MATRIX && file->cells && file->cells < cells)
        return kt_fail_at(file->reader, line,
                          "the matrix ends after %zu of its %zu values; is it cut short?",
                          file->cells, cells);
    file->section = PASSED_OVER;
    file->cells = 0;
    return true;
}

static bool begin_vertices(pajek_file *file, kt_piece *piece, kt_span counts) {
    if (file->awaits_count) {
        file->awaits_count = false;
        return true;
    }
    file->networks++;
    file->in_first = file->networks == 1;
    if (!file->in_first)
        return true;
    kt_span words[2];
    int64_t nodes, first_mode = 0;
    size_t count = kt_split_words(counts, words, KT_COUNT_OF(words));
    if (!count || !kt_parse_integer(words[0].text, words[0].length, &nodes))
        return kt_piece_fail(piece, "expected the count of vertices, but found '%.*s'",
                             KT_SHOWN(counts));
    KT_TRY(kt_reader_declare_nodes(file->reader, piece->line, nodes));
    if (count > 1 && kt_parse_integer(words[1].text, words[1].length, &first_mode) &&
        (first_mode < 0 || first_mode > nodes))
        return kt_piece_fail(piece, "the first mode has %lld of the %lld vertices",
                             (long long)first_mode, (long long)nodes);
    file->first_mode = (size_t)first_mode;
    file->section = VERTICES;
    return true;
}

static void note_relation(pajek_file *file, kt_span number) {
    int64_t relation;
    if (!kt_parse_integer(number.text, number.length, &relation))
        return;
    if (!file->relation)
        file->relation = relation;
    file->mixes_relations |= relation != file->relation;
}

static bool begin_edges(pajek_file *file, kt_piece *piece, size_t kind, kt_span rest) {
    if (!file->networks)
        return kt_piece_fail(piece, "edges come before the line *Vertices that counts the nodes");
    if (!file->in_first)
        return true;
    file->section = EDGE_SECTIONS[kind].section;
    file->has_arcs = EDGE_SECTIONS[kind].has_arcs;
    kt_span number;
    if (KT_STARTS_WITH(rest, ":") && kt_split_words(kt_after(rest, 1), &number, 1))
        note_relation(file, number);
    return true;
}

static bool parse_heading(pajek_file *file, kt_piece *piece, kt_span line) {
    KT_TRY(end_section(file, piece->line));
    kt_span keyword = take_keyword(&line);
    if (kt_is_one_of(keyword, "*vertices"))
        return begin_vertices(file, piece, line);
    for (size_t kind = 0; kind < KT_COUNT_OF(EDGE_SECTIONS); kind++)
        if (kt_is_one_of(keyword, EDGE_SECTIONS[kind].heading))
            return begin_edges(file, piece, kind, line);
    if (kt_is_one_of(keyword, "*network") || kt_is_one_of(keyword, OTHER_OBJECTS)) {
        file->awaits_count = !kt_is_one_of(keyword, "*network");
        file->in_first = false;
    } else if (file->in_first && !kt_is_one_of(keyword, "*description *end")) {
        return kt_piece_fail(
            piece,
            "the section '%.*s' is not one that kt reads; save the network with *Arcs or *Edges",
            KT_SHOWN(keyword));
    }
    return true;
}

/* In quotes, or else one word. A vertex without one goes by its number. */
static bool parse_vertex(pajek_file *file, kt_piece *piece, kt_span line) {
    size_t nodes = file->reader->edges.nodes;
    kt_span label;
    uint32_t node;
    kt_take_word(&line, &label);
    KT_TRY(kt_piece_index(piece, label, nodes, &node));
    line = kt_trimmed(line);
    if (KT_STARTS_WITH(line, "\"")) {
        const char *close = memchr(line.text + 1, '"', line.length - 1);
        if (!close)
            return kt_piece_fail(piece, "the quote of a label is never closed");
        label = kt_between(line.text + 1, close);
    } else {
        kt_take_word(&line, &label);
    }
    /* Declared before any edge, the nodes keep their order, and those without edges are kept. */
    for (size_t declared = 0; !file->labels.count && declared < nodes; declared++)
        KT_TRY(kt_collect_node(&file->collector, (uint32_t)declared));
    return kt_labels_add_escaped(file->reader->ctx, &file->labels, node, label);
}

/* The first vertex of a line of edges. The number of a relation may stand before it, as "2:". */
static bool take_first_end(pajek_file *file, kt_piece *piece, kt_span *line, uint32_t *node) {
    kt_span word;
    kt_take_word(line, &word);
    if (word.text[word.length - 1] == ':') {
        note_relation(file, (kt_span){word.text, word.length - 1});
        kt_take_word(line, &word);
    }
    return kt_piece_index(piece, word, file->reader->edges.nodes, node);
}

/* What follows the ends may instead say how to draw the edge, or when it exists. */
static bool is_weight(kt_span word) {
    return kt_starts_with_any(word, "0123456789+-.") || kt_is_number(word) ||
           kt_is_one_of(word, "na");
}

static bool parse_pair(pajek_file *file, kt_piece *piece, kt_span line) {
    kt_edge edge;
    kt_span word;
    KT_TRY(take_first_end(file, piece, &line, &edge.from));
    if (!kt_take_word(&line, &word))
        return kt_piece_fail(piece, "the edge has only one end; is the file cut short?");
    KT_TRY(kt_piece_index(piece, word, file->reader->edges.nodes, &edge.to));
    if (!kt_take_word(&line, &word) || !is_weight(word) || kt_reader_ignores_weights(file->reader))
        return kt_collect_edge(&file->collector, edge, NULL, file->has_arcs);
    double weight;
    KT_TRY(kt_piece_weight(piece, word, file->decimal, &weight));
    return kt_collect_edge(&file->collector, edge, &weight, file->has_arcs);
}

static bool parse_list(pajek_file *file, kt_piece *piece, kt_span line) {
    kt_edge edge;
    KT_TRY(take_first_end(file, piece, &line, &edge.from));
    for (kt_span word; kt_take_word(&line, &word);) {
        /* Pajek takes a vertex's number without its sign. */
        kt_span number = KT_STARTS_WITH(word, "-") ? kt_after(word, 1) : word;
        KT_TRY(kt_piece_index(piece, number, file->reader->edges.nodes, &edge.to));
        KT_TRY(kt_collect_edge(&file->collector, edge, NULL, file->has_arcs));
    }
    return true;
}

/* A row may run over several lines. The ties between two modes have no direction. */
static bool parse_cells(pajek_file *file, kt_piece *piece, kt_span line) {
    size_t rows = matrix_rows(file), columns = matrix_columns(file);
    for (kt_span word; kt_take_word(&line, &word); file->cells++) {
        if (file->cells == rows * columns)
            return kt_piece_fail(piece, "the matrix has more than its %zu by %zu values", rows,
                                 columns);
        double weight;
        KT_TRY(kt_piece_weight(piece, word, file->decimal, &weight));
        kt_edge edge = {(uint32_t)(file->cells / columns),
                        (uint32_t)(file->first_mode + file->cells % columns)};
        if (weight != 0)
            KT_TRY(kt_collect_edge(&file->collector, edge, &weight, !file->first_mode));
    }
    return true;
}

static bool parse_line(void *state, kt_piece *piece, kt_span line) {
    pajek_file *file = state;
    if (line.text[0] == '%' || line.text[0] == '#')
        return true;
    if (line.text[0] == '*')
        return parse_heading(file, piece, line);
    switch (file->section) {
    case VERTICES:
        return parse_vertex(file, piece, line);
    case PAIRS:
        return parse_pair(file, piece, line);
    case LISTS:
        return parse_list(file, piece, line);
    case MATRIX:
        return parse_cells(file, piece, line);
    default:
        return true;
    }
}

static bool check_weight_option(const pajek_file *file) {
    const char *wanted = file->reader->options->weight;
    if (!wanted || kt_reader_ignores_weights(file->reader) ||
        (!strcmp(wanted, "weight") && file->collector.weights))
        return true;
    return kt_fail_at(file->reader, 0, "`--weight`: no edge has an attribute '%s'; there are:%s",
                      wanted, file->collector.weights ? " 'weight'" : " none");
}

static bool read_file(pajek_file *file) {
    kt_reader *reader = file->reader;
    KT_TRY(kt_reader_check_no_ends(reader, "a Pajek file"));
    KT_TRY(kt_decimal_option(reader, &file->decimal));
    KT_TRY(kt_parse_serially(reader, parse_line, file));
    KT_TRY(end_section(file, reader->lines.line - 1));
    if (!file->networks)
        return kt_fail_at(
            reader, 0, "this Pajek file holds no network; give the .net or .paj that it goes with");
    KT_TRY(check_weight_option(file));
    KT_TRY(kt_settle_direction(&file->collector));
    kt_settle_weights(&file->collector);
    kt_reader_describe(reader, "Pajek%s", reader->edges.weighted ? ", weights in 'weight'" : "");
    if (file->networks > 1)
        kt_warn(reader->ctx,
                "the project holds %zu networks, and only the first is read; to read another, save "
                "it as a file of its own",
                file->networks);
    if (file->mixes_relations)
        kt_note(reader->ctx,
                "the network has several relations, and is read with the edges of all");
    KT_TRY(kt_label_the_rest_by_number(reader, &file->labels));
    bool named;
    return kt_name_by_labels(reader, &file->labels, "name", &named);
}

bool kt_read_pajek(kt_reader *reader) {
    pajek_file file = {.reader = reader, .collector = {.reader = reader}};
    bool ok = read_file(&file);
    kt_labels_free(&file.labels);
    return ok;
}
