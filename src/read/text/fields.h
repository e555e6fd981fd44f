/* Splits rows of delimited text into fields: CSV as in RFC 4180, with any separator, and lenient
 * where programs and people stray from it. A row is one line, unless a quoted field holds more. */
#ifndef KT_READ_TEXT_FIELDS_H
#define KT_READ_TEXT_FIELDS_H

#include "base/span.h"

typedef struct {
    char separator; /* ' ' stands for any run of spaces and tabs */
    char quote;
    bool brackets; /* a field that starts with one runs to its match, as (0, 1) and {'weight': 2} */
} kt_dialect;

typedef struct {
    kt_span text; /* trimmed, and without its quotes */
    char quote;   /* 0 if it had none */
    bool escaped; /* the text still holds doubled or backslashed quotes */
} kt_field;

/* Start it zeroed, split any number of rows into it, and free `fields`. */
typedef struct {
    kt_field *fields;
    size_t count; /* without the empty fields at the end */
    size_t capacity;
    size_t inner_newlines; /* within quoted fields */
    kt_span text;          /* the whole row, trimmed */
    const char *fault;     /* why it could not be split, or NULL */
} kt_row;

/* Takes a row off the front of `rest`, which must end in a newline. Fails only for memory. */
bool kt_row_split(kt_context *ctx, kt_span *rest, kt_dialect dialect, kt_row *row);

/* An empty field if the row has no such column. */
static inline kt_field kt_row_field(const kt_row *row, size_t column) {
    return column < row->count ? row->fields[column] : (kt_field){.text = {"", 0}};
}

/* A plural for messages, such as "tabs". */
const char *kt_separator_name(char separator);

#endif
