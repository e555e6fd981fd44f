#include "read/formats/dimacs.h"

#include "base/messages.h"
#include "base/number_parse.h"
#include "read/text/body.h"
#include "read/text/words.h"

/* Of the problem line. */
enum {
    PROBLEM = 1,
    NODES,
    EDGES,
    PROBLEM_WORDS
};

static const char ARC_PROBLEMS[] = "sp max asn min";
/* The last are of the PACE challenges, whose edges have no letter in front. */
static const char EDGE_PROBLEMS[] = "edge edges col clq mat tw td tdp ds cep";

typedef struct {
    int64_t nodes, edges;
    bool weighted;
} dimacs_file;

/* Lines of the kind n describe nodes, such as the source of a flow. */
static bool says_nothing_of_edges(kt_span line) {
    kt_span kind;
    return !kt_take_word(&line, &kind) || kt_starts_with_any(kind, "c%#") ||
           kt_is_one_of(kind, "n");
}

/* Takes lines off `rest`, up to one that says something of edges. It is empty if there is none. */
static kt_span take_telling_line(kt_span *rest) {
    kt_span line;
    while (kt_take_line(rest, &line))
        if (!says_nothing_of_edges(line))
            return line;
    return kt_span_of("");
}

static bool parse_problem(kt_span line, kt_span *problem, dimacs_file *file) {
    kt_span words[PROBLEM_WORDS];
    KT_TRY(kt_split_words(line, words, PROBLEM_WORDS) == PROBLEM_WORDS);
    *problem = words[PROBLEM];
    return kt_is_one_of(words[0], "p") &&
           (kt_is_one_of(*problem, ARC_PROBLEMS) || kt_is_one_of(*problem, EDGE_PROBLEMS)) &&
           kt_parse_integer(words[NODES].text, words[NODES].length, &file->nodes) &&
           kt_parse_integer(words[EDGES].text, words[EDGES].length, &file->edges) &&
           file->edges >= 0;
}

bool kt_looks_like_dimacs(const kt_reader *reader) {
    kt_span rest = kt_lines_window(&reader->lines), problem;
    dimacs_file file;
    return parse_problem(take_telling_line(&rest), &problem, &file);
}

static kt_span without_letter(kt_span line) {
    kt_span rest = line, letter;
    return kt_take_word(&rest, &letter) && kt_is_one_of(letter, "e a") ? rest : line;
}

static bool parse_edge(const void *state, kt_piece *piece) {
    const dimacs_file *file = state;
    kt_span line = kt_piece_take_line(piece), words[3];
    if (says_nothing_of_edges(line))
        return true;
    if (kt_split_words(without_letter(line), words, KT_COUNT_OF(words)) != (file->weighted ? 3 : 2))
        return kt_piece_fail(piece,
                             "expected an edge of DIMACS, with two nodes and %s weight like the "
                             "first, but found '%.*s'",
                             file->weighted ? "a" : "no", KT_SHOWN(line));
    uint32_t from, to;
    double weight = 1;
    KT_TRY(kt_piece_index(piece, words[0], (size_t)file->nodes, &from));
    KT_TRY(kt_piece_index(piece, words[1], (size_t)file->nodes, &to));
    if (file->weighted)
        KT_TRY(kt_piece_weight(piece, words[2], KT_DECIMAL_PLAIN, &weight));
    kt_piece_add(piece, from, to, weight);
    return kt_piece_count_item(piece);
}

static bool read_header(kt_reader *reader, dimacs_file *file) {
    kt_lines *lines = &reader->lines;
    kt_span rest = kt_lines_window(lines), problem;
    kt_span line = take_telling_line(&rest);
    kt_lines_skip_to(lines, rest.text);
    if (!parse_problem(line, &problem, file))
        return kt_fail_at(reader, lines->line - 1,
                          "expected the problem line of DIMACS, such as 'p edge 5 4'");
    if (kt_is_one_of(problem, "min"))
        return kt_fail_at(reader, lines->line - 1,
                          "in this DIMACS problem each arc has two bounds and a cost; choose one "
                          "as the weight, as with: awk '$1 == \"a\" {print $2, $3, $6}'");
    KT_TRY(kt_reader_check_no_columns(reader, "a DIMACS file"));
    KT_TRY(kt_reader_declare_nodes(reader, lines->line - 1, file->nodes));
    kt_reader_describe(reader, "DIMACS, problem '%.*s'", KT_SHOWN(problem));
    kt_reader_set_direction(reader,
                            kt_is_one_of(problem, ARC_PROBLEMS) ? KT_DIRECTED : KT_UNDIRECTED);
    file->weighted = kt_split_words(without_letter(take_telling_line(&rest)), NULL, 0) > 2;
    reader->edges.weighted = file->weighted;
    return true;
}

/* Some of the colouring graphs count each edge twice, and others list it twice. */
static bool check_count(const kt_reader *reader, size_t stated, size_t listed) {
    bool may_double = reader->edges.symmetry == KT_UNDIRECTED;
    if (listed == stated || (may_double && listed == 2 * stated))
        return true;
    if (listed < stated && !(may_double && 2 * listed == stated))
        return kt_fail_at(
            reader, reader->lines.line - 1,
            "the file ends after %zu of the %zu edges that it declares; is it cut short?", listed,
            stated);
    kt_warn(reader->ctx, "the problem line states %zu edges, but the file lists %zu", stated,
            listed);
    return true;
}

bool kt_read_dimacs(kt_reader *reader) {
    dimacs_file file;
    KT_TRY(read_header(reader, &file));
    kt_body body = {.parse = parse_edge, .state = &file, .items_declared = KT_NOT_DECLARED};
    bool ok = kt_parse_body(reader, &body);
    kt_body_free(&body);
    KT_TRY(ok);
    return check_count(reader, (size_t)file.edges, body.items);
}
