/* The file has a node and its weight on each line. It is guessed as an edge list's is, and
 * one thread parses it. */
#include "read/node_weights.h"

#include "names/escaping.h"
#include "names/suggest.h"
#include "read/bytes/decode.h"
#include "read/bytes/decompress.h"
#include "read/bytes/file.h"
#include "read/bytes/prefix.h"
#include "read/bytes/stream.h"
#include "read/guess/data_rows.h"
#include "read/guess/guess.h"
#include "read/guess/sample.h"
#include "read/guess/verdict.h"
#include "read/text/decimal.h"
#include "read/text/fields.h"
#include "read/text/lines.h"
#include "read/text/piece.h"
#include "read/text/reader.h"

typedef struct {
    const kt_names *names;
    double *weights;
    bool *listed;

    kt_stream *stream;
    kt_reader reader;
    kt_sample sample;
    kt_reading reading;
    kt_piece piece;      /* one for all the data, which is given each window in turn */
    size_t lines_before; /* the data */
} weight_list;

static size_t current_line(const weight_list *list) {
    return list->lines_before + list->piece.line;
}

static bool find_node(const weight_list *list, kt_span name, uint32_t *node) {
    *node = kt_names_find_spelled(list->names, name);
    if (*node != KT_NO_NODE)
        return true;
    kt_path where = kt_path_format("%s:%zu", list->reader.path, current_line(list));
    kt_names_reject(list->reader.ctx, list->names, name, where.text);
    return false;
}

static bool parse_row(weight_list *list) {
    const kt_reading *reading = &list->reading;
    kt_piece *piece = &list->piece;
    KT_TRY(kt_take_data_row(reading, piece));
    if (!piece->row.count)
        return true;
    kt_span name;
    uint32_t node;
    KT_TRY(kt_piece_name(piece, kt_row_field(&piece->row, reading->ends.source), &name));
    KT_TRY(find_node(list, name, &node));
    if (list->listed[node])
        return kt_piece_fail(piece, "node '%.*s' is listed twice; keep one line", KT_SHOWN(name));
    list->listed[node] = true;
    kt_span value = kt_row_field(&piece->row, reading->weight.column).text;
    if (!kt_is_number(value))
        return kt_piece_fail(piece, "expected a weight for node '%.*s', but found '%.*s'",
                             KT_SHOWN(name), KT_SHOWN(value));
    return kt_piece_weight(piece, value, reading->decimal, &list->weights[node]);
}

static bool parse_windows(weight_list *list) {
    kt_lines *lines = &list->reader.lines;
    for (;;) {
        KT_TRY(kt_lines_fill_head(lines));
        list->piece.rest = kt_lines_window(lines);
        if (!list->piece.rest.length)
            return true;
        while (list->piece.rest.length)
            KT_TRY(parse_row(list));
        kt_lines_skip_to(lines, list->piece.rest.text);
    }
}

static bool parse_data(weight_list *list) {
    list->lines_before = list->reader.lines.line - 1;
    bool ok = parse_windows(list);
    if (list->piece.failed)
        return kt_fail_at(&list->reader, current_line(list), "%s", list->piece.cause);
    KT_TRY(ok);
    kt_line_tally comments = list->piece.data_like_comments;
    comments.first_line += list->lines_before;
    kt_warn_of_data_like_comments(&list->reader, comments);
    return true;
}

/* Here the graph can settle it: a node's name and one value are no header. */
static bool guess_reading(weight_list *list) {
    kt_sample *sample = &list->sample;
    KT_TRY(kt_guess(sample, KT_NODE_LIST, list->reader.options->header, &list->reading));
    if (!list->reading.first_row || sample->rows[0].row.count != 2 ||
        kt_names_find_spelled(list->names, kt_sample_text(sample, 0, 0)) == KT_NO_NODE)
        return true;
    kt_reading_free(&list->reading);
    return kt_guess(sample, KT_NODE_LIST, KT_NO, &list->reading);
}

static bool read_list(weight_list *list, const char *path) {
    kt_reader *reader = &list->reader;
    list->stream = kt_file_stream(reader->ctx, path);
    KT_TRY(list->stream);
    KT_TRY(kt_stream_decompress(&list->stream));
    KT_TRY(kt_stream_decode(&list->stream, reader->options->encoding));
    KT_TRY(kt_lines_open(list->stream, &reader->lines));
    KT_TRY(kt_lines_fill_head(&reader->lines));
    KT_TRY(kt_sample_begin(reader, KT_NAMES_A_NODE, &list->sample));
    KT_TRY(guess_reading(list));
    KT_TRY(kt_judge(&list->reading));
    return parse_data(list);
}

bool kt_read_node_weights(kt_context *ctx, const char *path, const kt_read_options *options,
                          const kt_names *names, double *weights, bool *listed) {
    weight_list list = {.names = names,
                        .weights = weights,
                        .listed = listed,
                        .reader = kt_reader_of(ctx, path, options)};
    list.reader.known_nodes = names;
    list.piece = kt_piece_of(&list.reader);
    bool ok = read_list(&list, path);
    kt_piece_release(&list.piece);
    kt_reading_free(&list.reading);
    kt_sample_free(&list.sample);
    kt_reader_release(&list.reader);
    kt_stream_close(list.stream, NULL);
    return ok;
}
