#include "read/guess/preamble.h"

#include "base/number_parse.h"
#include "names/escaping.h"

#include <stdio.h>

#define USUAL_MARKS "#%"
#define SEPARATOR_HINT "sep="

enum {
    MOST_WORDS = 4 /* of the statements that are understood */
};

typedef struct {
    kt_span words[MOST_WORDS];
    size_t count; /* may be more than are kept */
} statement;

static bool is_usual_separator(char c) {
    return c == ' ' || c == '\t' || c == ',' || c == ';';
}

bool kt_starts_with_node(const kt_preamble *preamble, kt_span line) {
    for (size_t end = 1; preamble->nodes && end < line.length; end++) {
        kt_span rest = kt_trimmed(kt_after(line, end + 1));
        if (is_usual_separator(line.text[end]) && kt_starts_with_any(rest, "0123456789+-.\"") &&
            kt_names_find_spelled(preamble->nodes, (kt_span){line.text, end}) != KT_NO_NODE)
            return true;
    }
    return false;
}

bool kt_is_comment(const kt_preamble *preamble, kt_span line) {
    if (!kt_has_comment_mark(preamble, line) || kt_starts_with_node(preamble, line))
        return false;
    bool could_be_name = line.length > 1 && !kt_is_blank(line.text[1]);
    return !(preamble->names_have_marks && could_be_name);
}

/* 0 unless it is a positive integer. */
static int64_t count_in(kt_span word) {
    int64_t count;
    return kt_parse_integer(word.text, word.length, &count) && count > 0 ? count : 0;
}

static bool says_directed(const statement *said) {
    if (!kt_is_one_of(said->words[0], "directed directed: directed, directed=true asym"))
        return false;
    bool is_setting = said->count == 2 || said->count == 3; /* "directed: no", "directed = 0" */
    return !(is_setting && kt_is_one_of(said->words[said->count - 1], "0 false no"));
}

/* SNAP writes "Nodes: N Edges: M", and KONECT writes "M ROWS COLUMNS". */
static void note_edge_count(kt_preamble *preamble, const statement *said) {
    const kt_span *words = said->words;
    if (said->count == 4 && kt_is_one_of(words[0], "nodes:") && kt_is_one_of(words[2], "edges:"))
        preamble->edges = count_in(words[3]);
    else if (preamble->konect && said->count == 3 && count_in(words[1]) && count_in(words[2]))
        preamble->edges = count_in(words[0]);
}

static void note_comment(kt_preamble *preamble, kt_span line) {
    kt_span text = kt_trimmed(kt_after(line, 1));
    while (text.length && strchr(",;", text.text[text.length - 1])) /* a spreadsheet's padding */
        text.length--;
    statement said;
    said.count = kt_split_words(text, said.words, MOST_WORDS);
    if (!said.count)
        return;
    if (line.text[0] == '%' && kt_is_one_of(said.words[0], "sym asym bip")) {
        preamble->konect = true;
        preamble->bipartite = kt_is_one_of(said.words[0], "bip");
        preamble->counts_repeats = said.count > 1 && (kt_is_one_of(said.words[1], "positive") ||
                                                      kt_begins_with(said.words[1], "multi"));
    }
    if (says_directed(&said))
        preamble->directed = true;
    note_edge_count(preamble, &said);
    if (text.length + 1 < sizeof preamble->last_comment)
        snprintf(preamble->last_comment, sizeof preamble->last_comment, "%.*s", (int)text.length,
                 text.text);
}

/* The line from its second field on, under any usual separator. Empty if there is none. */
static kt_span from_second_field(kt_span line) {
    for (size_t i = 1; i < line.length; i++)
        if (is_usual_separator(line.text[i - 1]) && line.text[i] != ' ')
            return kt_after(line, i);
    return kt_span_of("");
}

/* Passes over the lines that have neither of the usual marks, which are nearly all. */
static void skip_to_mark(kt_span *head) {
    size_t plain =
        kt_min(strcspn(head->text, USUAL_MARKS), head->length); /* the buffer ends in NUL */
    const char *newline = memrchr(head->text, '\n', plain);
    if (newline)
        *head = kt_between(newline + 1, head->text + head->length);
}

static bool is_marked_name(const kt_preamble *preamble, kt_span text) {
    return text.length > 1 && kt_has_comment_mark(preamble, text) && !kt_is_blank(text.text[1]);
}

/* Only the second field shows it: the first could be a comment, and later ones hold colours and
 * remarks. Where the first has a mark too, it takes a few lines, and none may be a rule of marks.
 */
static bool some_name_has_a_mark(const kt_preamble *preamble, kt_span head) {
    const size_t enough_marked_lines = 3;
    size_t marked_lines = 0;
    kt_span line;
    for (skip_to_mark(&head); kt_take_line(&head, &line); skip_to_mark(&head)) {
        kt_span name = from_second_field(line);
        if (!is_marked_name(preamble, name))
            continue;
        if (!kt_has_comment_mark(preamble, line))
            return true;
        marked_lines += is_marked_name(preamble, line) && line.text[1] != line.text[0] &&
                        name.text[1] != name.text[0];
    }
    return marked_lines >= enough_marked_lines;
}

static void choose_comment_marks(const kt_reader *reader, kt_preamble *preamble) {
    const char *given = reader->options->comment;
    if (given) {
        preamble->comment_marks = !strcmp(given, "none") ? "" : given;
        return;
    }
    preamble->comment_marks = USUAL_MARKS;
    preamble->nodes = reader->known_nodes;
    preamble->names_have_marks =
        !preamble->nodes && some_name_has_a_mark(preamble, kt_lines_window(&reader->lines));
}

bool kt_read_preamble(kt_reader *reader, kt_preamble *preamble) {
    *preamble = (kt_preamble){0};
    choose_comment_marks(reader, preamble);
    for (;;) {
        kt_span line;
        KT_TRY(kt_lines_peek(&reader->lines, &line));
        if (line.length == KT_LENGTH_OF(SEPARATOR_HINT) + 1 && kt_begins_with(line, SEPARATOR_HINT))
            preamble->separator = line.text[line.length - 1];
        else if (kt_is_comment(preamble, line))
            note_comment(preamble, line);
        else if (line.length || !line.text)
            return kt_lines_fill_head(&reader->lines);
        kt_lines_skip(&reader->lines);
    }
}
