#include "report/draw/markup.h"

#include "base/memory.h"
#include "base/utf8.h"

#include <stdio.h>
#include <string.h>

void kt_vprint(kt_text *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t room = text->capacity - text->length;
    size_t length =
        (size_t)vsnprintf(room ? text->bytes + text->length : NULL, room, format, arguments);
    if (length < room)
        text->length += length;
    else if (KT_RESERVE(text->ctx, text->bytes, text->capacity, text->length + length + 1))
        text->length += (size_t)vsnprintf(text->bytes + text->length, length + 1, format, again);
    va_end(again);
}

void kt_print(kt_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    kt_vprint(text, format, arguments);
    va_end(arguments);
}

/* In UTF-8, a character's later bytes have the form 10xxxxxx. */
static bool begins_character(unsigned char byte) {
    return (byte & 0xc0) != 0x80;
}

void kt_escape(kt_text *text, kt_span span, size_t most) {
    for (size_t characters = 0; span.length; characters++) {
        if (characters == most) {
            kt_text_string(text, "…");
            return;
        }
        size_t length = kt_utf8_printable_length(span.text, span.length);
        if (!length) {
            kt_text_string(text, (unsigned char)span.text[0] < ' ' ? " " : "\ufffd");
            for (length = 1;
                 length < span.length && !begins_character((unsigned char)span.text[length]);)
                length++;
        } else if (strchr("<>&\"'", span.text[0])) {
            kt_print(text, "&#%d;", span.text[0]);
        } else {
            kt_text_add(text, span.text, length);
        }
        span = kt_after(span, length);
    }
}

void kt_escape_string(kt_text *text, const char *string, size_t most) {
    kt_escape(text, kt_span_of(string), most);
}

void kt_escape_name(kt_text *text, const kt_names *names, size_t node, size_t most) {
    char digits[KT_NUMBER_SIZE];
    kt_escape(text, kt_name_of(names, node, digits), most);
}

bool kt_enter_plain_locale(kt_context *ctx, locale_t *before) {
    *before = (locale_t)0;
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return kt_fail(ctx, KT_ERROR_MEMORY, "out of memory for a locale");
    *before = uselocale(plain);
    return true;
}

void kt_leave_plain_locale(locale_t before) {
    if (!before)
        return;
    locale_t plain = uselocale(before);
    freelocale(plain);
}

bool kt_save_text(const kt_text *text, const char *path) {
    kt_output output;
    if (kt_output_open(text->ctx, path, &output))
        kt_output_write(&output, text->bytes, text->length);
    return kt_output_close(&output);
}
