#include "base/utf8.h"

#include <stdint.h>
#include <string.h>

/* The length of the character at `text`, or 0 if it is malformed. */
static size_t character_length(const char *text, size_t available) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (bytes[0] < 0x80)
        return 1;
    size_t length = bytes[0] >= 0xf0 ? 4 : bytes[0] >= 0xe0 ? 3 : 2;
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4 || length > available)
        return 0;
    uint32_t code = bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    bool surrogate = code >= 0xd800 && code < 0xe000;
    return code < smallest[length] || code > 0x10ffff || surrogate ? 0 : length;
}

bool kt_utf8_valid(const char *text, size_t length) {
    for (size_t at = 0, step; at < length; at += step) {
        step = character_length(text + at, length - at);
        if (!step)
            return false;
    }
    return true;
}

void kt_utf8_make_printable(char *text) {
    size_t length = strlen(text);
    for (size_t at = 0, step; at < length; at += step) {
        step = character_length(text + at, length - at);
        if (!step || (unsigned char)text[at] < ' ' || text[at] == 0x7f) {
            text[at] = text[at] == '\t' ? ' ' : '?';
            step = 1;
        }
    }
}

size_t kt_utf8_from_windows(const char *text, size_t length, char *out) {
    /* Bytes 0x80 to 0x9f; all others are their own code. */
    static const uint16_t codes[32] = {
        0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
    size_t at = 0;
    for (size_t i = 0; i < length; i++) {
        unsigned byte = (unsigned char)text[i], code = byte >> 5 == 4 ? codes[byte - 0x80] : byte;
        if (code >= 0x800) {
            out[at++] = (char)(0xe0 | code >> 12);
            out[at++] = (char)(0x80 | (code >> 6 & 0x3f));
        } else if (code >= 0x80) {
            out[at++] = (char)(0xc0 | code >> 6);
        }
        out[at++] = (char)(code < 0x80 ? code : 0x80 | (code & 0x3f));
    }
    return at;
}
