#include "read/formats/sif.h"

#include "base/hash.h"
#include "base/messages.h"
#include "base/sort.h"
#include "read/guess/column_names.h"
#include "read/text/body.h"
#include "read/text/decimal.h"
#include "read/text/piece.h"
#include "read/text/words.h"

/* The columns. */
enum {
    NODE,
    INTERACTION,
    FIRST_PARTNER
};

enum {
    LINES_CHECKED = 1000,
    ROWS_THAT_SHOW_KINDS = 20 /* in fewer, each may well have another interaction */
};

typedef struct {
    kt_dialect dialect;
    bool weighted; /* by the interaction */
} sif_file;

bool kt_is_named_as_sif(const kt_reader *reader) {
    bool ends_are_given =
        reader->options->source || reader->options->target; /* as for an edge list */
    return kt_has_ending(reader->file_name, KT_SIF_ENDINGS) && !ends_are_given;
}

/* SIF has no comments of its own, so only "# " surely starts one. */
static bool skip_comment(kt_piece *piece) {
    const char *marks = piece->reader->options->comment;
    kt_span text = piece->row.text;
    if (text.text[0] != '#')
        return false;
    if (marks)
        return strchr(marks, '#');
    if (!KT_STARTS_WITH(text, "# "))
        kt_piece_count_data_like_comment(piece);
    return true;
}

static bool parse_interactions(const void *state, kt_piece *piece) {
    const sif_file *file = state;
    const kt_row *row = &piece->row;
    KT_TRY(kt_piece_take_row(piece, file->dialect));
    if (!row->count || skip_comment(piece))
        return true;
    if (row->count == FIRST_PARTNER)
        return kt_piece_fail(piece,
                             "'%.*s' has an interaction but no partner; if the file is an "
                             "edge list, pass `--format edgelist`",
                             KT_SHOWN(row->text));
    uint32_t node, partner;
    double weight = 1;
    KT_TRY(kt_piece_end(piece, row->fields[NODE], KT_LEFT, &node));
    if (file->weighted && row->count > 1)
        KT_TRY(kt_piece_weight(piece, row->fields[INTERACTION].text, KT_DECIMAL_PLAIN, &weight));
    if (row->count == 1)
        kt_piece_add(piece, node, KT_NO_NODE, 1);
    for (size_t column = FIRST_PARTNER; column < row->count; column++) {
        if (!row->fields[column].text.length)
            continue;
        KT_TRY(kt_piece_end(piece, row->fields[column], KT_RIGHT, &partner));
        kt_piece_add(piece, node, partner, weight);
    }
    return true;
}

/* Cytoscape's rule: if the file has a tab, only tabs separate, and names may hold spaces. */
static char separator_of(kt_span head) {
    kt_span line;
    while (kt_take_line(&head, &line))
        if (memchr(line.text, '\t', line.length))
            return '\t';
    return ' ';
}

/* A field of a line. It is empty if there is none. */
static kt_span field_of(kt_span line, char separator, size_t column) {
    kt_span field = kt_span_of("");
    for (size_t i = 0; i <= column; i++) {
        if (separator == ' ' && !kt_take_word(&line, &field))
            return kt_span_of("");
        if (separator == ' ')
            continue;
        const char *tab = memchr(line.text, separator, line.length);
        field = kt_trimmed(tab ? kt_between(line.text, tab) : line);
        line = tab ? kt_between(tab + 1, line.text + line.length) : kt_span_of("");
    }
    return field;
}

static bool looks_like_header(kt_span line, char separator) {
    kt_column_name node = kt_understand_name(field_of(line, separator, NODE));
    kt_column_name partner = kt_understand_name(field_of(line, separator, FIRST_PARTNER));
    if (field_of(line, separator, FIRST_PARTNER + 1).length)
        return false;
    bool names_the_ends = node.end == KT_FIRST_END && partner.end == KT_SECOND_END &&
                          node.is_known && partner.is_known;
    bool are_roles = node.role >= KT_ROLE && partner.role >= KT_ROLE;
    bool are_lettered_twins = node.stem == partner.stem && !node.is_numbered;
    return (names_the_ends && (are_roles || are_lettered_twins)) ||
           kt_column_is(field_of(line, separator, INTERACTION),
                        "interaction interactiontype type relation relationship edge sign");
}

/* SIF has no header, but spreadsheets and scripts add one. */
static void skip_header(kt_reader *reader, char separator) {
    kt_choice has_header = reader->options->header;
    kt_span rest = kt_lines_window(&reader->lines);
    kt_span line = kt_take_content_line(&rest, "");
    if (has_header == KT_YES || (has_header == KT_AUTO && looks_like_header(line, separator))) {
        kt_note(reader->ctx, "the first line is skipped as a header: '%.*s'", KT_SHOWN(line));
        kt_lines_skip_to(&reader->lines, rest.text);
    }
}

/* Counts of the first lines that have an interaction. */
typedef struct {
    size_t rows;
    size_t kinds;               /* different interactions */
    size_t numbers, ones;       /* among the interactions */
    size_t numeric_partners[2]; /* in the first place and the second, of a node that is no number */
} survey;

/* It also keeps the interactions, for the error of `--weight-map`. */
static survey survey_lines(kt_reader *reader, char separator) {
    kt_span rest = kt_lines_window(&reader->lines);
    kt_keyed kinds[LINES_CHECKED];
    survey seen = {0};
    for (kt_span line;
         seen.rows < LINES_CHECKED && (line = kt_take_content_line(&rest, "#")).length;) {
        kt_span kind = field_of(line, separator, INTERACTION);
        if (!kind.length)
            continue;
        kinds[seen.rows++] = (kt_keyed){.key = kt_hash_bytes(kind.text, kind.length)};
        seen.numbers += kt_is_number(kind);
        seen.ones += kt_is_one_of(kind, "1");
        for (size_t i = 0; i < KT_COUNT_OF(seen.numeric_partners) &&
                           !kt_is_number(field_of(line, separator, NODE));
             i++)
            seen.numeric_partners[i] += kt_is_number(field_of(line, separator, FIRST_PARTNER + i));
        if (reader->weight_map)
            kt_list_word(reader->weight_words, kind);
    }
    kt_sort_serially(kinds, seen.rows);
    for (size_t i = 0; i < seen.rows; i++)
        seen.kinds += !i || kinds[i].key != kinds[i - 1].key;
    return seen;
}

/* People give the ending .sif to any list, put a weight or a sign in place of the interaction, and
 * add a score after the partner. */
static bool check_lines(kt_reader *reader, const sif_file *file) {
    survey seen = survey_lines(reader, file->dialect.separator);
    if (!seen.rows)
        return true;
    bool is_guessed = !reader->options->format;
    if (is_guessed && seen.numeric_partners[1] == seen.rows && seen.numeric_partners[0] < seen.rows)
        return kt_fail_at(reader, reader->lines.line,
                          "this is like SIF, where the numbers after the partners would be nodes; "
                          "if they are weights, pass "
                          "`--source 1` `--target 3` `--weight 4`, and otherwise `--format sif`");
    if (file->weighted || reader->options->weight)
        return true;
    bool has_many_kinds = seen.rows >= ROWS_THAT_SHOW_KINDS && 2 * seen.kinds > seen.rows;
    if (seen.numbers == seen.rows && seen.ones < seen.rows)
        kt_warn(reader->ctx,
                "the interactions are numbers, but are not taken as weights; pass `--weight 2` to "
                "take them, or `--weight none` to go on without this warning");
    else if (is_guessed &&
             (has_many_kinds || (seen.numeric_partners[0] == seen.rows && seen.kinds > 1)))
        kt_warn(
            reader->ctx,
            "the file is read as SIF, but its second column is more like nodes than kinds of "
            "interaction; choose with `--format sif`, `--format edgelist` or `--format adjlist`");
    return true;
}

bool kt_read_sif(kt_reader *reader) {
    const char *wanted = reader->options->weight;
    sif_file file = {
        .dialect = {.separator = separator_of(kt_lines_window(&reader->lines)), .quote = '"'},
        .weighted = wanted ? !strcmp(wanted, "2") : reader->weight_map != NULL};
    KT_TRY(file.weighted ? kt_reader_check_no_ends(reader, "a SIF file")
                         : kt_reader_check_no_columns(reader, "a SIF file"));
    KT_TRY(kt_reader_expect_names(reader));
    skip_header(reader, file.dialect.separator);
    KT_TRY(check_lines(reader, &file));
    reader->has_sides = reader->options->bipartite;
    reader->edges.weighted = file.weighted;
    kt_reader_describe(reader, "SIF separated by %s%s", kt_separator_name(file.dialect.separator),
                       file.weighted ? ", weights in its interactions" : "");
    kt_reader_set_direction(reader, KT_UNDIRECTED);
    kt_body body = {.parse = parse_interactions, .state = &file, .items_declared = KT_NOT_DECLARED};
    bool ok = kt_parse_body(reader, &body);
    if (ok)
        kt_warn_of_data_like_comments(reader, body.data_like_comments);
    kt_body_free(&body);
    return ok;
}
