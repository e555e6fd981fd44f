#include "read/formats/table_nodes.h"

#include "base/memory.h"
#include "read/guess/table_shape.h"

enum {
    NO_ROW_YET = 0 /* no id of an interned name, as those start at KT_INTERNED */
};

/* Appends the names to `bytes`, and notes where each ends. */
static bool copy_column_names(kt_table_nodes *nodes, const kt_sample_row *header, kt_piece *piece,
                              kt_text *bytes) {
    kt_context *ctx = nodes->reader->ctx;
    KT_TRY(KT_NEW_ZEROED(ctx, nodes->column_names.starts, nodes->shape->columns + 1));
    for (size_t column = 0; column < nodes->shape->columns; column++) {
        kt_span name;
        if (!kt_piece_name(piece, header->row.fields[nodes->shape->first_name + column], &name))
            return kt_fail_at(nodes->reader, header->line, "%s", piece->cause);
        kt_text_add(bytes, name.text, name.length);
        nodes->column_names.starts[column + 1] = bytes->length;
    }
    return kt_proceed(ctx);
}

bool kt_keep_column_names(kt_table_nodes *nodes, const kt_sample *sample) {
    nodes->column_names.count = nodes->shape->columns;
    if (!nodes->shape->columns_are_named)
        return true;
    kt_piece piece = kt_piece_of(nodes->reader);
    kt_text bytes = {.ctx = nodes->reader->ctx};
    bool ok = copy_column_names(nodes, &sample->rows[nodes->shape->header_row], &piece, &bytes);
    kt_piece_release(&piece);
    nodes->column_names.bytes = bytes.bytes;
    KT_TRY(ok);
    return kt_names_index(nodes->reader->ctx, &nodes->column_names);
}

kt_span kt_table_column_name(const kt_table_nodes *nodes, size_t column,
                             char spare[KT_NUMBER_SIZE]) {
    return kt_name_of(&nodes->column_names, column, spare);
}

void kt_table_nodes_free(kt_table_nodes *nodes) {
    kt_names_free(&nodes->column_names);
    free(nodes->row_ids);
    free(nodes->column_ids);
}

/* A row's column is the one of the same name, or else the one in the same place if that could be
 * its name respelled. */
static bool match_row(const kt_table_nodes *nodes, size_t row, kt_span name) {
    size_t column = kt_names_find(&nodes->column_names, name);
    char spare[KT_NUMBER_SIZE];
    if (column == KT_NO_NODE &&
        kt_could_name_same_node(kt_table_column_name(nodes, row, spare), name))
        column = row;
    if (column == KT_NO_NODE || nodes->column_ids[column] != NO_ROW_YET)
        return kt_fail_at(nodes->reader, 0,
                          "row %zu, '%.*s', has no column of its own; rows and columns must have "
                          "the same names, or else pass `--bipartite`",
                          row + 1, KT_SHOWN(name));
    nodes->column_ids[column] = nodes->row_ids[row];
    return true;
}

static bool match_by_name(const kt_table_nodes *nodes) {
    const kt_reader *reader = nodes->reader;
    kt_span *names; /* by their index in the name table */
    KT_TRY(KT_NEW(reader->ctx, names, kt_name_table_seal(reader->name_table)));
    kt_name_table_list(reader->name_table, names);
    for (size_t column = 0; column < nodes->shape->columns; column++)
        nodes->column_ids[column] = NO_ROW_YET;
    bool ok = true;
    for (size_t row = 0; ok && row < nodes->rows; row++)
        ok = match_row(nodes, row,
                       names[kt_name_table_index(reader->name_table, nodes->row_ids[row])]);
    free(names);
    return ok;
}

static bool intern_names(kt_reader *reader, const kt_names *names, kt_side side, uint32_t *ids) {
    kt_piece piece = kt_piece_of(reader);
    bool ok = true;
    for (size_t i = 0; ok && i < names->count; i++) {
        char spare[KT_NUMBER_SIZE];
        kt_field field = {.text = kt_name_of(names, i, spare), .quote = '"'};
        ids[i] = reader->has_sides ? KT_NO_NODE : kt_name_intern(reader->name_table, field.text);
        ok = reader->has_sides ? kt_piece_sided_node(&piece, field, side, &ids[i])
                               : ids[i] != KT_NO_NODE;
    }
    kt_piece_release(&piece);
    return ok;
}

static bool give_ids(kt_table_nodes *nodes) {
    kt_reader *reader = nodes->reader;
    const kt_table_shape *shape = nodes->shape;
    size_t size = nodes->rows * sizeof *nodes->row_ids;
    if (reader->has_sides) {
        if (!shape->rows_are_named)
            KT_TRY(
                intern_names(reader, &(kt_names){.count = nodes->rows}, KT_LEFT, nodes->row_ids));
        return intern_names(reader, &nodes->column_names, KT_RIGHT, nodes->column_ids);
    }
    if (shape->rows_are_named && shape->columns_are_named)
        return match_by_name(nodes);
    if (shape->rows_are_named) {
        memcpy(nodes->column_ids, nodes->row_ids, size);
        return true;
    }
    KT_TRY(intern_names(reader, &nodes->column_names, KT_RIGHT, nodes->column_ids));
    memcpy(nodes->row_ids, nodes->column_ids, size);
    return true;
}

bool kt_match_table_nodes(kt_table_nodes *nodes) {
    kt_reader *reader = nodes->reader;
    KT_TRY(KT_NEW(reader->ctx, nodes->column_ids, nodes->shape->columns));
    KT_TRY(give_ids(nodes));
    size_t wanted = nodes->rows + (reader->has_sides ? nodes->shape->columns : 0);
    if (kt_name_table_seal(reader->name_table) != wanted)
        return kt_fail_at(
            reader, 0,
            "two rows or two columns of the table have the same name; give each its own");
    return true;
}
