#include "read/node_sets.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/prefix_sum.h"
#include "names/escaping.h"
#include "names/suggest.h"
#include "read/bytes/decode.h"
#include "read/bytes/decompress.h"
#include "read/bytes/file.h"
#include "read/text/serial.h"
#include "read/text/words.h"

static const char MEMBER_HEADINGS[] =
    "node nodes gene genes member members symbol gene_symbol target targets id";

/* A line of the file that holds data. Several may belong to one set. */
typedef struct {
    size_t name_end, members_end; /* in `names` and `members` */
    uint32_t set;
} set_line;

typedef struct {
    kt_context *ctx;
    const kt_names *nodes;
    bool ignore_unknown;
    kt_stream *stream;
    kt_reader reader;
    bool is_gmt; /* then a description follows each name */

    set_line *lines;
    size_t line_count, line_capacity;
    kt_text names; /* of the lines, each with a NUL */
    uint32_t *members;
    size_t member_count, member_capacity;

    kt_line_tally unknown, named_as_nodes, described_as_nodes;
    kt_path first_unknown;
} set_reader;

static void tally(kt_line_tally *lines, const kt_piece *piece) {
    if (lines->count++ == 0)
        lines->first_line = piece->line;
}

static bool is_node(const set_reader *r, kt_span name) {
    return kt_names_find_spelled(r->nodes, name) != KT_NO_NODE;
}

static bool add_member(set_reader *r, const kt_piece *piece, kt_span name) {
    uint32_t node = kt_names_find_spelled(r->nodes, name);
    if (node != KT_NO_NODE) {
        KT_TRY(KT_RESERVE(r->ctx, r->members, r->member_capacity, r->member_count + 1));
        r->members[r->member_count++] = node;
        return true;
    }
    if (!r->ignore_unknown) {
        kt_path where = kt_path_format("%s:%zu", r->reader.path, piece->line);
        kt_names_reject(r->ctx, r->nodes, name, where.text);
        return false;
    }
    if (!r->unknown.count)
        r->first_unknown = kt_path_format("%.*s", KT_SHOWN(name));
    tally(&r->unknown, piece);
    return true;
}

static bool are_all_nodes(const set_reader *r, kt_span words) {
    for (kt_span word; kt_take_word(&words, &word);)
        KT_TRY(is_node(r, word));
    return true;
}

/* What parts the names in a field that is not itself a node's. */
static char list_mark_of(const set_reader *r, kt_span field) {
    if (kt_contains(field, ","))
        return ',';
    if (kt_contains(field, ";"))
        return ';';
    return are_all_nodes(r, field) ? ' ' : '\0';
}

static bool add_members(set_reader *r, kt_piece *piece, kt_field field) {
    kt_span rest;
    KT_TRY(kt_piece_name(piece, field, &rest));
    if (is_node(r, rest))
        return add_member(r, piece, rest);
    char mark = list_mark_of(r, rest);
    while (rest.length) {
        const char *end = memchr(rest.text, mark, rest.length);
        kt_span item = end ? kt_between(rest.text, end) : rest;
        rest = kt_after(rest, end ? item.length + 1 : item.length);
        if (kt_trimmed(item).length)
            KT_TRY(add_member(r, piece, kt_trimmed(item)));
    }
    return true;
}

static char separator_of(kt_span line) {
    if (kt_contains(line, "\t"))
        return '\t';
    const char *first_mark = line.text + strcspn(line.text, ",;\n");
    return first_mark < line.text + line.length ? *first_mark : ' ';
}

/* Takes the name off a line such as "cell cycle: A, B". The colon of GO:0007049 has no space. */
static bool take_label(kt_span *line, kt_span *label) {
    if (kt_contains(*line, "\t") || line->text[0] == '"')
        return false;
    size_t before_mark = kt_min(strcspn(line->text, ",;\n"), line->length);
    const char *colon = memmem(line->text, before_mark, ": ", 2);
    if (!colon || colon == line->text)
        return false;
    *label = kt_trimmed(kt_between(line->text, colon));
    *line = kt_trimmed(kt_after(*line, (size_t)(colon - line->text) + 1));
    return true;
}

/* The line lies in the window, and so a newline follows it. */
static bool split_line(kt_context *ctx, kt_piece *piece, kt_span line, char separator) {
    kt_span rest = kt_between(line.text, (const char *)rawmemchr(line.text, '\n') + 1);
    KT_TRY(
        kt_row_split(ctx, &rest, (kt_dialect){.separator = separator, .quote = '"'}, &piece->row));
    if (piece->row.fault)
        return kt_piece_fail(piece, "%s", piece->row.fault);
    return true;
}

/* "my set A,B" may have the name "my set" or "my set A", and so may "set:A,B". */
static bool check_name_is_plain(const set_reader *r, kt_piece *piece, kt_field name) {
    size_t start = name.text.length;
    while (start > 0 && name.text.text[start - 1] != ' ' && name.text.text[start - 1] != ':')
        start--;
    if (name.quote || start == 0 || !is_node(r, kt_after(name.text, start)))
        return true;
    return kt_piece_fail(
        piece, "'%.*s' may be a set's name, or a name and a node; put a tab after the name",
        KT_SHOWN(name.text));
}

static bool is_header(const set_reader *r, const kt_row *row) {
    kt_span heading = row->fields[1].text;
    return !r->line_count && !(r->is_gmt && row->count > 2) &&
           kt_is_one_of(heading, MEMBER_HEADINGS) && !is_node(r, heading);
}

static bool pass_header(const set_reader *r, kt_piece *piece) {
    if (piece->row.count > 2)
        return kt_piece_fail(piece,
                             "this header has %zu columns, but a table of sets has only a "
                             "set and a node; weights are not read",
                             piece->row.count);
    kt_note(r->ctx, "%s:%zu is taken as a header", r->reader.path, piece->line);
    return true;
}

/* A file of bare lists would lose the first node of each to the name. */
static void check_name_against_members(set_reader *r, const kt_piece *piece, kt_span name,
                                       size_t first_member) {
    uint32_t namesake = kt_names_find_spelled(r->nodes, name);
    for (size_t i = first_member; i < r->member_count; i++)
        if (r->members[i] == namesake)
            return;
    if (namesake != KT_NO_NODE)
        tally(&r->named_as_nodes, piece);
}

static bool add_line(set_reader *r, kt_piece *piece, kt_field name_field, size_t first_column) {
    const kt_row *row = &piece->row;
    size_t first_member = r->member_count;
    for (size_t column = first_column; column < row->count; column++)
        if (row->fields[column].text.length)
            KT_TRY(add_members(r, piece, row->fields[column]));

    kt_span name;
    KT_TRY(kt_piece_name(piece, name_field, &name));
    check_name_against_members(r, piece, name, first_member);
    kt_text_add(&r->names, name.text, name.length);
    kt_text_add(&r->names, "", 1);
    KT_TRY(KT_RESERVE(r->ctx, r->lines, r->line_capacity, r->line_count + 1));
    r->lines[r->line_count++] =
        (set_line){.name_end = r->names.length, .members_end = r->member_count};
    return kt_proceed(r->ctx);
}

static bool parse_line(void *state, kt_piece *piece, kt_span line) {
    set_reader *r = state;
    if (line.text[0] == '#')
        return true;
    kt_span label;
    bool labelled = take_label(&line, &label);
    char separator = separator_of(line);
    KT_TRY(split_line(r->ctx, piece, line, separator));
    if (labelled)
        return add_line(r, piece, (kt_field){.text = label}, 0);

    const kt_row *row = &piece->row;
    if (row->count < 2 || !row->fields[0].text.length)
        return kt_piece_fail(piece, "expected a set's name and then its nodes, but found '%.*s'",
                             KT_SHOWN(line));
    if (is_header(r, row))
        return pass_header(r, piece);
    if (separator != '\t')
        KT_TRY(check_name_is_plain(r, piece, row->fields[0]));
    if (r->is_gmt && is_node(r, row->fields[1].text))
        tally(&r->described_as_nodes, piece);
    return add_line(r, piece, row->fields[0], r->is_gmt ? 2 : 1);
}

static bool read_lines(set_reader *r, const char *path) {
    r->stream = kt_file_stream(r->ctx, path);
    KT_TRY(r->stream);
    KT_TRY(kt_stream_decompress(&r->stream));
    KT_TRY(kt_stream_decode(&r->stream, r->reader.options->encoding));
    KT_TRY(kt_lines_open(r->stream, &r->reader.lines));
    KT_TRY(kt_parse_serially(&r->reader, parse_line, r));
    if (!r->line_count)
        return kt_fail_at(&r->reader, 0, "there is no set in it");
    if (!r->member_count)
        return kt_fail_at(&r->reader, 0, "none of its nodes is in the graph");
    return true;
}

/* Looking a name up gives the first line that has it. */
static bool number_sets(set_reader *r, kt_names *by_line, kt_node_sets *sets) {
    KT_TRY(KT_NEW(r->ctx, by_line->starts, r->line_count + 1));
    by_line->starts[0] = 0;
    for (size_t i = 0; i < r->line_count; i++)
        by_line->starts[i + 1] = r->lines[i].name_end;
    KT_TRY(kt_names_index(r->ctx, by_line));
    KT_TRY(KT_NEW(r->ctx, sets->names, r->line_count));
    for (size_t i = 0; i < r->line_count; i++) {
        char spare[KT_NUMBER_SIZE];
        kt_span name = kt_name_of(by_line, i, spare);
        size_t first = kt_names_find(by_line, name);
        if (first == i)
            sets->names[sets->count++] = name.text;
        r->lines[i].set = first == i ? (uint32_t)sets->count - 1 : r->lines[first].set;
    }
    return true;
}

static size_t members_start(const set_reader *r, size_t line) {
    return line ? r->lines[line - 1].members_end : 0;
}

/* A counting sort. Each start lies one place on at first, and moves to its set's end. */
static bool gather_members(const set_reader *r, kt_node_sets *sets) {
    KT_TRY(KT_NEW_ZEROED(r->ctx, sets->starts, sets->count + 1));
    KT_TRY(KT_NEW(r->ctx, sets->members, r->member_count));
    uint64_t *places = sets->starts + 1;
    for (size_t i = 0; i < r->line_count; i++)
        places[r->lines[i].set] += r->lines[i].members_end - members_start(r, i);
    kt_prefix_sum(r->ctx, places, sets->count);
    for (size_t i = 0; i < r->line_count; i++)
        for (size_t member = members_start(r, i); member < r->lines[i].members_end; member++)
            sets->members[places[r->lines[i].set]++] = r->members[member];
    return true;
}

static void warn_of_doubts(const set_reader *r) {
    if (r->unknown.count)
        kt_warn(r->ctx, "%zu listed node%s not in the graph, and left out; first '%s' at %s:%zu",
                r->unknown.count, r->unknown.count == 1 ? " is" : "s are", r->first_unknown.text,
                r->reader.path, r->unknown.first_line);
    if (r->named_as_nodes.count)
        kt_warn(r->ctx,
                "%s:%zu: the first field is the set's name, so the node of that name is not "
                "perturbed unless it is listed again",
                r->reader.path, r->named_as_nodes.first_line);
    if (r->described_as_nodes.count)
        kt_warn(
            r->ctx,
            "%s:%zu: the second field of a .gmt file is a description, so the node of that name "
            "is not perturbed unless it is listed again",
            r->reader.path, r->described_as_nodes.first_line);
}

static bool read_sets(set_reader *r, const char *path, kt_node_sets *sets) {
    KT_TRY(read_lines(r, path));
    warn_of_doubts(r);
    kt_names by_line = {.count = r->line_count, .bytes = r->names.bytes};
    bool ok = number_sets(r, &by_line, sets);
    by_line.bytes = NULL; /* the sets keep them */
    kt_names_free(&by_line);
    return ok && gather_members(r, sets);
}

bool kt_read_node_sets(kt_context *ctx, const char *path, const kt_read_options *options,
                       const kt_names *nodes, bool ignore_unknown, kt_node_sets *sets) {
    *sets = (kt_node_sets){0};
    kt_read_options encoding = {.encoding = options->encoding};
    set_reader r = {.ctx = ctx,
                    .nodes = nodes,
                    .ignore_unknown = ignore_unknown,
                    .reader = kt_reader_of(ctx, path, &encoding),
                    .is_gmt = kt_has_ending(path, "gmt"),
                    .names = {.ctx = ctx}};
    bool ok = read_sets(&r, path, sets);
    sets->texts = r.names.bytes;
    free(r.lines);
    free(r.members);
    kt_reader_release(&r.reader);
    kt_stream_close(r.stream, NULL);
    return ok;
}

void kt_node_sets_free(kt_node_sets *sets) {
    free(sets->names);
    free(sets->starts);
    free(sets->members);
    free(sets->texts);
    *sets = (kt_node_sets){0};
}
