#include "read/text/fields.h"

#include "base/memory.h"
#include "read/bytes/prefix.h"
#include "read/text/words.h"

enum {
    LONGEST_IN_BRACKETS = 1 << 16, /* keeps a line of stray brackets from taking quadratic time */
    MOST_FIELDS = 1 << 20 /* bounds a row's memory; a square table as wide would take terabytes */
};

/* Where tabs separate, each one ends a field and so is no padding. */
static bool is_padding(char c, char separator) {
    return kt_is_blank(c) && (c != separator || separator == ' ');
}

static const char *skip_padding(const char *at, char separator) {
    while (is_padding(*at, separator))
        at++;
    return at;
}

static bool ends_field(const char *at, char separator) {
    if (separator == ' ')
        return *at == '\n' || kt_is_blank(*at);
    at = skip_padding(at, separator);
    return *at == '\n' || *at == separator;
}

/* The first quote from `at` on that is not escaped, or NULL. R's write.table puts a backslash
 * before an inner quote, where everyone else doubles it. */
static const char *closing_quote(const char *at, const char *limit, kt_dialect dialect,
                                 bool *escaped) {
    for (;;) {
        const char *quote = memchr(at, dialect.quote, (size_t)(limit - at));
        if (!quote)
            return NULL;
        if (quote[-1] == '\\' && !ends_field(quote + 1, dialect.separator))
            at = quote + 1;
        else if (quote[1] == dialect.quote)
            at = quote + 2;
        else
            return quote;
        *escaped = true;
    }
}

/* The match of a bracket at `at`, if the line has one; or else `at`. */
static const char *closing_bracket(const char *at) {
    size_t depth = 0;
    for (const char *c = at; *c != '\n' && c - at < LONGEST_IN_BRACKETS; c++) {
        if (*c == '(' || *c == '[' || *c == '{')
            depth++;
        else if (!depth)
            break;
        else if ((*c == ')' || *c == ']' || *c == '}') && !--depth)
            return c;
    }
    return at;
}

/* This and the next return the end of the field. */
static const char *take_unquoted(const char *at, kt_dialect dialect, kt_field *field) {
    char separator = dialect.separator;
    const char *end = dialect.brackets ? closing_bracket(at) : at;
    if (separator == ' ')
        while (*end != '\n' && !kt_is_blank(*end))
            end++;
    else
        while (*end != '\n' && *end != separator)
            end++;
    *field = (kt_field){.text = kt_trimmed(kt_between(at, end))};
    return end;
}

static const char *take_field(const char *at, const char *limit, kt_dialect dialect, kt_row *row,
                              kt_field *field) {
    if (!dialect.quote || *at != dialect.quote)
        return take_unquoted(at, dialect, field);
    bool escaped = false;
    const char *close = closing_quote(at + 1, limit, dialect, &escaped);
    if (!close || !ends_field(close + 1, dialect.separator)) {
        /* Quotes that close inside the field are part of its text, as in "big" apple. */
        const char *end = take_unquoted(at, dialect, field);
        if (!close || close >= end)
            row->fault = "a quoted field is never closed; close it or remove the quote";
        return end;
    }
    kt_span inside = kt_between(at + 1, close);
    row->inner_newlines += kt_occurrences(inside, '\n');
    *field = (kt_field){.text = kt_trimmed(inside), .quote = dialect.quote, .escaped = escaped};
    return close + 1;
}

bool kt_row_split(kt_context *ctx, kt_span *rest, kt_dialect dialect, kt_row *row) {
    assert(rest->length && rest->text[rest->length - 1] == '\n');
    const char *at = rest->text, *limit = at + rest->length;
    row->count = row->inner_newlines = 0;
    row->fault = NULL;
    if (KT_STARTS_WITH(*rest, KT_UTF8_BYTE_ORDER_MARK)) /* where files were joined */
        at += KT_LENGTH_OF(KT_UTF8_BYTE_ORDER_MARK);
    at = skip_padding(at, dialect.separator);
    for (size_t column = 0; *at != '\n'; column++) {
        if (column == MOST_FIELDS) {
            row->fault = "the line has more than the limit of 1,048,576 fields";
            at = rawmemchr(at, '\n');
            break;
        }
        KT_TRY(KT_RESERVE(ctx, row->fields, row->capacity, column + 1));
        at = take_field(at, limit, dialect, row, &row->fields[column]);
        if (row->fields[column].text.length)
            row->count = column + 1;
        at = skip_padding(at, dialect.separator);
        if (*at == dialect.separator)
            at = skip_padding(at + 1, dialect.separator);
    }
    row->text = kt_trimmed(kt_between(rest->text, at));
    *rest = kt_between(at + 1, limit);
    return true;
}

const char *kt_separator_name(char separator) {
    switch (separator) {
    case ' ':
        return "spaces";
    case '\t':
        return "tabs";
    case ',':
        return "commas";
    case ';':
        return "semicolons";
    case '|':
        return "bars";
    default:
        return "the given character";
    }
}
