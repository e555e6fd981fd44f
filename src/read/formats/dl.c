#include "read/formats/dl.h"

#include "base/memory.h"
#include "base/messages.h"
#include "read/formats/collector.h"
#include "read/formats/dl_header.h"
#include "read/text/serial.h"
#include "read/text/sides.h"
#include "read/text/words.h"

typedef struct {
    kt_reader *reader;
    kt_dl_header header;
    kt_collector collector;
    bool named; /* the data holds names, and not numbers */

    /* The place in a matrix. */
    size_t matrix, row, column;
    uint32_t *column_ids; /* from embedded labels */
    size_t column_count;  /* of those, in the current matrix */
    bool has_row_id;
    uint32_t row_id;
} dl_file;

bool kt_looks_like_dl(const kt_reader *reader) {
    kt_span rest = kt_lines_window(&reader->lines), word;
    kt_span line = kt_take_content_line(&rest, "");
    KT_TRY(kt_dl_take_word(&line, &word) && kt_is_one_of(word, "dl"));
    if (!line.length)
        line = kt_take_content_line(&rest, "");
    /* dl is also a gene, and N is one of its partners. */
    bool has_setting = kt_dl_take_word(&line, &word) && kt_is_one_of(word, "n nr nc nm format");
    return has_setting && (KT_STARTS_WITH(kt_trimmed(line), "=") || strcasestr(rest.text, "data:"));
}

static bool is_half(const kt_dl_header *header) {
    return header->form == KT_DL_UPPER_HALF || header->form == KT_DL_LOWER_HALF;
}

static bool is_matrix(const kt_dl_header *header) {
    return header->form == KT_DL_FULL_MATRIX || is_half(header);
}

/* As the edges call it. */
static uint32_t column_node(const dl_file *file, size_t column) {
    return (uint32_t)(file->header.two_mode ? (size_t)file->header.rows + column : column);
}

static bool take_named_node(kt_piece *piece, kt_span word, kt_side side, uint32_t *node) {
    return kt_piece_end(piece, (kt_field){.text = word}, side, node);
}

static bool take_node(const dl_file *file, kt_piece *piece, kt_span word, kt_side side,
                      uint32_t *node) {
    if (file->named)
        return take_named_node(piece, word, side, node);
    KT_TRY(kt_piece_index(
        piece, word, (size_t)(side == KT_LEFT ? file->header.rows : file->header.columns), node));
    if (side == KT_RIGHT)
        *node = column_node(file, *node);
    return true;
}

/* A graph whose ties are all 1 is unweighted, and a tie of 0 is none. */
static bool add_tie(dl_file *file, kt_edge edge, double weight) {
    return weight == 0 ||
           kt_collect_edge(&file->collector, edge, weight == 1 ? NULL : &weight, true);
}

static bool parse_list_line(dl_file *file, kt_piece *piece, kt_span line) {
    kt_span word;
    kt_edge edge;
    if (!kt_dl_take_word(&line, &word) || kt_is_one_of(word, "!")) /* it parts two matrices */
        return true;
    KT_TRY(take_node(file, piece, word, KT_LEFT, &edge.from));
    KT_TRY(kt_collect_node(&file->collector, edge.from));
    while (kt_dl_take_word(&line, &word)) {
        KT_TRY(take_node(file, piece, word, KT_RIGHT, &edge.to));
        KT_TRY(kt_collect_node(&file->collector, edge.to));
        double weight = 1;
        bool is_pair = file->header.form == KT_DL_EDGE_LIST;
        if (is_pair && kt_dl_take_word(&line, &word))
            KT_TRY(kt_piece_weight(piece, word, KT_DECIMAL_PLAIN, &weight));
        if (is_pair && kt_dl_take_word(&line, &word))
            return kt_piece_fail(
                piece,
                "expected two nodes and a weight in this UCINET DL edge list, but '%.*s' follows",
                KT_SHOWN(word));
        KT_TRY(add_tie(file, edge, weight));
    }
    return true;
}

/* Moves on to the next place for which the file has a word: a value, or the label of a row. */
static void find_place(dl_file *file) {
    const kt_dl_header *header = &file->header;
    while (file->matrix < (size_t)header->matrices && (!file->named || file->has_row_id)) {
        if (header->form == KT_DL_UPPER_HALF)
            file->column = kt_max(file->column, file->row);
        if (header->lacks_diagonal && file->column == file->row)
            file->column++;
        size_t end = header->form == KT_DL_LOWER_HALF ? file->row + 1 : (size_t)header->columns;
        if (file->column < end)
            return;
        file->column = 0;
        file->has_row_id = false;
        if (++file->row == (size_t)header->rows) {
            file->row = file->column_count = 0;
            file->matrix++;
        }
    }
}

static bool take_embedded_label(dl_file *file, kt_piece *piece, kt_span word) {
    bool of_column = file->column_count < (size_t)file->header.columns;
    uint32_t *id = of_column ? &file->column_ids[file->column_count++] : &file->row_id;
    KT_TRY(take_named_node(piece, word, of_column ? KT_RIGHT : KT_LEFT, id));
    file->has_row_id = !of_column;
    return kt_collect_node(&file->collector, *id);
}

static bool take_cell(dl_file *file, kt_piece *piece, kt_span word) {
    double weight;
    KT_TRY(kt_piece_weight(piece, word, KT_DECIMAL_PLAIN, &weight));
    kt_edge edge = {(uint32_t)file->row, column_node(file, file->column)};
    if (file->named)
        edge = (kt_edge){file->row_id, file->column_ids[file->column]};
    file->column++;
    KT_TRY(add_tie(file, edge, weight));
    if (is_half(&file->header) && edge.from != edge.to)
        KT_TRY(add_tie(file, (kt_edge){edge.to, edge.from}, weight));
    return true;
}

/* A row may run over several lines. */
static bool parse_matrix_line(dl_file *file, kt_piece *piece, kt_span line) {
    for (kt_span word; kt_dl_take_word(&line, &word); find_place(file)) {
        if (file->matrix == (size_t)file->header.matrices)
            return kt_piece_fail(piece, "there are more values than the UCINET DL header declares");
        if (file->named && !file->has_row_id)
            KT_TRY(take_embedded_label(file, piece, word));
        else
            KT_TRY(take_cell(file, piece, word));
    }
    return true;
}

/* The labels that are listed above the data keep their order, and are nodes even without edges. */
static bool declare_listed_names(dl_file *file, kt_piece *piece) {
    const kt_labels *labels = &file->header.labels;
    for (size_t i = 0; i < labels->count; i++) {
        uint32_t id;
        kt_side side = labels->items[i].node < file->header.rows ? KT_LEFT : KT_RIGHT;
        KT_TRY(take_named_node(piece, kt_label_text(labels, i), side, &id));
        KT_TRY(kt_collect_node(&file->collector, id));
    }
    return true;
}

static bool begin_data(dl_file *file, kt_piece *piece) {
    kt_reader *reader = file->reader;
    kt_dl_header *header = &file->header;
    if (!header->rows || !header->columns)
        return kt_piece_fail(piece, "the UCINET DL header gives neither N, nor NR and NC");
    if (header->embeds_row_labels != header->embeds_column_labels ||
        (is_half(header) && header->two_mode))
        return kt_piece_fail(piece, "kt does not read this form of UCINET DL; save it as a full "
                                    "matrix, with its labels above the data");
    header->matrices = header->matrices ? header->matrices : 1;
    int64_t nodes = header->rows + (header->two_mode ? header->columns : 0);
    KT_TRY(kt_reader_declare_nodes(reader, piece->line, nodes));
    file->named = header->embeds_row_labels;
    if (file->named) {
        reader->has_sides = header->two_mode;
        reader->stated_nodes = (size_t)nodes;
        KT_TRY(kt_reader_expect_names(reader));
        KT_TRY(KT_NEW(reader->ctx, file->column_ids, (size_t)header->columns));
        return declare_listed_names(file, piece);
    }
    for (uint32_t node = 0; header->labels.count && node < nodes; node++)
        KT_TRY(kt_collect_node(&file->collector, node));
    /* One node without its diagonal has no value, however many matrices there are. */
    if (header->lacks_diagonal && header->columns == 1)
        header->matrices = 1;
    find_place(file);
    return true;
}

static bool parse_line(void *state, kt_piece *piece, kt_span line) {
    dl_file *file = state;
    if (file->header.section != KT_DL_DATA) {
        KT_TRY(kt_dl_parse_header(&file->header, piece, &line));
        if (file->header.section != KT_DL_DATA)
            return true;
        KT_TRY(begin_data(file, piece));
    }
    return is_matrix(&file->header) ? parse_matrix_line(file, piece, line)
                                    : parse_list_line(file, piece, line);
}

static bool name_numbered_nodes(dl_file *file) {
    kt_reader *reader = file->reader;
    bool named;
    KT_TRY(kt_label_the_rest_by_number(reader, &file->header.labels));
    KT_TRY(kt_name_by_labels(reader, &file->header.labels, "labels", &named));
    if (!named && file->header.two_mode)
        KT_TRY(kt_declare_sides(reader, 0, file->header.rows, file->header.columns));
    return true;
}

static bool read_file(dl_file *file) {
    kt_reader *reader = file->reader;
    const kt_dl_header *header = &file->header;
    KT_TRY(kt_reader_check_no_columns(reader, "a UCINET DL file"));
    KT_TRY(kt_parse_serially(reader, parse_line, file));
    if (header->section != KT_DL_DATA)
        return kt_fail_at(reader, reader->lines.line - 1,
                          "this UCINET DL file has no line 'data:'");
    if (is_matrix(header) && file->matrix < (size_t)header->matrices)
        return kt_fail_at(reader, reader->lines.line - 1,
                          "the UCINET DL matrix ends in row %zu of %lld; is it cut short?",
                          file->row + 1, (long long)header->rows);
    if (header->matrices > 1)
        kt_warn(reader->ctx,
                "the file holds %lld matrices, which are read as one graph; to read one alone, "
                "save it as a file of its own",
                (long long)header->matrices);
    kt_reader_describe(reader, "UCINET DL%s", header->two_mode ? " of two modes" : "");
    kt_settle_weights(&file->collector);
    if (header->two_mode || header->symmetric)
        kt_reader_set_direction(reader, KT_UNDIRECTED);
    else
        kt_reader_direct_as_matrix(reader);
    return file->named || name_numbered_nodes(file);
}

bool kt_read_dl(kt_reader *reader) {
    dl_file file = {.reader = reader, .collector = {.reader = reader}};
    bool ok = read_file(&file);
    kt_labels_free(&file.header.labels);
    free(file.column_ids);
    return ok;
}
