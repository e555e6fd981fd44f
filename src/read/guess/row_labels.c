#include "read/guess/row_labels.h"

#include "base/number_parse.h"

#include <math.h>

enum {
    ROWS_THAT_RISE_BY_DESIGN = 8 /* fewer rise with gaps by chance */
};

/* Whether the first column counts the rows, from 0 or 1. A subset of a table has gaps in that. */
static bool has_counter(const kt_reading *reading, bool allow_gaps) {
    int64_t previous = 0;
    for (size_t r = reading->first_row; r < reading->sample->count; r++) {
        kt_span text = kt_sample_text(reading->sample, r, 0);
        int64_t number;
        KT_TRY(kt_parse_integer(text.text, text.length, &number));
        bool starts_at_zero = r == reading->first_row && number == 0;
        KT_TRY(starts_at_zero || (number > previous && (allow_gaps || number - 1 == previous)));
        previous = number;
    }
    return true;
}

/* Whether the column that would be the weight, if there were no row labels, holds names. */
static bool names_run_one_further(const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    size_t first = reading->first_row, further = sample->name_columns;
    if (kt_sample_count_numbers(sample, first, further))
        return false;
    if (sample->name_columns == KT_NAMES_A_NODE)
        return true;
    for (size_t r = first; r < sample->count; r++)
        if (kt_sample_holds(sample, first, further - 1, kt_sample_text(sample, r, further)))
            return true;
    return false;
}

/* Whether that column holds fractions, and so cannot be the second end of an edge. */
static bool weights_follow_ends(const kt_reading *reading) {
    for (size_t r = reading->first_row; r < reading->sample->count; r++) {
        kt_span text = kt_sample_text(reading->sample, r, KT_NAMES_AN_EDGE);
        double value;
        if (kt_parse_decimal(text, KT_DECIMAL_PLAIN, &value) && value != floor(value))
            return true;
    }
    return false;
}

/* Row labels never repeat, and those that are not numbers are never nodes. */
static bool could_be_labels(const kt_reading *reading) {
    const kt_sample *sample = reading->sample;
    for (size_t r = reading->first_row; r < sample->count; r++) {
        kt_span label = kt_sample_text(sample, r, 0);
        if (kt_sample_holds(sample, r + 1, 0, label))
            return false;
        if (!kt_is_number(label) && kt_sample_holds(sample, reading->first_row, 1, label))
            return false;
    }
    return sample->name_columns == KT_NAMES_A_NODE || !weights_follow_ends(reading);
}

/* R's write.table puts no field above the row labels. */
static bool header_lacks_their_field(const kt_reading *reading) {
    bool quoted = reading->sample->rows[reading->first_row].row.fields[0].quote;
    bool allow_gaps = kt_data_row_count(reading) >= ROWS_THAT_RISE_BY_DESIGN;
    return (quoted || has_counter(reading, allow_gaps) || names_run_one_further(reading)) &&
           could_be_labels(reading);
}

static bool header_marks_them(const kt_reading *reading) {
    kt_span title = reading->header.fields[0].text;
    /* The last two are what readr and pandas call a column without a name. */
    if (!title.length || kt_is_one_of(title, "...1") || kt_column_is(title, "unnamed0"))
        return true;
    return reading->sample->name_columns == KT_NAMES_A_NODE && has_counter(reading, false) &&
           names_run_one_further(reading);
}

static bool rows_mark_them(const kt_reading *reading) {
    const kt_row *row = &reading->sample->rows[reading->first_row].row;
    /* R quotes its row labels even beside numbers that it leaves bare. */
    bool alone_in_quotes = row->fields[0].quote && !kt_row_field(row, 1).quote;
    return has_counter(reading, false) &&
           ((alone_in_quotes && could_be_labels(reading)) || names_run_one_further(reading));
}

void kt_find_row_labels(kt_reading *reading) {
    assert(kt_data_row_count(reading));
    bool header_is_one_short = reading->header.count + 1 == reading->sample->width;
    /* Two columns are both needed, for two ends or for a node and its weight. */
    if (reading->sample->width <= 2) {
        reading->header_shift = header_is_one_short ? 1 : 0;
    } else if (header_is_one_short && header_lacks_their_field(reading)) {
        reading->header_shift = 1;
        reading->row_labels = true;
    } else {
        reading->row_labels =
            reading->header.count ? header_marks_them(reading) : rows_mark_them(reading);
    }
}
