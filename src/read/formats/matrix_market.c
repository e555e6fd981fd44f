#include "read/formats/matrix_market.h"

#include "base/messages.h"
#include "base/number_parse.h"
#include "base/spelling.h"
#include "read/bytes/prefix.h"
#include "read/guess/decimal_mark.h"
#include "read/text/body.h"
#include "read/text/decimal.h"
#include "read/text/piece.h"
#include "read/text/plain_lines.h"
#include "read/text/sides.h"
#include "read/text/words.h"

enum {
    /* How far a banner is looked for behind rubbish or a title. Further on it would more likely
     * belong to a second file that was joined to the first. */
    BANNER_SEARCH_BYTES = 32,
    BANNER_SEARCH_LINES = 8, /* after the first that is no comment */
    MOST_LINES_TO_BANNER = 10,
    ENTRIES_CHECKED = 100 /* against sizes that are not square */
};

/* The words of a banner. */
enum {
    BANNER_OBJECT = 1,
    BANNER_FORMAT,
    BANNER_FIELD,
    BANNER_SYMMETRY,
    BANNER_WORDS
};

typedef struct {
    int64_t rows, columns;
    int64_t entries; /* 0 for an array, which does not state them */
} matrix_sizes;

typedef struct {
    bool has_banner;
    bool one_percent_sign; /* the banner is Network Repository's */
    bool dense;            /* an array of all values, and not coordinates */
    bool pattern;          /* entries have no values */
    kt_symmetry symmetry;
    matrix_sizes sizes;
    size_t rows, columns;
    uint32_t
        first_column; /* as a node: it follows the rows in a bipartite graph, and is otherwise 0 */
    kt_decimal decimal;
} matrix_file;

static bool has_comment_mark(kt_span line) {
    return line.length && (line.text[0] == '%' || line.text[0] == '#');
}

static bool is_blank_or_comment(kt_span line) {
    return !line.length || has_comment_mark(line);
}

static kt_span without_marks(kt_span line) {
    while (has_comment_mark(line))
        line = kt_after(line, 1);
    return kt_trimmed(line);
}

static bool is_banner(kt_span line) {
    return KT_STARTS_WITH(line, "%") && kt_begins_with(without_marks(line), "matrixmarket");
}

static bool parse_count(kt_span word, int64_t *count) {
    if (!kt_parse_integer(word.text, word.length, count) &&
        !kt_parse_disguised_integer(word, count))
        return false;
    return *count >= 0;
}

/* False if it is no line of sizes. */
static bool parse_sizes(kt_span line, bool dense, matrix_sizes *sizes) {
    kt_span words[3];
    *sizes = (matrix_sizes){0};
    if (kt_split_words(line, words, KT_COUNT_OF(words)) != (dense ? 2 : 3))
        return false;
    if (!parse_count(words[0], &sizes->rows) || !parse_count(words[1], &sizes->columns))
        return false;
    return dense || parse_count(words[2], &sizes->entries);
}

static bool is_index(kt_span word, int64_t nodes) {
    int64_t index;
    return kt_parse_integer(word.text, word.length, &index) && index >= 1 && index <= nodes;
}

/* Without a banner or a telling name, the first line could be a weighted edge. To count as sizes it
 * must account for all that follows. */
static bool sizes_fit_entries(matrix_sizes sizes, kt_span rest, bool is_whole_file) {
    if (sizes.rows != sizes.columns)
        return false;
    int64_t entries = 0;
    kt_span line, words[2];
    while (kt_take_line(&rest, &line)) {
        if (is_blank_or_comment(line))
            continue;
        if (kt_split_words(line, words, 2) < 2 || !is_index(words[0], sizes.rows) ||
            !is_index(words[1], sizes.rows))
            return false;
        entries++;
    }
    return entries > 1 && (is_whole_file ? entries == sizes.entries : entries <= sizes.entries);
}

/* NULL if it is not among the first `most` lines. */
static const char *find_banner(kt_span text, size_t most) {
    kt_span line;
    for (size_t i = 0; i < most && kt_take_line(&text, &line); i++)
        if (is_banner(line))
            return line.text;
    return NULL;
}

bool kt_looks_like_matrix_market(const kt_reader *reader) {
    kt_span rest = kt_lines_window(&reader->lines), line = kt_span_of("");
    kt_span start = {rest.text, kt_min(rest.length, BANNER_SEARCH_BYTES)};
    if (kt_contains(start, "%MatrixMarket"))
        return true;
    bool konect = false;
    while (kt_take_line(&rest, &line) && is_blank_or_comment(line)) {
        if (is_banner(line))
            return true;
        if (kt_begins_with(line, "% sym") || kt_begins_with(line, "% asym"))
            konect = true;
    }
    matrix_sizes sizes;
    if (konect || !parse_sizes(line, false, &sizes)) /* the line may be a title */
        return find_banner(rest, BANNER_SEARCH_LINES) != NULL;
    return kt_has_ending(reader->file_name, KT_MATRIX_MARKET_ENDINGS) ||
           sizes_fit_entries(sizes, rest, reader->lines.ended);
}

/* A hermitian matrix that is not complex is symmetric. */
static kt_symmetry symmetry_named(kt_span word) {
    if (kt_is_one_of(word, "general"))
        return KT_DIRECTED;
    return kt_is_one_of(word, "skew-symmetric") ? KT_SKEW : KT_UNDIRECTED;
}

static bool parse_banner(kt_reader *reader, kt_span line, matrix_file *file) {
    size_t line_number = reader->lines.line;
    kt_span words[BANNER_WORDS] = {[BANNER_SYMMETRY] = kt_span_of("general")};
    size_t count = kt_split_words(without_marks(line), words, BANNER_WORDS);
    kt_span format = words[BANNER_FORMAT], field = words[BANNER_FIELD];
    kt_span symmetry = words[BANNER_SYMMETRY];
    if (count <= BANNER_FIELD || !kt_is_one_of(words[BANNER_OBJECT], "matrix") ||
        !kt_is_one_of(format, "coordinate array") ||
        !kt_is_one_of(field, "real double integer unsigned-integer pattern complex") ||
        !kt_is_one_of(symmetry, "general symmetric skew-symmetric hermitian"))
        return kt_fail_at(reader, line_number,
                          "the banner '%.*s' is not understood; it should be like "
                          "'%%%%MatrixMarket matrix coordinate real general'",
                          KT_SHOWN(line));
    if (kt_is_one_of(field, "complex"))
        return kt_fail_at(reader, line_number,
                          "the matrix is complex; save its real part or magnitude");
    file->has_banner = true;
    file->one_percent_sign = !KT_STARTS_WITH(line, "%%");
    file->dense = kt_is_one_of(format, "array");
    file->pattern = kt_is_one_of(field, "pattern");
    file->symmetry = symmetry_named(symmetry);
    if (file->dense && file->pattern)
        return kt_fail_at(reader, line_number, "an array cannot be a pattern; correct the banner");
    kt_reader_describe(reader, "Matrix Market, %.*s %.*s %.*s", KT_SHOWN(format), KT_SHOWN(field),
                       KT_SHOWN(symmetry));
    return true;
}

static void skip_to_banner(kt_reader *reader) {
    kt_span head = kt_lines_window(&reader->lines);
    const char *banner = find_banner(head, MOST_LINES_TO_BANNER);
    if (!banner)
        return;
    if (kt_first_content_line(kt_between(head.text, banner)).length)
        kt_warn(reader->ctx,
                "the text above the banner is skipped; `--skip %zu` skips it without this warning",
                kt_occurrences(kt_between(head.text, banner), '\n'));
    kt_lines_skip_to(&reader->lines, banner);
}

/* Uses up the banner and the comments. `commented` gets the last of them that could be sizes, and
 * `next` is the line that follows, as kt_lines_peek gives it. */
static bool read_comments(kt_reader *reader, matrix_file *file, matrix_sizes *commented,
                          kt_span *next) {
    for (;;) {
        KT_TRY(kt_lines_peek(&reader->lines, next));
        if (!next->text || !is_blank_or_comment(*next))
            return true;
        if (is_banner(*next) && !file->has_banner)
            KT_TRY(parse_banner(reader, *next, file));
        matrix_sizes sizes;
        if (parse_sizes(without_marks(*next), false, &sizes))
            *commented = sizes;
        kt_lines_skip(&reader->lines);
    }
}

/* `stated` is the first line after the comments, or NULL if it cannot be sizes. In Network
 * Repository's files even one that could be is an entry, unless it repeats the comment or lies
 * outside the matrix. */
static bool sizes_are_in_comment(const matrix_file *file, matrix_sizes commented,
                                 const matrix_sizes *stated) {
    int64_t nodes = commented.rows;
    if (file->dense || nodes == 0 || commented.columns != nodes)
        return false;
    if (!stated)
        return true;
    bool lies_inside = stated->rows <= nodes && stated->columns <= nodes;
    bool repeats_comment = stated->rows == nodes && stated->columns == nodes;
    return file->one_percent_sign && lies_inside && !repeats_comment;
}

static kt_phrase advice_without_banner(const kt_reader *reader, const matrix_file *file) {
    if (file->has_banner)
        return (kt_phrase){""};
    return kt_spell(reader->ctx, "; if it is an edge list, pass `--format edgelist`");
}

/* If the line of sizes has been lost, the first entry of a weighted matrix stands in its place. */
static bool check_is_size_line(const kt_reader *reader, const matrix_file *file) {
    matrix_sizes sizes = file->sizes;
    if (file->dense || sizes.rows == sizes.columns)
        return true;
    kt_span rest = kt_lines_window(&reader->lines), words[2];
    kt_take_content_line(&rest, "%#");
    for (size_t i = 0; i < ENTRIES_CHECKED; i++) {
        if (kt_split_words(kt_take_content_line(&rest, "%#"), words, 2) < 2)
            break;
        if (!is_index(words[0], sizes.rows) || !is_index(words[1], sizes.columns))
            return kt_fail_at(
                reader, reader->lines.line,
                "the size line seems to be missing: this one makes the matrix %lld by %lld, and "
                "the entries "
                "below lie outside that; add the counts of rows, columns and entries%s",
                (long long)sizes.rows, (long long)sizes.columns,
                advice_without_banner(reader, file).text);
    }
    return true;
}

static bool declare_nodes(kt_reader *reader, matrix_file *file) {
    size_t line = reader->lines.line - 1;
    KT_TRY(kt_declare_matrix(reader, line, file->sizes.rows, file->sizes.columns,
                             advice_without_banner(reader, file).text));
    file->rows = (size_t)file->sizes.rows;
    file->columns = (size_t)file->sizes.columns;
    if (!reader->options->bipartite)
        return true;
    file->first_column = (uint32_t)file->rows;
    if (file->symmetry != KT_DIRECTED)
        return kt_fail_at(reader, 0,
                          "the file holds only half of a symmetric matrix; for `--bipartite`, save "
                          "it as general");
    return true;
}

static bool read_header(kt_reader *reader, matrix_file *file) {
    matrix_sizes commented = {0};
    kt_span line;
    skip_to_banner(reader);
    KT_TRY(read_comments(reader, file, &commented, &line));
    bool stated = parse_sizes(line, file->dense, &file->sizes);
    if (sizes_are_in_comment(file, commented, stated ? &file->sizes : NULL)) {
        file->sizes = commented;
    } else if (stated) {
        KT_TRY(check_is_size_line(reader, file));
        kt_lines_skip(&reader->lines);
    } else {
        kt_span found = line.text ? line : kt_span_of("the end of the file");
        return kt_fail_at(reader, reader->lines.line,
                          "expected the counts of %s in the size line, but found '%.*s'",
                          file->dense ? "rows and columns" : "rows, columns and entries",
                          KT_SHOWN(found));
    }
    return declare_nodes(reader, file);
}

/* The first entry shows whether there are values. */
static void assume_banner(kt_reader *reader, matrix_file *file) {
    kt_span rest = kt_lines_window(&reader->lines), line = kt_span_of("");
    while (kt_take_line(&rest, &line))
        if (!is_blank_or_comment(line))
            break;
    file->pattern = kt_split_words(line, NULL, 0) == 2;
    const char *field = file->pattern ? "pattern" : "real";
    kt_note(reader->ctx,
            "the Matrix Market banner is missing: read as coordinate %s general; pass "
            "`--format edgelist` if the first line is an edge",
            field);
    kt_reader_describe(reader, "Matrix Market without a banner, coordinate %s general", field);
}

static bool apply_options(kt_reader *reader, matrix_file *file) {
    const char *weight = reader->options->weight;
    /* The values of a coordinate file are its third column. */
    bool asks_for_values = weight && !strcmp(weight, "3") && !file->pattern && !file->dense;
    if (!asks_for_values)
        KT_TRY(kt_reader_check_no_columns(reader, "a Matrix Market file"));
    /* The mirror images of a skew-symmetric pattern weigh -1. */
    reader->edges.weighted = !file->pattern || file->symmetry == KT_SKEW;
    kt_reader_set_direction(reader, file->first_column ? KT_UNDIRECTED : file->symmetry);
    if (file->symmetry == KT_UNDIRECTED && reader->edges.symmetry == KT_DIRECTED)
        kt_warn(reader->ctx, "the file is symmetric, but `--directed` keeps only the entries that "
                             "it lists, without their mirror images");
    if (reader->edges.symmetry == KT_SKEW && kt_reader_ignores_weights(reader))
        reader->edges.symmetry = KT_UNDIRECTED;
    return kt_decimal_option(reader, &file->decimal);
}

static bool parse_entries(const void *state, kt_piece *piece) {
    const matrix_file *file = state;
    /* The fast path neither checks the diagonal nor knows decimal commas or two sides. */
    if (file->symmetry != KT_SKEW && file->decimal != KT_DECIMAL_COMMA && !file->first_column)
        kt_parse_plain_lines(piece, (kt_plain_lines){.separator = ' ',
                                                     .first_id = 1,
                                                     .id_count = (uint32_t)file->rows,
                                                     .weighted = !file->pattern});
    kt_span line = kt_piece_take_line(piece), words[3];
    if (is_blank_or_comment(line))
        return true;
    if (kt_split_words(line, words, KT_COUNT_OF(words)) != (file->pattern ? 2 : 3))
        return kt_piece_fail(piece, "expected %s, but found '%.*s'",
                             file->pattern ? "a row and a column, as the banner says 'pattern'"
                                           : "a row, a column and a value",
                             KT_SHOWN(line));
    uint32_t row, column;
    double weight = 1;
    KT_TRY(kt_piece_index(piece, words[0], file->rows, &row));
    KT_TRY(kt_piece_index(piece, words[1], file->columns, &column));
    if (!file->pattern)
        KT_TRY(kt_piece_weight(piece, words[2], file->decimal, &weight));
    if (file->symmetry == KT_SKEW && row == column && weight != 0)
        return kt_piece_fail(piece, "a skew-symmetric matrix has only zeros on its diagonal; "
                                    "correct the entry or the banner");
    kt_piece_add(piece, row, file->first_column + column, weight);
    return kt_piece_count_item(piece);
}

/* The items of an array are its values. place_values gives the edges their ends. */
static bool parse_values(const void *state, kt_piece *piece) {
    const matrix_file *file = state;
    kt_span line = kt_piece_take_line(piece), word;
    if (is_blank_or_comment(line))
        return true;
    while (kt_take_word(&line, &word)) {
        double weight;
        KT_TRY(kt_piece_weight(piece, word, file->decimal, &weight));
        if (weight != 0)
            kt_piece_add_from_item(piece, 0, weight);
        KT_TRY(kt_piece_count_item(piece));
    }
    return true;
}

/* Values run down the columns. Symmetric files hold only the lower triangle, and skew-symmetric
 * ones leave out the diagonal too. */
static size_t values_before(const matrix_file *file, size_t column) {
    if (file->symmetry == KT_DIRECTED)
        return column * file->rows;
    size_t with_diagonal = column * file->rows - column * (column - 1) / 2;
    return file->symmetry == KT_SKEW ? with_diagonal - column : with_diagonal;
}

static void place_values(const kt_reader *reader, const matrix_file *file, const kt_body *body) {
#pragma omp parallel for num_threads(reader->ctx->threads) schedule(dynamic)
    for (size_t b = 0; b < reader->edges.block_count; b++) {
        const kt_edge_block *block = &reader->edges.blocks[b];
        size_t column = 0;
        for (size_t i = 0; i < block->count; i++) {
            size_t item = kt_body_item_of(body, b, block->edges[i]);
            while (values_before(file, column + 1) <= item)
                column++;
            /* Wherever a column starts, it ends in the last row. */
            size_t row = file->rows - (values_before(file, column + 1) - item);
            assert(row < file->rows && column < file->columns);
            block->edges[i] = (kt_edge){(uint32_t)row, file->first_column + (uint32_t)column};
        }
    }
}

static bool read_body(kt_reader *reader, const matrix_file *file, kt_body *body) {
    KT_TRY(kt_parse_body(reader, body));
    if (body->items < body->items_declared)
        return kt_fail_at(
            reader, reader->lines.line - 1,
            "the file ends after %zu of the %zu %s that it declares; is it cut short?", body->items,
            body->items_declared, body->item_name);
    if (file->dense)
        place_values(reader, file, body);
    return true;
}

static kt_body body_of(const matrix_file *file) {
    if (file->dense)
        return (kt_body){.parse = parse_values,
                         .state = file,
                         .items_declared = values_before(file, file->columns),
                         .item_name = "values"};
    return (kt_body){.parse = parse_entries,
                     .state = file,
                     .items_declared = (size_t)file->sizes.entries,
                     .item_name = "entries"};
}

bool kt_read_matrix_market(kt_reader *reader) {
    matrix_file file = {.symmetry = KT_DIRECTED};
    KT_TRY(read_header(reader, &file));
    if (!file.has_banner)
        assume_banner(reader, &file);
    KT_TRY(apply_options(reader, &file));
    kt_body body = body_of(&file);
    bool ok = read_body(reader, &file, &body);
    kt_body_free(&body);
    return ok;
}
