#include "read/formats/metis.h"

#include "base/messages.h"
#include "base/number_parse.h"
#include "graph/balance.h"
#include "read/bytes/prefix.h"
#include "read/text/body.h"
#include "read/text/decimal.h"
#include "read/text/piece.h"
#include "read/text/words.h"

enum {
    /* An edge list's lines are all equally wide, but for a few mistakes. Degrees vary more. */
    LINES_A_WIDTH_CHANGE = 100
};

/* The words of the header, which the manual calls n, m, fmt and ncon. The last two are optional. */
enum {
    NODES,
    EDGES,
    FLAGS,
    WEIGHTS_A_NODE,
    HEADER_WORDS
};

typedef struct {
    int64_t nodes, edges;
    size_t node_values; /* the size and weights of the node itself, before its neighbours */
    bool weighted;      /* a weight follows each neighbour */
} metis_header;

static bool is_comment(kt_span line) {
    return KT_STARTS_WITH(line, "%");
}

/* False if it is no header. */
static bool parse_header(kt_span line, metis_header *header) {
    kt_span words[HEADER_WORDS];
    int64_t values[HEADER_WORDS] = {0};
    size_t count = kt_split_words(line, words, HEADER_WORDS);
    if (count <= EDGES || count > HEADER_WORDS)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!kt_parse_integer(words[i].text, words[i].length, &values[i]) || values[i] < 0)
            return false;
    /* The flags are three digits, each 0 or 1. */
    int64_t node_sizes = values[FLAGS] / 100;
    int64_t node_weights = values[FLAGS] / 10 % 10;
    int64_t edge_weights = values[FLAGS] % 10;
    if (node_sizes > 1 || node_weights > 1 || edge_weights > 1 ||
        values[WEIGHTS_A_NODE] > INT32_MAX)
        return false;
    int64_t weights_a_node =
        values[WEIGHTS_A_NODE] ? values[WEIGHTS_A_NODE] : 1; /* as METIS does */
    *header = (metis_header){.nodes = values[NODES],
                             .edges = values[EDGES],
                             .node_values = (size_t)(node_sizes + node_weights * weights_a_node),
                             .weighted = edge_weights == 1};
    return true;
}

/* What the head of a file holds, if it is METIS. */
typedef struct {
    int64_t nodes, neighbors;
    uint64_t asymmetry;
    size_t last_width;     /* the words on the last line that had any */
    int64_t width_changes; /* lines that differed from it */
} survey;

static bool is_neighbor_position(const metis_header *header, size_t position) {
    if (position < header->node_values)
        return false;
    return !header->weighted || (position - header->node_values) % 2 == 0;
}

/* This and the next are false if the text cannot be METIS. */
static bool survey_node(kt_span line, const metis_header *header, survey *seen) {
    seen->nodes++;
    size_t width = 0;
    for (kt_span word; kt_take_word(&line, &word); width++) {
        int64_t neighbor;
        if (!is_neighbor_position(header, width))
            continue;
        if (!kt_parse_integer(word.text, word.length, &neighbor) || neighbor < 1 ||
            neighbor > header->nodes)
            return false;
        seen->neighbors++;
        seen->asymmetry += kt_asymmetry_of((uint64_t)seen->nodes, (uint64_t)neighbor);
    }
    if (!width)
        return true;
    if (seen->last_width && width != seen->last_width)
        seen->width_changes++;
    seen->last_width = width;
    return true;
}

static bool survey_nodes(kt_span rest, const metis_header *header, survey *seen) {
    kt_span line;
    while (kt_take_line(&rest, &line)) {
        bool is_trailing_blank = !line.length && seen->nodes >= header->nodes;
        if (!is_comment(line) && !is_trailing_blank && !survey_node(line, header, seen))
            return false;
    }
    return seen->nodes <= header->nodes;
}

bool kt_looks_like_metis(const kt_reader *reader) {
    kt_span rest = kt_lines_window(&reader->lines);
    metis_header header;
    if (!parse_header(kt_take_content_line(&rest, "%"), &header))
        return false;
    if (kt_has_ending(reader->file_name, KT_METIS_ENDINGS))
        return true;
    survey seen = {0};
    if (!survey_nodes(rest, &header, &seen) || !seen.neighbors)
        return false;
    if (reader->lines.ended)
        return !seen.asymmetry && seen.neighbors / 2 == header.edges;
    return seen.width_changes > seen.nodes / LINES_A_WIDTH_CHANGE;
}

/* The items are the nodes. They are not held to the declared count, as blank lines may trail. */
static bool parse_node(const void *state, kt_piece *piece) {
    const metis_header *header = state;
    kt_span line = kt_piece_take_line(piece), word;
    if (is_comment(line))
        return true;
    for (size_t skipped = 0; skipped < header->node_values; skipped++)
        if (!kt_take_word(&line, &word))
            break;
    while (kt_take_word(&line, &word)) {
        uint32_t neighbor;
        double weight = 1;
        KT_TRY(kt_piece_index(piece, word, (size_t)header->nodes, &neighbor));
        if (header->weighted) {
            kt_span value = kt_span_of("");
            kt_take_word(&line, &value);
            KT_TRY(kt_piece_weight(piece, value, KT_DECIMAL_PLAIN, &weight));
        }
        kt_piece_add_from_item(piece, neighbor, weight);
    }
    piece->items++;
    return true;
}

typedef struct {
    size_t last_node; /* that has a neighbour */
    size_t loops;
} placement;

/* Makes each edge start from its node's number within the file. */
static placement place_nodes(const kt_reader *reader, const kt_body *body) {
    size_t last_node = 0, loops = 0;
#pragma omp parallel for num_threads(reader->ctx->threads) schedule(dynamic)                       \
    reduction(max : last_node) reduction(+ : loops)
    for (size_t b = 0; b < reader->edges.block_count; b++) {
        const kt_edge_block *block = &reader->edges.blocks[b];
        for (size_t i = 0; i < block->count; i++) {
            size_t node = kt_body_item_of(body, b, block->edges[i]);
            last_node = kt_max(last_node, node);
            block->edges[i].from = (uint32_t)node;
            if (node == block->edges[i].to)
                loops++;
        }
    }
    return (placement){.last_node = last_node, .loops = loops};
}

static bool check_counts(const kt_reader *reader, const metis_header *header, placement placed) {
    size_t nodes = (size_t)header->nodes, edges = (size_t)header->edges;
    size_t listed = kt_edges_count(&reader->edges), last_line = reader->lines.line - 1;
    if (placed.last_node >= nodes)
        return kt_fail_at(reader, last_line,
                          "lines for %zu nodes, but %zu are declared; in METIS a blank line is a "
                          "node too (for an edge list, pass `--format edgelist`)",
                          placed.last_node + 1, nodes);
    /* Some programs write a directed graph in this form, and count its arcs. */
    if (listed == edges && edges && !kt_edges_balance(reader->ctx, &reader->edges).mutual) {
        if (reader->edges.symmetry == KT_DIRECTED)
            return true;
        return kt_fail_at(
            reader, last_line,
            "the %zu edges that it declares are each listed from one end only, and METIS lists "
            "them from both; if the graph is directed, pass `--directed`",
            edges);
    }
    /* A self-loop may be listed once or twice. */
    if (listed != 2 * edges && listed + placed.loops != 2 * edges)
        return kt_fail_at(reader, last_line,
                          "%zu neighbours are listed, but the %zu edges that it declares make %zu; "
                          "is it cut short, or an edge list (`--format edgelist`)?",
                          listed, edges, 2 * edges);
    return true;
}

/* Removing a blank line shifts all later nodes, and only the lost symmetry shows it. */
static bool check_symmetry(const kt_reader *reader) {
    if (reader->edges.symmetry != KT_DIRECTED &&
        !kt_edges_balance(reader->ctx, &reader->edges).mutual)
        return kt_fail_at(
            reader, 0,
            "not every edge is listed from both its ends, as METIS requires; was a blank line, "
            "which is a node, added or removed? `--directed` reads it as it stands");
    return true;
}

static bool read_header(kt_reader *reader, metis_header *header) {
    kt_lines *lines = &reader->lines;
    kt_span line;
    KT_TRY(kt_lines_peek(lines, &line));
    while (line.text && (!line.length || is_comment(line))) {
        kt_lines_skip(lines);
        KT_TRY(kt_lines_peek(lines, &line));
    }
    if (!parse_header(line, header))
        return kt_fail_at(reader, lines->line, "expected METIS's counts of nodes and edges");
    KT_TRY(kt_reader_check_no_columns(reader, "a METIS file"));
    KT_TRY(kt_reader_declare_nodes(reader, lines->line, header->nodes));
    kt_lines_skip(lines);
    return true;
}

static bool read_nodes(kt_reader *reader, const metis_header *header, kt_body *body) {
    KT_TRY(kt_parse_body(reader, body));
    placement placed = place_nodes(reader, body);
    KT_TRY(check_counts(reader, header, placed));
    /* With all edges there, the lines that are missing were blank, and an editor trimmed them. */
    if (body->items < (size_t)header->nodes) {
        size_t missing = (size_t)header->nodes - body->items;
        kt_note(reader->ctx, "the last %zu node%s no line: read as having no edges", missing,
                missing == 1 ? " has" : "s have");
    }
    return check_symmetry(reader);
}

bool kt_read_metis(kt_reader *reader) {
    metis_header header;
    KT_TRY(read_header(reader, &header));
    kt_reader_describe(reader, "METIS%s", header.node_values ? ", without its node weights" : "");
    kt_reader_set_direction(reader, KT_UNDIRECTED);
    reader->edges.weighted = header.weighted;
    kt_body body = {.parse = parse_node, .state = &header, .items_declared = KT_NOT_DECLARED};
    bool ok = read_nodes(reader, &header, &body);
    kt_body_free(&body);
    return ok;
}
