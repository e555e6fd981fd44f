#include "read/text/decimal.h"

#include "base/ascii.h"
#include "base/number_parse.h"
#include "read/bytes/prefix.h"

#define NARROW_NO_BREAK_SPACE "\xe2\x80\xaf"
#define MINUS_SIGN "\xe2\x88\x92"

enum {
    LONGEST_NUMBER = 128, /* far more digits than a double keeps */
    GROUP_DIGITS = 3
};

/* A number respelled for kt_parse_real. It is never longer than the original. */
typedef struct {
    char text[LONGEST_NUMBER];
    size_t length;
} plain_number;

static void append(plain_number *plain, char c) {
    assert(plain->length < sizeof plain->text);
    plain->text[plain->length++] = c;
}

static char group_mark_of(kt_decimal decimal) {
    if (decimal == KT_DECIMAL_PLAIN)
        return ' ';
    return decimal == KT_DECIMAL_POINT ? ',' : '.';
}

/* The length of a mark between groups of thousands at the front of `text`, or 0. */
static size_t group_mark_length(kt_span text, char group_mark) {
    if (text.text[0] == group_mark || text.text[0] == ' ' || text.text[0] == '\'')
        return 1;
    if (KT_STARTS_WITH(text, KT_UTF8_NO_BREAK_SPACE))
        return KT_LENGTH_OF(KT_UTF8_NO_BREAK_SPACE);
    if (KT_STARTS_WITH(text, NARROW_NO_BREAK_SPACE))
        return KT_LENGTH_OF(NARROW_NO_BREAK_SPACE);
    return 0;
}

static void take_sign(kt_span *text, plain_number *plain) {
    if (KT_STARTS_WITH(*text, MINUS_SIGN)) {
        append(plain, '-');
        *text = kt_after(*text, KT_LENGTH_OF(MINUS_SIGN));
    } else if (text->text[0] == '-' || text->text[0] == '+') {
        append(plain, text->text[0]);
        *text = kt_after(*text, 1);
    }
}

/* False if a group mark is out of place, as in 12,34 and 0,123. */
static bool take_whole_part(kt_span *text, char group_mark, plain_number *plain) {
    bool leading_zero = KT_STARTS_WITH(*text, "0"), grouped = false;
    size_t digits = 0; /* since the last mark */
    while (text->length) {
        if (kt_is_digit(text->text[0])) {
            append(plain, text->text[0]);
            digits++;
            *text = kt_after(*text, 1);
            continue;
        }
        size_t mark_length = group_mark_length(*text, group_mark);
        if (!mark_length)
            break;
        if (grouped && digits != GROUP_DIGITS)
            return false;
        if (!grouped && (digits == 0 || digits > GROUP_DIGITS || leading_zero))
            return false;
        grouped = true;
        digits = 0;
        *text = kt_after(*text, mark_length);
    }
    return !grouped || digits == GROUP_DIGITS;
}

static bool parse_respelled(kt_span text, kt_decimal decimal, double *value) {
    if (!text.length || text.length > LONGEST_NUMBER)
        return false;
    char decimal_mark = decimal == KT_DECIMAL_COMMA ? ',' : '.';
    char group_mark = group_mark_of(decimal);
    plain_number plain;
    plain.length = 0;
    take_sign(&text, &plain);
    if (!take_whole_part(&text, group_mark, &plain))
        return false;
    for (size_t i = 0; i < text.length; i++) {
        if (text.text[i] == group_mark)
            return false;
        append(&plain, text.text[i] == decimal_mark ? '.' : text.text[i]);
    }
    return kt_parse_real(plain.text, plain.length, value);
}

bool kt_parse_decimal(kt_span text, kt_decimal decimal, double *value) {
    /* Most texts that are guessed about are names. Only "nan" and "inf" start with a letter. */
    char first = text.length ? kt_lower(text.text[0]) : 'a';
    if (first >= 'a' && first <= 'z' && first != 'n' && first != 'i')
        return false;
    if (decimal != KT_DECIMAL_COMMA && kt_parse_real(text.text, text.length, value))
        return true;
    return parse_respelled(text, decimal, value);
}

bool kt_is_number(kt_span text) {
    double value;
    return kt_parse_decimal(text, KT_DECIMAL_POINT, &value) ||
           kt_parse_decimal(text, KT_DECIMAL_COMMA, &value);
}
