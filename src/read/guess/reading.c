#include "read/guess/reading.h"

#include "base/number_parse.h"

#include <stdlib.h>

void kt_reading_free(kt_reading *reading) {
    free(reading->header.fields);
    free(reading->header_text.bytes);
    kt_profile_free(&reading->profile);
    *reading = (kt_reading){0};
}

size_t kt_column_count(const kt_reading *reading) {
    size_t named = reading->header.count ? reading->header.count + reading->header_shift : 0;
    return kt_max(reading->sample->width, named);
}

kt_span kt_column_title(const kt_reading *reading, size_t column) {
    if (column < reading->header_shift)
        return kt_span_of("");
    return kt_row_field(&reading->header, column - reading->header_shift).text;
}

static size_t widest_row(const kt_reading *reading) {
    size_t widest = kt_column_count(reading);
    for (size_t r = reading->first_row; r < reading->sample->count; r++)
        widest = kt_max(widest, reading->sample->rows[r].row.count);
    return widest;
}

size_t kt_column_given_as(const kt_reading *reading, const char *wanted) {
    if (!wanted)
        return KT_NO_COLUMN;
    int64_t number;
    if (kt_parse_integer(wanted, strlen(wanted), &number) && number >= 1 &&
        (size_t)number <= widest_row(reading))
        return (size_t)number - 1;
    size_t but_for_case = KT_NO_COLUMN;
    for (size_t i = 0; i < reading->header.count; i++) {
        kt_span name = reading->header.fields[i].text;
        if (kt_span_equal(name, kt_span_of(wanted)))
            return i + reading->header_shift;
        if (name.length == strlen(wanted) && kt_begins_with(name, wanted))
            but_for_case = i + reading->header_shift;
    }
    return but_for_case;
}
