#include "read/formats/adjacency_list.h"

#include "read/guess/data_rows.h"
#include "read/guess/neighbor_lists.h"
#include "read/text/body.h"

static bool add_neighbor(kt_piece *piece, uint32_t node, kt_field field) {
    uint32_t neighbor;
    KT_TRY(kt_piece_end(piece, field, KT_RIGHT, &neighbor));
    kt_piece_add(piece, node, neighbor, 1);
    return true;
}

/* A table pads its shorter rows with empty fields, and R with NA. */
static bool add_field(const kt_reading *reading, kt_piece *piece, uint32_t node, kt_field field) {
    bool is_padding = !field.text.length || (!field.quote && reading->header.count &&
                                             kt_span_equal(field.text, kt_span_of("NA")));
    if (is_padding)
        return true;
    if (!reading->list_mark)
        return add_neighbor(piece, node, field);
    for (kt_span list = field.text; kt_take_listed(&list, reading->list_mark, &field.text);)
        KT_TRY(add_neighbor(piece, node, field));
    return true;
}

static bool parse_row(const void *state, kt_piece *piece) {
    const kt_reading *reading = state;
    const kt_row *row = &piece->row;
    KT_TRY(kt_take_data_row(reading, piece));
    if (!row->count)
        return true;
    uint32_t node;
    kt_field owner = row->fields[0];
    if (!owner.quote)
        owner.text = kt_list_owner(owner.text);
    KT_TRY(kt_piece_end(piece, owner, KT_LEFT, &node));
    kt_piece_add(piece, node, KT_NO_NODE, 1);
    bool has_colon_apart = kt_span_equal(kt_row_field(row, 1).text, kt_span_of(":"));
    for (size_t column = has_colon_apart ? 2 : 1; column < row->count; column++)
        KT_TRY(add_field(reading, piece, node, row->fields[column]));
    return true;
}

bool kt_read_adjacency_list(kt_reader *reader, const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    KT_TRY(kt_reader_check_no_columns(reader, "an adjacency list"));
    KT_TRY(kt_reader_expect_names(reader));
    reader->has_sides = reader->options->bipartite;
    kt_reader_describe(reader, "adjacency list separated by %s, %s header",
                       kt_separator_name(sample->dialect.separator),
                       reading->header.count ? "with a" : "no");
    kt_reader_set_direction(reader, sample->preamble.directed ? KT_DIRECTED : KT_UNDIRECTED);
    kt_body body = {.parse = parse_row,
                    .state = reading,
                    .items_declared = KT_NOT_DECLARED,
                    .quote = kt_quote_in_use(reading)};
    bool ok = kt_parse_body(reader, &body);
    if (ok)
        kt_warn_of_data_like_comments(reader, body.data_like_comments);
    kt_body_free(&body);
    return ok;
}
