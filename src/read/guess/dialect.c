#include "read/guess/dialect.h"

#include "base/ascii.h"

/* Tabs are never there by chance, and blanks are in names and titles too, so those are not weighed
 * like these. Of two that fit alike, the earlier wins. */
static const struct {
    char mark;
    int points;
} MARKS[] = {{';', 12}, {',', 10}, {'|', 5}};

/* Points for a separator. The first four are how well it makes a table of the rows. */
enum {
    UNSPLIT = -100,
    PARTLY_SPLIT = 0, /* as lists of neighbours may be */
    RAGGED = 20,      /* SPLIT_PERCENT of them have two fields or more */
    ONE_WIDTH = 50,
    LEAVES_A_TITLE = -25, /* which may be the header under another separator */
    LEAVES_A_MARK = -30,  /* another separator is in the names of nearly every row */
    MOST_FOR_ENDS = 20
};

enum {
    ONE_WIDTH_PERCENT = 90, /* a few broken rows must get an error, and not another separator */
    SPLIT_PERCENT = 50,
    PARTLY_SPLIT_PERCENT = 20,
    MARKED_PERCENT = 80,
    ENDS_POINTS_A_POINT = 4
};

static size_t typical_rows(const kt_sample *sample) {
    return sample->count - kt_first_typical_row(sample);
}

static int fit_of(const kt_sample *sample) {
    size_t usual = kt_sample_count_widths(sample, sample->width, sample->width);
    if (sample->width >= 2 && kt_reaches_percent(usual, typical_rows(sample), ONE_WIDTH_PERCENT))
        return ONE_WIDTH;
    if (kt_reaches_percent(kt_sample_count_widths(sample, 2, SIZE_MAX), typical_rows(sample),
                           SPLIT_PERCENT))
        return RAGGED;
    size_t split = 0;
    for (size_t r = 0; r < sample->count; r++)
        split += sample->rows[r].row.count >= 2;
    return split > 1 && kt_reaches_percent(split, sample->count, PARTLY_SPLIT_PERCENT)
               ? PARTLY_SPLIT
               : UNSPLIT;
}

/* In a name, a mark stands between other characters. A comma before a space is punctuation. */
static size_t count_marks(kt_span text, char mark, bool *at_an_edge) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (text.text[i] != mark || (i + 1 < text.length && text.text[i + 1] == ' '))
            continue;
        count++;
        *at_an_edge |= i == 0 || i + 1 == text.length;
    }
    return count;
}

/* Whether `mark` is in the fields up to the ends, other than alike in both, as in sp|P1 and sp|P2.
 */
static bool row_keeps_mark(const kt_row *row, kt_ends ends, char mark) {
    size_t all = 0, in_source = 0, in_target = 0;
    bool at_an_edge = false;
    for (size_t column = 0; column < row->count && column <= kt_max(ends.source, ends.target);
         column++) {
        size_t count = row->fields[column].quote
                           ? 0
                           : count_marks(row->fields[column].text, mark, &at_an_edge);
        all += count;
        in_source += column == ends.source ? count : 0;
        in_target += column == ends.target && column != ends.source ? count : 0;
    }
    return all && (at_an_edge || !in_source || in_source != in_target);
}

static bool leaves_a_mark(const kt_reading *reading, kt_ends ends) {
    const kt_sample *sample = reading->sample;
    for (size_t i = 0; i < KT_COUNT_OF(MARKS); i++) {
        size_t marked = 0;
        for (size_t r = kt_first_typical_row(sample); r < sample->count; r++)
            marked += row_keeps_mark(&sample->rows[r].row, ends, MARKS[i].mark);
        if (marked && kt_reaches_percent(marked, typical_rows(sample), MARKED_PERCENT))
            return true;
    }
    return false;
}

static int points_for_content(const kt_reading *reading) {
    if (reading->shape == KT_EDGE_LIST) {
        int for_ends = reading->ends.points / ENDS_POINTS_A_POINT;
        for_ends = for_ends < -MOST_FOR_ENDS ? -MOST_FOR_ENDS : for_ends;
        return (for_ends > MOST_FOR_ENDS ? MOST_FOR_ENDS : for_ends) +
               (leaves_a_mark(reading, reading->ends) ? LEAVES_A_MARK : 0);
    }
    return MOST_FOR_ENDS +
           (leaves_a_mark(reading, (kt_ends){.source = 0, .target = 0}) ? LEAVES_A_MARK : 0);
}

int kt_dialect_points(const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    int total =
        fit_of(sample) + points_for_content(reading) + (reading->titles ? LEAVES_A_TITLE : 0);
    for (size_t i = 0; i < KT_COUNT_OF(MARKS); i++)
        if (MARKS[i].mark == sample->dialect.separator)
            total += MARKS[i].points;
    return total;
}

static bool split_at(kt_sample *sample, char separator) {
    kt_dialect dialect = sample->dialect;
    dialect.separator = separator;
    return kt_sample_split(sample, dialect);
}

/* For a sample that is split at blanks: whether `mark` occurs other than in quotes, in brackets, or
 * as a decimal comma. */
static bool could_separate(const kt_sample *sample, char mark) {
    assert(sample->dialect.separator == ' ');
    for (size_t r = 0; r < sample->count; r++) {
        const kt_row *row = &sample->rows[r].row;
        for (size_t column = 0; column < row->count; column++) {
            kt_field field = row->fields[column];
            if (field.quote || !memchr(field.text.text, mark, field.text.length))
                continue;
            bool in_brackets =
                sample->dialect.brackets && row->count > 1 && kt_starts_with_any(field.text, "([{");
            bool in_number =
                column >= sample->name_columns && mark == ',' && kt_is_number(field.text);
            if (!in_brackets && !in_number)
                return true;
        }
    }
    return false;
}

static bool starts_with_two_numbers(kt_span line) {
    kt_span words[2];
    return kt_split_words(line, words, 2) >= 2 && kt_is_number(words[0]) && kt_is_number(words[1]);
}

/* As in KONECT's "1 2<tab>5". Names that are not numbers may hold spaces. */
static bool spaces_separate_too(const kt_sample *sample) {
    assert(sample->dialect.separator == '\t');
    for (size_t r = kt_first_typical_row(sample); r < sample->count; r++)
        if (!starts_with_two_numbers(sample->rows[r].row.text))
            return false;
    for (size_t r = kt_first_typical_row(sample); r < sample->count; r++)
        for (size_t column = 0; column < sample->name_columns; column++)
            if (kt_split_words(kt_sample_text(sample, r, column), NULL, 0) != 1)
                return true;
    return false;
}

/* 0 for a name that is not known. */
static char separator_named(const char *name) {
    if (kt_is_one_of(kt_span_of(name), "tab \\t"))
        return '\t';
    if (!strcmp(name, "space"))
        return ' ';
    return strlen(name) == 1 ? name[0] : '\0';
}

/* Sets `*separator` to 0 if neither the options nor the file state one. */
static bool find_stated_separator(const kt_sample *sample, char *separator) {
    const char *name = sample->reader->options->separator;
    if (!name) {
        char hint = sample->preamble.separator;
        *separator = kt_is_digit(hint) ? '\0' : hint;
        return true;
    }
    *separator = separator_named(name);
    if (!*separator || kt_is_digit(*separator) || strchr("\n\r\"", *separator))
        return kt_fail(sample->reader->ctx, KT_ERROR_ARGUMENT,
                       "'%s' is no separator; give one punctuation character, tab or space", name);
    return true;
}

static bool uses_single_quotes(const kt_sample *sample) {
    for (size_t r = kt_first_typical_row(sample); r < sample->count; r++) {
        kt_span text = sample->rows[r].row.text;
        if (text.text[0] != '\'' || kt_occurrences(text, '\'') % 2)
            return false;
    }
    return sample->count > 0;
}

/* Whether most rows have a field that starts with a bracket, under any separator. */
static bool uses_brackets(const kt_sample *sample) {
    size_t rows = 0;
    for (size_t r = kt_first_typical_row(sample); r < sample->count; r++) {
        kt_span text = sample->rows[r].row.text;
        bool has_one = false;
        for (size_t i = 0; i < text.length && !has_one; i++)
            has_one = kt_starts_with_any(kt_after(text, i), "([{") &&
                      (!i || kt_starts_with_any(kt_after(text, i - 1), " \t,;|"));
        rows += has_one;
    }
    return 2 * rows > typical_rows(sample);
}

static void add_dialect(kt_dialect_list *list, const kt_sample *sample, char separator) {
    list->items[list->count] = sample->dialect;
    list->items[list->count].brackets &= separator != '\t'; /* no bracket holds a tab */
    list->items[list->count++].separator = separator;
}

/* Where a mark makes a table, it saves time not to weigh those that hardly split the rows, or
 * blanks that leave them ragged. */
static bool drop_poor_fits(kt_sample *sample, int fit_of_blanks, kt_dialect_list *list) {
    int fits[KT_COUNT_OF(list->items)];
    bool has_table = false;
    for (size_t i = 0; i + 1 < list->count; i++) {
        KT_TRY(kt_sample_split(sample, list->items[i]));
        fits[i] = fit_of(sample);
        has_table |= fits[i] == ONE_WIDTH;
    }
    fits[list->count - 1] = fit_of_blanks == ONE_WIDTH ? ONE_WIDTH : UNSPLIT;
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (!has_table || fits[i] >= RAGGED)
            list->items[kept++] = list->items[i];
    list->count = kept;
    return true;
}

/* The sample is split at blanks. */
static bool list_unstated(kt_sample *sample, kt_dialect_list *list) {
    int fit_of_blanks = fit_of(sample);
    bool is_konect = sample->preamble.konect && fit_of_blanks != UNSPLIT;
    for (size_t i = 0; i < KT_COUNT_OF(MARKS) && !is_konect; i++)
        if (could_separate(sample, MARKS[i].mark))
            add_dialect(list, sample, MARKS[i].mark);
    add_dialect(list, sample, ' ');
    kt_span head = kt_lines_window(&sample->reader->lines);
    if (is_konect || !memchr(head.text, '\t', head.length))
        return drop_poor_fits(sample, fit_of_blanks, list);
    KT_TRY(split_at(sample, '\t'));
    int fit_of_tabs = fit_of(sample);
    bool beats_marks = fit_of_tabs > PARTLY_SPLIT || list->count == 1;
    if (fit_of_tabs != UNSPLIT && fit_of_tabs >= fit_of_blanks && beats_marks &&
        !spaces_separate_too(sample)) {
        list->count = 0;
        add_dialect(list, sample, '\t');
    }
    return true;
}

bool kt_list_dialects(kt_sample *sample, kt_dialect_list *list) {
    char stated;
    list->count = 0;
    KT_TRY(find_stated_separator(sample, &stated));
    KT_TRY(kt_sample_split(sample, (kt_dialect){.separator = stated ? stated : ' ', .quote = '"'}));
    kt_dialect dialect = sample->dialect;
    dialect.quote = uses_single_quotes(sample) ? '\'' : '"';
    dialect.brackets = uses_brackets(sample);
    if (dialect.quote != '"' || dialect.brackets)
        KT_TRY(kt_sample_split(sample, dialect));
    if (!stated)
        return list_unstated(sample, list);
    add_dialect(list, sample, stated);
    return true;
}
