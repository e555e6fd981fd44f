#include "read/guess/row_evidence.h"

#include "base/ascii.h"
#include "read/guess/column_names.h"
#include "read/text/decimal.h"

enum {
    MOST_COLUMNS = 64, /* that are looked at for numbers; it bounds the time on a wide table */
    MOST_FURTHER_COLUMNS = 12, /* that are looked at for words */
    DIGITS_OF_A_CODE = 3,
    NUMERIC_PERCENT = 90 /* a column of numbers may have a few missing values */
};

enum {
    HAS_DIGITS = 1,
    HAS_CAPITALS = 2,
    HAS_SMALL_LETTERS = 4
};

/* The part of a name before its first digit, or else its last letter: gene, of gene12 and geneA. */
static kt_span stem_of(kt_span name) {
    for (size_t i = 0; i < name.length; i++)
        if (kt_is_digit(name.text[i]))
            return (kt_span){name.text, i};
    return (kt_span){name.text, name.length ? name.length - 1 : 0};
}

static unsigned style_of(kt_span name) {
    unsigned style = 0;
    for (size_t i = 0; i < name.length; i++) {
        char c = name.text[i];
        if (kt_is_digit(c))
            style |= HAS_DIGITS;
        else if (kt_lower(c) != c)
            style |= HAS_CAPITALS;
        else if ((c >= 'a' && c <= 'z') || (unsigned char)c >= 0x80)
            style |= HAS_SMALL_LETTERS;
    }
    return style;
}

/* In capitals, SRC and TF are genes too. */
static bool says_a_direction(kt_span text) {
    return style_of(text) & HAS_SMALL_LETTERS && kt_understand_name(text).role >= KT_DIRECTION;
}

static size_t count_digits(kt_span name) {
    size_t digits = 0;
    for (size_t i = 0; i < name.length; i++)
        digits += kt_is_digit(name.text[i]);
    return digits;
}

/* Joined files repeat their header, which must not make its words count as nodes. */
static bool repeats_row(const kt_sample *sample, size_t below, size_t r) {
    return kt_span_equal(sample->rows[below].row.text, sample->rows[r].row.text);
}

/* Whether a text of row `r` comes again below, in the columns from `first` up to `end`. */
static bool recurs(const kt_sample *sample, size_t r, kt_span text, size_t first, size_t end) {
    for (size_t below = r + 1; below < sample->count; below++)
        for (size_t column = first; column < end; column++)
            if (kt_span_equal(text, kt_sample_text(sample, below, column)) &&
                !repeats_row(sample, below, r))
                return true;
    return false;
}

/* The columns in which a name may come again: those of names, and the next, as the two ends may
 * have the kind of edge between them. */
static size_t end_of_names(const kt_sample *sample, size_t first) {
    return first + sample->name_columns + (sample->name_columns == KT_NAMES_AN_EDGE ? 1 : 0);
}

static void weigh_name(const kt_sample *sample, size_t r, kt_span name, size_t first,
                       kt_row_evidence *seen) {
    kt_span stem = stem_of(name);
    unsigned style = style_of(name);
    bool same_stem = false, same_style = false;
    for (size_t below = r + 1; below < sample->count && !(same_stem && same_style); below++) {
        for (size_t column = 0;
             column < first + sample->name_columns && !repeats_row(sample, below, r); column++) {
            kt_span other = kt_sample_text(sample, below, column);
            same_stem |= stem.length && kt_span_equal(stem, stem_of(other));
            same_style |= style == style_of(other);
        }
    }
    seen->names++;
    seen->numbers += kt_is_number(name);
    seen->header_words += kt_understand_name(name).is_known;
    seen->directions += says_a_direction(name);
    seen->recurring += recurs(sample, r, name, 0, end_of_names(sample, first));
    seen->coded += count_digits(name) >= DIGITS_OF_A_CODE;
    seen->same_stem += same_stem;
    seen->same_style += same_style;
}

/* Neither a number, nor a mistyped or missing one. */
static bool is_text(kt_span field) {
    return field.length && !kt_is_digit(field.text[0]) && !kt_is_number(field) &&
           !kt_is_missing(field);
}

static size_t count_text_above_numbers(const kt_sample *sample, size_t r) {
    const kt_row *row = &sample->rows[r].row;
    size_t first = kt_max(r + 1, kt_first_typical_row(sample));
    size_t rows = sample->count - first, count = 0;
    if (!rows)
        return 0;
    for (size_t column = 0; column < kt_min(row->count, MOST_COLUMNS); column++) {
        if (!is_text(row->fields[column].text))
            continue;
        size_t numbers = kt_sample_count_numbers(sample, first, column);
        bool heads_braces = KT_STARTS_WITH(kt_sample_text(sample, first, column), "{") &&
                            !KT_STARTS_WITH(row->fields[column].text, "{");
        if (heads_braces || kt_reaches_percent(numbers, rows, NUMERIC_PERCENT))
            count++;
    }
    return count;
}

/* An empty first field stands above row labels. */
static size_t first_name_of(const kt_row *row) {
    return row->fields[0].text.length ? 0 : 1;
}

kt_row_evidence kt_weigh_row(const kt_sample *sample, size_t r) {
    kt_row_evidence seen = {.text_above_numbers = count_text_above_numbers(sample, r)};
    const kt_row *row = &sample->rows[r].row;
    size_t first = first_name_of(row), end = first + sample->name_columns;
    for (size_t column = first; column < kt_min(end, row->count); column++)
        weigh_name(sample, r, row->fields[column].text, first, &seen);
    for (size_t column = end; column < kt_min(row->count, MOST_FURTHER_COLUMNS); column++) {
        kt_span text = row->fields[column].text;
        if (!is_text(text))
            continue;
        bool comes_again = recurs(sample, r, text, column, column + 1);
        seen.further_recurring += comes_again;
        seen.further_words += !comes_again && kt_understand_name(text).is_known;
        seen.directions += !comes_again && says_a_direction(text);
    }
    return seen;
}

bool kt_has_recurring_name(const kt_sample *sample, size_t r) {
    const kt_row *row = &sample->rows[r].row;
    size_t first = first_name_of(row);
    for (size_t column = first; column < kt_min(first + sample->name_columns, row->count); column++)
        if (recurs(sample, r, row->fields[column].text, 0, end_of_names(sample, first)))
            return true;
    return false;
}
