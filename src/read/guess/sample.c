#include "read/guess/sample.h"

#include "base/ascii.h"
#include "base/memory.h"
#include "read/text/decimal.h"

enum {
    SAMPLE_ROWS = 1000,     /* some guesses compare every pair of rows */
    SAMPLE_FIELDS = 1 << 19 /* bounds the memory where rows are wide */
};

bool kt_sample_begin(kt_reader *reader, size_t name_columns, kt_sample *sample) {
    assert(name_columns == KT_NAMES_A_NODE || name_columns == KT_NAMES_AN_EDGE);
    *sample = (kt_sample){.reader = reader, .name_columns = name_columns};
    return kt_read_preamble(reader, &sample->preamble);
}

static void drop_last_row(kt_sample *sample) {
    sample->count--;
    free(sample->rows[sample->count].row.fields);
}

void kt_sample_free(kt_sample *sample) {
    while (sample->count)
        drop_last_row(sample);
    free(sample->rows);
    sample->rows = NULL;
}

size_t kt_sample_count_widths(const kt_sample *sample, size_t least, size_t most) {
    size_t count = 0;
    for (size_t r = kt_first_typical_row(sample); r < sample->count; r++)
        if (sample->rows[r].row.count >= least && sample->rows[r].row.count <= most)
            count++;
    return count;
}

/* The wider wins a tie. */
static size_t commonest_width(const kt_sample *sample) {
    size_t best = 0, best_count = 0;
    for (size_t r = kt_first_typical_row(sample); r < sample->count; r++) {
        size_t width = sample->rows[r].row.count;
        if (width == best)
            continue;
        size_t count = kt_sample_count_widths(sample, width, width);
        if (count > best_count || (count == best_count && width > best)) {
            best = width;
            best_count = count;
        }
    }
    return best;
}

/* Takes the next line off `rest` if it is blank or a comment. */
static bool skip_line_without_data(const kt_sample *sample, kt_span *rest) {
    kt_span after = *rest, line = {0};
    kt_take_line(&after, &line);
    if (line.length && !kt_is_comment(&sample->preamble, line))
        return false;
    *rest = after;
    return true;
}

static size_t count_rows(const kt_sample *sample, kt_span text) {
    size_t count = 0;
    for (kt_span line; kt_take_line(&text, &line);)
        if (line.length && !kt_is_comment(&sample->preamble, line))
            count++;
    return count;
}

bool kt_sample_split(kt_sample *sample, kt_dialect dialect) {
    kt_context *ctx = sample->reader->ctx;
    const kt_lines *lines = &sample->reader->lines;
    while (sample->count)
        drop_last_row(sample);
    sample->dialect = dialect;
    kt_span rest = kt_lines_window(lines);
    size_t line = lines->line, fields = 0;
    for (; rest.length && sample->count < SAMPLE_ROWS && fields < SAMPLE_FIELDS; line++) {
        if (skip_line_without_data(sample, &rest))
            continue;
        KT_TRY(KT_RESERVE(ctx, sample->rows, sample->capacity, sample->count + 1));
        kt_sample_row *taken = &sample->rows[sample->count++];
        *taken = (kt_sample_row){.start = rest.text, .line = line};
        KT_TRY(kt_row_split(ctx, &rest, dialect, &taken->row));
        line += taken->row.inner_newlines;
        fields += taken->row.capacity;
        if (!taken->row.count) /* nothing but separators */
            drop_last_row(sample);
    }
    sample->complete = !rest.length && lines->ended;
    sample->total = lines->ended ? sample->count + count_rows(sample, rest) : 0;
    sample->width = commonest_width(sample);
    return true;
}

size_t kt_sample_count_numbers(const kt_sample *sample, size_t first, size_t column) {
    size_t count = 0;
    for (size_t r = first; r < sample->count; r++)
        if (kt_is_number(kt_sample_text(sample, r, column)))
            count++;
    return count;
}

bool kt_sample_holds(const kt_sample *sample, size_t first, size_t column, kt_span text) {
    for (size_t r = first; r < sample->count; r++)
        if (kt_span_equal(text, kt_sample_text(sample, r, column)))
            return true;
    return false;
}

void kt_keep_weight_words(const kt_sample *sample, size_t first, size_t column) {
    const kt_weight_map *map = sample->reader->weight_map;
    for (size_t r = first; map && r < sample->count; r++) {
        kt_span word = kt_sample_text(sample, r, column);
        if (word.length && (map->maps_numbers || !kt_is_number(word)))
            kt_list_word(sample->reader->weight_words, word);
    }
}

bool kt_is_missing(kt_span text) {
    if (!text.length || kt_is_digit(text.text[0]))
        return !text.length;
    return text.length <= strlen("null") && kt_is_one_of(text, "na n/a #n/a nan null none - ? \\N");
}
