#include "read/guess/data_rows.h"

static bool has_data_width(const kt_reading *reading, const kt_row *row) {
    return row->count >= reading->least_fields && row->count <= reading->most_fields;
}

static bool next_line_has_comment_mark(const kt_reading *reading, const kt_piece *piece) {
    const char *first = piece->rest.text;
    while (kt_is_blank(*first))
        first++;
    return kt_has_comment_mark(&reading->sample->preamble, (kt_span){first, 1});
}

/* A line with a comment mark is data if names are known to start with one. Otherwise it is a
 * comment, but if it has the shape of data, the user hears of it. */
static bool take_marked_row(const kt_reading *reading, kt_piece *piece) {
    const kt_sample *sample = reading->sample;
    const char *start = piece->rest.text;
    kt_span line = kt_piece_take_line(piece);
    /* Only this line is split, so that a stray quote in a comment cannot take in the next. */
    kt_span untrimmed = kt_between(start, piece->rest.text);
    KT_TRY(kt_row_split(piece->reader->ctx, &untrimmed, sample->dialect, &piece->row));
    bool starts_like_name =
        line.length > 1 && !kt_is_blank(line.text[1]) && line.text[1] != line.text[0];
    bool like_data = starts_like_name && has_data_width(reading, &piece->row) && !piece->row.fault;
    if ((like_data && sample->preamble.names_have_marks) ||
        kt_starts_with_node(&sample->preamble, line))
        return true;
    if (like_data && !piece->reader->options->comment)
        kt_piece_count_data_like_comment(piece);
    piece->row.count = 0;
    return true;
}

static void drop_trailing_comment(kt_row *row) {
    for (size_t column = KT_NAMES_AN_EDGE; column < row->count; column++)
        if (kt_span_equal(row->fields[column].text, kt_span_of("#")))
            row->count = column;
}

static bool refuse_width(const kt_reading *reading, kt_piece *piece) {
    const kt_row *row = &piece->row;
    bool too_few = row->count < reading->least_fields;
    const char *advice = too_few ? "complete the line or remove it"
                                 : "put quotes around a name that holds the separator";
    return kt_piece_fail(
        piece,
        "expected %zu fields separated by %s, but found %zu in '%.*s'; %s, set `--separator`, or "
        "pass `--format adjlist` if a line is a node and its neighbours",
        too_few ? reading->least_fields : reading->most_fields,
        kt_separator_name(reading->sample->dialect.separator), row->count, KT_SHOWN(row->text),
        advice);
}

bool kt_take_data_row(const kt_reading *reading, kt_piece *piece) {
    kt_dialect dialect = reading->sample->dialect;
    kt_row *row = &piece->row;
    if (next_line_has_comment_mark(reading, piece))
        return take_marked_row(reading, piece);
    KT_TRY(kt_piece_take_row(piece, dialect));
    /* Joined files repeat their header. */
    if (reading->header.count && kt_span_equal(row->text, reading->header.text))
        row->count = 0;
    if (dialect.separator == ' ')
        drop_trailing_comment(row);
    if (row->count && !has_data_width(reading, row))
        return refuse_width(reading, piece);
    return true;
}

char kt_quote_in_use(const kt_reading *reading) {
    kt_span head = kt_lines_window(&reading->sample->reader->lines);
    char quote = reading->sample->dialect.quote;
    return memchr(head.text, quote, head.length) ? quote : '\0';
}
