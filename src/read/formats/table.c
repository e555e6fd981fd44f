/* While the body is parsed, rows and columns are not yet matched with nodes. So a named row is
 * first stored as a marker, which is an edge from its name's id to KT_NO_NODE, and an entry as an
 * edge from its row's number to its column's. place_entries makes true edges of them. The markers
 * stay, as to graph/ they merely declare a node. */
#include "read/formats/table.h"

#include "base/memory.h"
#include "base/messages.h"
#include "graph/balance.h"
#include "read/formats/table_nodes.h"
#include "read/text/body.h"

#include <math.h>

typedef struct {
    kt_reader *reader;
    const kt_reading *reading;
    kt_table_nodes nodes;
    size_t first_value; /* the field of a row that holds it */
    kt_body body;
} table;

/* Empty cells are zeros, so a row may end early, but only if its separators go on. Blanks cannot
 * show that. */
static bool has_all_cells(const table *t, const kt_row *row) {
    size_t fields = t->first_value + t->reading->table.columns;
    char separator = t->reading->sample->dialect.separator;
    if (row->count >= fields || separator == ' ')
        return row->count == fields;
    const char *start = row->fields[0].text.text;
    kt_span line = kt_between(start, rawmemchr(start, '\n'));
    return kt_occurrences(line, separator) + 1 >= fields;
}

/* A missing value is NaN for now, as only the diagonal may have one. */
static bool parse_cell(const table *t, kt_piece *piece, size_t column, double *weight) {
    kt_span text = piece->row.fields[t->first_value + column].text;
    const kt_weight_map *map = t->reader->weight_map;
    bool is_plain_zero = text.length == 1 && text.text[0] == '0'; /* as most cells are */
    *weight = 0;
    if (is_plain_zero || !text.length || (map && kt_weight_map_find(map, text, weight)))
        return true;
    if (kt_parse_decimal(text, t->reading->decimal, weight) && isfinite(*weight) && !map)
        return true;
    if (kt_is_missing(text)) {
        *weight = NAN;
    } else if (kt_is_one_of(text, "true false")) {
        *weight = kt_is_one_of(text, "true") ? 1 : 0;
    } else if (map || kt_is_number(text)) {
        return kt_piece_weight(piece, text, t->reading->decimal, weight);
    } else {
        char spare[KT_NUMBER_SIZE];
        kt_span name = kt_table_column_name(&t->nodes, column, spare);
        return kt_piece_fail(piece,
                             "the table's column '%.*s' holds '%.*s', which is not a number; "
                             "correct that, or remove the column",
                             KT_SHOWN(name), KT_SHOWN(text));
    }
    return true;
}

static bool add_marker(kt_piece *piece) {
    uint32_t id;
    kt_span name;
    if (piece->reader->has_sides) {
        KT_TRY(kt_piece_sided_node(piece, piece->row.fields[0], KT_LEFT, &id));
    } else {
        KT_TRY(kt_piece_name(piece, piece->row.fields[0], &name));
        id = kt_name_intern(piece->reader->name_table, name);
    }
    kt_piece_add(piece, id, KT_NO_NODE, 1);
    return true;
}

static bool is_marker(kt_edge edge) {
    return edge.to == KT_NO_NODE;
}

static bool parse_row(const void *state, kt_piece *piece) {
    const table *t = state;
    const kt_row *row = &piece->row;
    KT_TRY(kt_piece_take_row(piece, t->reading->sample->dialect));
    if (!row->count)
        return true;
    if (!has_all_cells(t, row))
        return kt_piece_fail(piece, "expected %s%zu values, but found %zu values",
                             t->first_value ? "a name and " : "", t->reading->table.columns,
                             row->count - t->first_value);
    if (t->reading->table.rows_are_named)
        KT_TRY(add_marker(piece));
    for (size_t column = 0; t->first_value + column < row->count; column++) {
        double weight;
        KT_TRY(parse_cell(t, piece, column, &weight));
        if (weight != 0)
            kt_piece_add_from_item(piece, (uint32_t)column, weight);
    }
    return kt_piece_count_item(piece);
}

static bool find_row_ids(table *t) {
    const kt_edges *edges = &t->reader->edges;
    t->nodes.rows = t->body.items;
    KT_TRY(KT_NEW(t->reader->ctx, t->nodes.row_ids, t->nodes.rows));
    size_t row = 0;
    for (size_t b = 0; t->reading->table.rows_are_named && b < edges->block_count; b++)
        for (size_t i = 0; i < edges->blocks[b].count; i++)
            if (is_marker(edges->blocks[b].edges[i]))
                t->nodes.row_ids[row++] = edges->blocks[b].edges[i].from;
    return true;
}

typedef struct {
    uint64_t not_ones, above, below; /* entries; the last two by their side of the diagonal */
    uint64_t missing_on_diagonal;
    uint64_t first_missing; /* elsewhere: its row above its column, in 32 bits each */
} placement;

/* A missing value on the diagonal becomes a marker. */
static placement place_entries(const table *t) {
    const kt_reader *reader = t->reader;
    uint64_t not_ones = 0, above = 0, below = 0, on_diagonal = 0, first_missing = UINT64_MAX;
#pragma omp parallel for num_threads(reader->ctx->threads) schedule(dynamic) reduction(+ : not_ones, above, below, on_diagonal) reduction(min : first_missing)
    for (size_t b = 0; b < reader->edges.block_count; b++) {
        const kt_edge_block *block = &reader->edges.blocks[b];
        for (size_t i = 0; i < block->count; i++) {
            if (is_marker(block->edges[i]))
                continue;
            size_t row = kt_body_item_of(&t->body, b, block->edges[i]), column = block->edges[i].to;
            kt_edge edge = {t->nodes.row_ids[row], t->nodes.column_ids[column]};
            bool is_missing = isnan(block->weights[i]);
            if (is_missing && edge.from != edge.to)
                first_missing = kt_min(first_missing, row << 32 | column);
            block->edges[i] = (kt_edge){edge.from, is_missing ? KT_NO_NODE : edge.to};
            on_diagonal += is_missing;
            not_ones += !is_missing && block->weights[i] != 1;
            above += row < column;
            below += row > column;
        }
    }
    return (placement){.not_ones = not_ones,
                       .above = above,
                       .below = below,
                       .missing_on_diagonal = on_diagonal,
                       .first_missing = first_missing};
}

static bool check_missing_values(const table *t, placement placed) {
    if (placed.first_missing != UINT64_MAX) {
        char spare[KT_NUMBER_SIZE];
        kt_span column = kt_table_column_name(&t->nodes, placed.first_missing & UINT32_MAX, spare);
        return kt_fail_at(t->reader, 0,
                          "row %zu of the table has NA or another missing value in the column "
                          "'%.*s'; if that means no edge, "
                          "write 0, or pass such as `--weight-map NA=0`",
                          (size_t)(placed.first_missing >> 32) + 1, KT_SHOWN(column));
    }
    if (placed.missing_on_diagonal)
        kt_note(t->reader->ctx, "missing values on the diagonal are read as 0");
    return true;
}

static void choose_direction(const table *t, placement placed) {
    kt_reader *reader = t->reader;
    bool is_open = reader->options->directed == KT_AUTO && !reader->has_sides;
    if (!is_open || t->reading->table.same_names) {
        kt_reader_set_direction(reader, KT_UNDIRECTED);
        if (is_open && !kt_edges_balance(reader->ctx, &reader->edges).mutual)
            kt_warn(reader->ctx, "the table is not symmetric, and is read as undirected; pass "
                                 "`--directed` to keep its directions");
        return;
    }
    kt_reader_direct_as_matrix(reader);
    if (reader->edges.symmetry == KT_DIRECTED && (!placed.above || !placed.below))
        kt_warn(reader->ctx, "only one triangle of the table is filled, and it is read as "
                             "`--directed`; if it is half of a symmetric one, pass `--undirected`");
}

/* Nodes are numbered by first appearance. So the first block, which was kept free, declares them in
 * the order of the columns, after the rows if those are other nodes. */
static bool declare_in_order(const table *t) {
    kt_edges *edges = &t->reader->edges;
    kt_edge_block *first = &edges->blocks[0];
    size_t rows = t->reader->has_sides ? t->nodes.rows : 0;
    assert(!first->edges);
    KT_TRY(kt_edge_block_alloc(t->reader->ctx, first, rows + t->reading->table.columns,
                               edges->weighted));
    for (size_t i = 0; i < first->count; i++)
        first->edges[i] =
            (kt_edge){i < rows ? t->nodes.row_ids[i] : t->nodes.column_ids[i - rows], KT_NO_NODE};
    return true;
}

static void describe(const table *t) {
    const kt_table_shape *shape = &t->reading->table;
    kt_reader_describe(t->reader, "%s table separated by %s",
                       t->reader->has_sides ? "bipartite" : "adjacency",
                       kt_separator_name(t->reading->sample->dialect.separator));
    if (shape->rows_are_named != shape->columns_are_named)
        kt_reader_describe(t->reader, ", with names for its %s only",
                           shape->rows_are_named ? "rows" : "columns");
    else if (!shape->rows_are_named)
        kt_reader_describe(t->reader, ", without names");
}

/* Spreadsheets, pandas and R can add sums to a table, as its last row and column. */
static void warn_of_totals(const table *t) {
    static const char words[] = "total totals grandtotal sum all";
    const kt_table_shape *shape = &t->reading->table;
    char spare[KT_NUMBER_SIZE];
    kt_span name = kt_table_column_name(&t->nodes, shape->columns - 1, spare);
    const kt_sample *sample = t->reading->sample;
    if (!kt_column_is(name, words) && shape->rows_are_named && sample->complete)
        name = kt_sample_text(sample, sample->count - 1, 0);
    if (kt_column_is(name, words) && !kt_span_equal(name, kt_span_of("ALL"))) /* a gene's name */
        kt_warn(t->reader->ctx,
                "the table ends in '%.*s', which is read as a node; if it holds totals, remove it",
                KT_SHOWN(name));
}

static bool parse_rows(table *t) {
    kt_reader *reader = t->reader;
    reader->has_sides = reader->options->bipartite;
    reader->edges.weighted = true;
    KT_TRY(kt_reader_expect_names(reader));
    KT_TRY(kt_edges_add_blocks(reader->ctx, &reader->edges, 1)); /* for declare_in_order */
    t->body = (kt_body){.parse = parse_row,
                        .state = t,
                        .items_declared = KT_NOT_DECLARED,
                        .quote = t->reading->sample->dialect.quote};
    KT_TRY(kt_parse_body(reader, &t->body));
    if (!reader->has_sides && t->body.items != t->reading->table.columns)
        return kt_fail_at(reader, reader->lines.line - 1,
                          "the table has %zu rows and %zu columns, so it is not square; if those "
                          "are two sets of nodes, pass `--bipartite`, "
                          "and if each row is an edge, `--format edgelist`",
                          t->body.items, t->reading->table.columns);
    return true;
}

static bool read_table(table *t) {
    KT_TRY(kt_reader_check_no_columns(t->reader, "an adjacency table"));
    KT_TRY(kt_keep_column_names(&t->nodes, t->reading->sample));
    warn_of_totals(t); /* while the sample is in the window */
    KT_TRY(parse_rows(t));
    KT_TRY(find_row_ids(t));
    KT_TRY(kt_match_table_nodes(&t->nodes));
    placement placed = place_entries(t);
    KT_TRY(check_missing_values(t, placed));
    if (!placed.not_ones)
        kt_edges_drop_weights(&t->reader->edges);
    describe(t);
    choose_direction(t, placed);
    return declare_in_order(t);
}

bool kt_read_table(kt_reader *reader, const kt_reading *reading) {
    table t = {.reader = reader,
               .reading = reading,
               .nodes = {.reader = reader, .shape = &reading->table},
               .first_value = reading->table.has_row_labels ? 1 : 0};
    bool ok = read_table(&t);
    kt_body_free(&t.body);
    kt_table_nodes_free(&t.nodes);
    return ok;
}
