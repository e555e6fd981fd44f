/* A character takes one to four bytes, and its code point is the x bits in order:
 *
 *     0xxxxxxx                               below 0x80
 *     110xxxxx 10xxxxxx                      below 0x800
 *     1110xxxx 10xxxxxx 10xxxxxx             below 0x10000
 *     11110xxx 10xxxxxx 10xxxxxx 10xxxxxx    up to 0x10ffff
 */
#include "base/utf8.h"

#include <stdint.h>
#include <string.h>

enum {
    LAST_CODE_POINT = 0x10ffff,
    FIRST_SURROGATE = 0xd800, /* these belong to UTF-16, and are no characters */
    LAST_SURROGATE = 0xdfff,
    ASCII_DELETE = 0x7f
};

/* The length that a first byte other than ASCII announces, or 0 if it can start no character. */
static size_t announced_length(unsigned char first) {
    if (first < 0xc0 || first > 0xf4)
        return 0;
    if (first < 0xe0)
        return 2;
    return first < 0xf0 ? 3 : 4;
}

/* The length of the character at `text`, or 0 if it is malformed. */
static size_t character_length(const char *text, size_t available) {
    static const uint32_t least_code_of_length[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    size_t length = announced_length(bytes[0]);
    if (!length || length > available)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    bool overlong = code < least_code_of_length[length];
    bool surrogate = code >= FIRST_SURROGATE && code <= LAST_SURROGATE;
    return overlong || surrogate || code > LAST_CODE_POINT ? 0 : length;
}

bool kt_utf8_valid(const char *text, size_t length) {
    for (size_t at = 0; at < length;) {
        size_t step = character_length(text + at, length - at);
        if (!step)
            return false;
        at += step;
    }
    return true;
}

size_t kt_utf8_control_length(const char *text, size_t available) {
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < ' ' || bytes[0] == ASCII_DELETE)
        return 1;
    return available >= 2 && bytes[0] == 0xc2 && bytes[1] >= 0x80 && bytes[1] <= 0x9f ? 2 : 0;
}

size_t kt_utf8_printable_length(const char *text, size_t available) {
    size_t length = character_length(text, available);
    bool is_noncharacter =
        length == 3 && (!memcmp(text, "\xef\xbf\xbe", 3) || !memcmp(text, "\xef\xbf\xbf", 3));
    return is_noncharacter || kt_utf8_control_length(text, available) ? 0 : length;
}

void kt_utf8_make_printable(char *text) {
    size_t length = strlen(text), kept = 0;
    for (size_t at = 0; at < length;) {
        size_t step = kt_utf8_printable_length(text + at, length - at);
        if (step) {
            memmove(text + kept, text + at, step);
            kept += step;
        } else {
            step = character_length(text + at, length - at);
            text[kept++] = text[at] == '\t' ? ' ' : '?';
        }
        at += step ? step : 1;
    }
    text[kept] = '\0';
}

static unsigned code_of_windows_byte(unsigned char byte) {
    /* For 0x80 to 0x9f. Every other byte is its own code point, as in Latin-1. */
    static const uint16_t codes[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    return byte >= 0x80 && byte <= 0x9f ? codes[byte - 0x80] : byte;
}

static char continuation_byte(unsigned bits) {
    return (char)(0x80 | (bits & 0x3f));
}

size_t kt_utf8_encode(unsigned code, char *out) {
    static const unsigned char lead_marks[] = {0, 0xc0, 0xe0, 0xf0};
    size_t more = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out[0] = (char)(lead_marks[more] | code >> 6 * more);
    for (size_t i = 1; i <= more; i++)
        out[i] = continuation_byte(code >> 6 * (more - i));
    return more + 1;
}

size_t kt_utf8_from_windows(const char *text, size_t length, char *out) {
    size_t at = 0;
    for (size_t i = 0; i < length; i++)
        at += kt_utf8_encode(code_of_windows_byte((unsigned char)text[i]), out + at);
    return at;
}
