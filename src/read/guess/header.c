#include "read/guess/header.h"

#include "base/number_parse.h"
#include "read/guess/counts.h"
#include "read/guess/row_evidence.h"

/* Points for a row's being the header. */
enum {
    CERTAIN = 1000,
    USUALLY_AN_EDGE = -20,
    EMPTY_CORNER = 200,          /* R and pandas leave the field above their row labels empty */
    NUMBER_AS_NAME = -200,       /* "1,2,abc": no column is named by a number */
    COLUMNS_COUNTED = 260,       /* but pandas writes "0,1" above names */
    COUNTED_ABOVE_NUMBERS = 195, /* above numbers that is an edge too, so it only earns a warning */
    NAMES_A_WEIGHT = 150,        /* "u,v,weight" */
    TEXT_ABOVE_NUMBERS = 70,     /* "u,v,w" above "a,b,0.5" */
    NAME_RECURS = -70,           /* for each: it comes again as a node */
    KNOWN_WORD = 20,             /* for each name, and up to two more fields */
    BOTH_ENDS_NAMED = 60,        /* "from,to" */
    ONE_END_NAMED = 25,          /* "regulator,foo" */
    LETTERS_AND_A_WORD = 40,     /* "u,v,type" */
    SAME_STEM = -40,             /* "gene1 gene2" is a header, unless gene3 follows */
    LIKE_THE_NAMES = -10,        /* SRC is a known word, but a gene among other genes */
    OUT_OF_STYLE = 20,           /* small letters above names like G1 */
    FIELD_RECURS = -20,          /* "a,b,binds" above other rows that end so */
    ALONE_IN_NOT_RECURRING = 10
};

enum {
    /* Rows past these counts are data, and so get an error if they are wrong. */
    MOST_TITLES = 24,
    MOST_PADDED_TITLES = 5, /* titles that a spreadsheet has filled out to the width of the table */
    /* With fewer rows below it, a first edge often differs from them in style by chance. */
    ROWS_THAT_SET_A_STYLE = 5,
    /* If this share of the next rows have a name that comes again, a row without one stands out. */
    ROWS_CHECKED_FOR_RECURRENCE = 20,
    RECURRING_PERCENT = 80,
    MOST_FIELDS_READ = 32 /* for their words; it bounds the time on a wide table */
};

static bool names_a_weight(const kt_row *row, size_t name_columns) {
    for (size_t column = name_columns; column < kt_min(row->count, MOST_FIELDS_READ); column++)
        if (!kt_is_number(row->fields[column].text) &&
            kt_weight_preference(row->fields[column].text))
            return true;
    return false;
}

/* Whether two of its fields are words for the two ends, as "from" and "to" are. */
static bool names_both_ends(const kt_row *row) {
    bool is_named[] = {[KT_FIRST_END] = false, [KT_SECOND_END] = false};
    for (size_t column = 0; column < kt_min(row->count, MOST_FIELDS_READ); column++) {
        kt_column_name name = kt_understand_name(row->fields[column].text);
        is_named[name.end] |= name.role >= KT_ROLE;
    }
    return is_named[KT_FIRST_END] && is_named[KT_SECOND_END];
}

/* Whether it is 0, 1, 2 ... */
static bool counts_columns(const kt_sample *sample, size_t r) {
    const kt_row *row = &sample->rows[r].row;
    for (size_t column = 0; column < row->count; column++) {
        int64_t number;
        KT_TRY(kt_parse_integer(row->fields[column].text.text, row->fields[column].text.length,
                                &number));
        KT_TRY(number == (int64_t)column);
    }
    return r + 1 < sample->count;
}

/* Many lists begin with the edge 0,1, because they are sorted, or number the nodes as they come.
 * But those go on with small numbers. */
static bool starts_at_random(const kt_sample *sample, size_t r) {
    const int64_t small = 3;
    KT_TRY(sample->count - r > ROWS_CHECKED_FOR_RECURRENCE && sample->dialect.separator != ' ');
    for (size_t column = 0; column < KT_NAMES_AN_EDGE; column++) {
        kt_span text = kt_sample_text(sample, r, column);
        int64_t number;
        KT_TRY(kt_parse_integer(text.text, text.length, &number) && number > small);
    }
    return true;
}

static int points_for_counting(const kt_sample *sample, size_t r) {
    if (!counts_columns(sample, r))
        return 0;
    if (!kt_sample_count_numbers(sample, r + 1, 0) && !kt_sample_count_numbers(sample, r + 1, 1))
        return COLUMNS_COUNTED;
    return starts_at_random(sample, r + 1) ? COUNTED_ABOVE_NUMBERS : 0;
}

/* Only the earlier half of the rows is asked, as the last ones have too few below them. */
static bool names_mostly_recur(const kt_sample *sample, size_t first) {
    size_t rows = kt_min(ROWS_CHECKED_FOR_RECURRENCE, (sample->count - first) / 2), recurring = 0;
    for (size_t r = first; r < first + rows; r++)
        recurring += kt_has_recurring_name(sample, r);
    return rows && kt_reaches_percent(recurring, rows, RECURRING_PERCENT);
}

static int points_if(bool condition, int points) {
    return condition ? points : 0;
}

/* For a row of names that never come again, only their looks are left to go by. */
static int points_for_looks(const kt_sample *sample, size_t r, kt_row_evidence seen) {
    const kt_row *row = &sample->rows[r].row;
    size_t rows_below = sample->count - r - 1;
    bool all_known = seen.header_words == seen.names;
    int points = names_both_ends(row) ? BOTH_ENDS_NAMED : points_if(seen.directions, ONE_END_NAMED);
    bool has_letters =
        kt_is_one_of(row->fields[0].text, "u i") && kt_is_one_of(row->fields[1].text, "v j");
    points += points_if(has_letters && seen.further_words, LETTERS_AND_A_WORD);
    points += points_if(seen.header_words && seen.same_stem, SAME_STEM);
    points +=
        points_if(seen.header_words && !all_known && seen.same_style == seen.names, LIKE_THE_NAMES);
    if (sample->name_columns == KT_NAMES_A_NODE)
        return points;
    points += points_if(!seen.same_style && rows_below >= ROWS_THAT_SET_A_STYLE, OUT_OF_STYLE);
    bool stands_out =
        !seen.header_words && seen.same_style && !seen.coded && names_mostly_recur(sample, r + 1);
    return points + points_if(stands_out, ALONE_IN_NOT_RECURRING);
}

static int header_points(const kt_sample *sample, size_t r) {
    const kt_row *row = &sample->rows[r].row;
    bool is_prose = sample->dialect.separator == ' ' && row->count > sample->width;
    if (row->count <= 1 || is_prose)
        return -CERTAIN;
    if (!row->fields[0].text.length && row->count > sample->name_columns)
        return EMPTY_CORNER;
    kt_row_evidence seen = kt_weigh_row(sample, r);
    if (seen.numbers)
        return NUMBER_AS_NAME + points_for_counting(sample, r);
    int points =
        USUALLY_AN_EDGE + KNOWN_WORD * (int)seen.header_words + NAME_RECURS * (int)seen.recurring;
    points += points_if(seen.text_above_numbers, TEXT_ABOVE_NUMBERS);
    points += points_if(seen.further_recurring, FIELD_RECURS);
    if (seen.header_words || seen.further_words > 1)
        points += KNOWN_WORD * (int)kt_min(seen.further_words, 2);
    if (seen.text_above_numbers || !seen.recurring)
        points += points_if(names_a_weight(row, sample->name_columns), NAMES_A_WEIGHT);
    if (!seen.recurring)
        points += points_for_looks(sample, r, seen);
    /* Nothing but the looks of a row can leave it open. */
    return points || (!seen.recurring && r + 1 < sample->count) ? points : -1;
}

static bool is_header(const kt_sample *sample, size_t r) {
    return header_points(sample, r) > 0;
}

/* A title has neither the shape of the data nor any of its names. */
static bool is_title(const kt_sample *sample, size_t r) {
    const kt_row *row = &sample->rows[r].row;
    bool fits = sample->dialect.separator == ' ' ? row->count == sample->width : row->count >= 2;
    if (fits || r + 1 == sample->count)
        return false;
    return !kt_has_recurring_name(sample, r) && !kt_is_number(row->fields[0].text) &&
           !is_header(sample, r);
}

/* A title that happens to have the table's width is given away by a better header below it.
 * Returns that row, or else `first`. */
static size_t skip_padded_titles(const kt_sample *sample, size_t first) {
    for (size_t r = first; r < first + MOST_PADDED_TITLES && r + 1 < sample->count; r++) {
        /* A heading over some of the columns, as NodeXL has, leaves those of the ends empty. */
        bool is_heading =
            !kt_sample_text(sample, r, 0).length && !kt_sample_text(sample, r, 1).length;
        if (kt_is_number(kt_sample_text(sample, r, 0)) ||
            (!is_heading && kt_has_recurring_name(sample, r)))
            break;
        int below = header_points(sample, r + 1);
        if (below < KT_CLEAR_LEAD)
            continue;
        size_t words = kt_weigh_row(sample, r).header_words,
               words_below = kt_weigh_row(sample, r + 1).header_words;
        bool is_fuller = sample->rows[r + 1].row.count > sample->rows[r].row.count;
        if ((is_heading && words_below >= KT_NAMES_AN_EDGE) || words_below > words ||
            (words_below && is_fuller && below > header_points(sample, r)))
            return r + 1;
    }
    return first;
}

static size_t count_titles(const kt_sample *sample, kt_choice has_header) {
    if (sample->reader->options->skip)
        return 0;
    size_t count = 0;
    while (count < kt_min(sample->count, MOST_TITLES) && is_title(sample, count))
        count++;
    return has_header == KT_AUTO ? skip_padded_titles(sample, count) : count;
}

static bool keep_header(kt_reading *reading, kt_span line) {
    kt_context *ctx = reading->sample->reader->ctx;
    kt_text *copy = &reading->header_text;
    *copy = (kt_text){.ctx = ctx};
    kt_text_add(copy, line.text, line.length);
    kt_text_add(copy, "\n", 1);
    KT_TRY(kt_proceed(ctx));
    kt_span rest = {copy->bytes, copy->length};
    return kt_row_split(ctx, &rest, reading->sample->dialect, &reading->header);
}

/* Between blanks a remark often has as many words as there are columns, so it takes more there. */
static bool has_words_of_a_header(const kt_sample *sample, const kt_row *row) {
    size_t known = 0, read = kt_min(row->count, MOST_FIELDS_READ);
    for (size_t column = 0; column < read; column++) {
        KT_TRY(!kt_is_number(row->fields[column].text));
        kt_column_name name = kt_understand_name(row->fields[column].text);
        known += name.is_known || name.role || name.topic;
    }
    if (names_a_weight(row, sample->name_columns) || names_both_ends(row))
        return true;
    kt_column_name first = kt_understand_name(row->fields[0].text);
    if (sample->dialect.separator == ' ')
        return known == read && (first.role || first.topic != KT_TOPIC_CATEGORY);
    return first.is_known || 2 * known > read;
}

/* STRING and others put a comment mark in front of their header. */
static bool take_commented_header(kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    kt_span comment = kt_span_of(sample->preamble.last_comment);
    if (!comment.length || sample->preamble.konect)
        return true;
    KT_TRY(keep_header(reading, comment));
    kt_row *header = &reading->header;
    /* Rows are narrower than their header if their last fields are empty. */
    bool fits = header->count == sample->width ||
                (header->count > sample->width && sample->dialect.separator != ' ');
    if (fits && header->count >= 2 && has_words_of_a_header(sample, header))
        reading->header_points = -CERTAIN; /* the first row is an edge, then */
    else
        header->count = 0;
    return true;
}

/* Units or types under the names. One word above numbers could be a mistyped edge. */
static bool continues_header(const kt_sample *sample, size_t r) {
    return r + 1 < sample->count && !kt_is_number(kt_sample_text(sample, r, 0)) &&
           kt_weigh_row(sample, r).text_above_numbers >= 2 && is_header(sample, r);
}

static bool take_header_row(kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    size_t r = reading->header_row;
    reading->first_row = continues_header(sample, r + 1) ? r + 2 : r + 1;
    /* Not trimmed at the front, where a tab stands for an empty first field. */
    const kt_sample_row *header = &sample->rows[r];
    const char *end = header->row.text.text + header->row.text.length;
    return keep_header(reading, kt_between(header->start, end));
}

bool kt_weigh_header(kt_reading *reading, kt_choice has_header) {
    const kt_sample *sample = reading->sample;
    reading->titles = count_titles(sample, has_header);
    if (has_header != KT_YES && sample->name_columns == KT_NAMES_AN_EDGE)
        reading->counts = kt_find_counts(sample, reading->titles, has_header);
    reading->header_row = reading->first_row = reading->titles + reading->counts.rows;
    reading->header_points = has_header == KT_YES ? CERTAIN : -CERTAIN;
    if (reading->first_row == sample->count)
        return true;
    if (has_header == KT_AUTO)
        reading->header_points = header_points(sample, reading->header_row);
    return reading->header_points > 0 ? take_header_row(reading) : take_commented_header(reading);
}
