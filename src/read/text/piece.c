#include "read/text/piece.h"

#include "base/memory.h"
#include "base/messages.h"
#include "base/number_parse.h"
#include "base/spelling.h"
#include "base/utf8.h"
#include "read/text/words.h"

#include <math.h>

enum {
    MOST_UTF8_BYTES_A_BYTE = 3 /* of Windows-1252 */
};

kt_piece kt_piece_of(kt_reader *reader) {
    return (kt_piece){
        .reader = reader, .name_space = {.ctx = reader->ctx}, .sided_name = {.ctx = reader->ctx}};
}

void kt_piece_release(kt_piece *piece) {
    free(piece->row.fields);
    free(piece->name_space.bytes);
    free(piece->sided_name.bytes);
    piece->row = (kt_row){0};
    piece->name_space = piece->sided_name = (kt_text){.ctx = piece->reader->ctx};
}

void kt_piece_error(kt_piece *piece, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    kt_vspell(&piece->reader->ctx->options, piece->cause, sizeof piece->cause, format, arguments);
    va_end(arguments);
    piece->failed = true;
}

kt_span kt_piece_take_line(kt_piece *piece) {
    kt_span line = {0};
    if (kt_take_line(&piece->rest, &line))
        piece->line++;
    return line;
}

bool kt_piece_take_row(kt_piece *piece, kt_dialect dialect) {
    piece->line++;
    KT_TRY(kt_row_split(piece->reader->ctx, &piece->rest, dialect, &piece->row));
    if (piece->row.fault)
        return kt_piece_fail(piece, "%s", piece->row.fault);
    piece->line += piece->row.inner_newlines;
    return true;
}

bool kt_piece_index(kt_piece *piece, kt_span word, size_t nodes, uint32_t *node) {
    int64_t index;
    if (!kt_parse_integer(word.text, word.length, &index) &&
        !kt_parse_disguised_integer(word, &index))
        return kt_piece_fail(piece, "'%.*s' is not an index from 1 to %zu", KT_SHOWN(word), nodes);
    if (index < 1 || (uint64_t)index > nodes)
        return kt_piece_fail(piece, "index %lld is out of range: %s 1 to %zu", (long long)index,
                             index ? "the file declares nodes" : "this format counts from", nodes);
    *node = (uint32_t)(index - 1);
    return true;
}

static bool refuse_weight(kt_piece *piece, kt_span text) {
    if (kt_is_number(text))
        return kt_piece_fail(piece,
                             "the weight '%.*s' is not a number like the others; set the decimal "
                             "mark with `--decimal`",
                             KT_SHOWN(text));
    return kt_piece_fail(piece,
                         "the weight '%.*s' is not a number; correct it, give it one with "
                         "`--weight-map`, choose another column "
                         "with `--weight`, or pass `--weight none`",
                         KT_SHOWN(text));
}

static bool refuse_unlisted_word(kt_piece *piece, kt_span word) {
    char found[KT_WORD_LIST_SIZE];
    memcpy(found, piece->reader->weight_words, sizeof found);
    kt_list_word(found, word);
    return kt_piece_fail(piece, "`--weight-map` gives no weight for '%.*s'; the words found are:%s",
                         KT_SHOWN(word), found);
}

bool kt_piece_weight(kt_piece *piece, kt_span text, kt_decimal decimal, double *weight) {
    const kt_weight_map *map = piece->reader->weight_map;
    if (map && kt_weight_map_find(map, text, weight))
        return true;
    if (map && (map->maps_numbers || !kt_is_number(text)))
        return refuse_unlisted_word(piece, text);
    if (!text.length)
        return kt_piece_fail(piece, "the weight is missing; fill it in, or pass `--weight none`");
    if (!kt_parse_decimal(text, decimal, weight))
        return refuse_weight(piece, text);
    if (!isfinite(*weight))
        return kt_piece_fail(piece, "the weight '%.*s' is %s; correct it or remove the line",
                             KT_SHOWN(text), isnan(*weight) ? "NaN, not a number" : "infinite");
    return true;
}

/* Every name passes through here, so the loop has no branch. */
static bool is_printable_ascii(kt_span text) {
    bool printable = true;
    for (size_t i = 0; i < text.length; i++)
        printable &= (unsigned char)(text.text[i] - ' ') <= '~' - ' ';
    return printable;
}

static bool check_no_control_characters(kt_piece *piece, kt_field field) {
    for (size_t i = 0; i < field.text.length; i++) {
        unsigned char c = (unsigned char)field.text.text[i];
        if (c >= ' ' || c == '\t' || (field.quote && (c == '\n' || c == '\r')))
            continue;
        return kt_piece_fail(piece,
                             "a name holds the control character 0x%02x; is the file damaged, or "
                             "in an encoding that `--encoding` must name?",
                             c);
    }
    return true;
}

static kt_span unescape(kt_field field, char *out) {
    const char *text = field.text.text;
    size_t length = 0;
    for (size_t i = 0; i < field.text.length; i++) {
        bool quote_follows = i + 1 < field.text.length && text[i + 1] == field.quote;
        if (quote_follows && (text[i] == field.quote || text[i] == '\\'))
            i++;
        out[length++] = text[i];
    }
    return (kt_span){out, length};
}

/* The reader's flags are read before they are set, so that threads do not fight for their cache
 * line. */
static bool rewrite_name(kt_piece *piece, kt_field field, kt_span *name) {
    kt_reader *reader = piece->reader;
    if (!reader->has_multiline_name && memchr(name->text, '\n', name->length))
        reader->has_multiline_name = true;

    kt_text *space = &piece->name_space;
    size_t recoded_size = MOST_UTF8_BYTES_A_BYTE * name->length;
    KT_TRY(KT_RESERVE(reader->ctx, space->bytes, space->capacity, recoded_size + name->length));
    char *recoded = space->bytes, *unescaped = space->bytes + recoded_size;
    if (field.escaped)
        *name = unescape(field, unescaped);
    if (kt_utf8_valid(name->text, name->length))
        return true;
    *name = (kt_span){recoded, kt_utf8_from_windows(name->text, name->length, recoded)};
    if (!reader->has_recoded_name)
        reader->has_recoded_name = true;
    return true;
}

bool kt_piece_name(kt_piece *piece, kt_field field, kt_span *name) {
    *name = field.text;
    if (!name->length)
        return kt_piece_fail(piece, "a node's name is empty; fill it in or remove the line");
    if (name->length > KT_MOST_NAME_BYTES)
        return kt_piece_fail(piece, "the name '%.*s...' is longer than the limit of %d bytes",
                             KT_SHOWN(*name), KT_MOST_NAME_BYTES);
    if (is_printable_ascii(*name) && !field.escaped)
        return true;
    if (!piece->takes_labels || memchr(name->text, '\0', name->length))
        KT_TRY(check_no_control_characters(piece, field));
    return rewrite_name(piece, field, name);
}

bool kt_piece_node(kt_piece *piece, kt_field field, uint32_t *id) {
    kt_span name;
    KT_TRY(kt_piece_name(piece, field, &name));
    *id = kt_name_id(piece->reader->name_table, name);
    return *id != KT_NO_NODE;
}

bool kt_piece_sided_node(kt_piece *piece, kt_field field, kt_side side, uint32_t *id) {
    kt_span name;
    KT_TRY(kt_piece_name(piece, field, &name));
    const char mark[KT_SIDE_MARK_SIZE] = {(char)side, ':'};
    kt_text *sided = &piece->sided_name;
    sided->length = 0;
    kt_text_add(sided, mark, sizeof mark);
    kt_text_add(sided, name.text, name.length);
    KT_TRY(sided->length == sizeof mark + name.length);
    *id = kt_name_intern(piece->reader->name_table, (kt_span){sided->bytes, sided->length});
    return *id != KT_NO_NODE;
}

void kt_piece_count_data_like_comment(kt_piece *piece) {
    if (!piece->data_like_comments.count)
        piece->data_like_comments.first_line = piece->line;
    piece->data_like_comments.count++;
}

void kt_warn_of_data_like_comments(const kt_reader *reader, kt_line_tally comments) {
    if (comments.count)
        kt_warn(reader->ctx,
                "%zu line%s skipped as a comment could be data, first %s:%zu; `--comment none` "
                "reads them, and `--comment '#%%'` skips them without this warning",
                comments.count, kt_plural(comments.count), reader->path, comments.first_line);
}
