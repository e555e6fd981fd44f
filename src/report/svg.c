#include "report/svg.h"

#include "base/memory.h"

#include <stdarg.h>
#include <stdio.h>

void kt_print(kt_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (!KT_RESERVE(text->ctx, text->bytes, text->capacity, text->length + length + 1))
        return;
    va_start(arguments, format);
    vsnprintf(text->bytes + text->length, length + 1, format, arguments);
    va_end(arguments);
    text->length += length;
}

void kt_escape(kt_text *text, kt_span span, size_t most) {
    for (size_t i = 0, characters = 0; i < span.length; i++) {
        unsigned char c = (unsigned char)span.text[i];
        if ((c & 0xc0) != 0x80 && characters++ == most) {
            kt_text_string(text, "…");
            return;
        }
        if (c < ' ') /* XML cannot hold most of these */
            kt_text_string(text, " ");
        else if (strchr("<>&\"'", c))
            kt_print(text, "&#%d;", c);
        else
            kt_text_add(text, &c, 1);
    }
}

void kt_escape_name(kt_text *text, const kt_names *names, size_t node, size_t most) {
    kt_escape(text, kt_name_of(names, node, (char[KT_NUMBER_SIZE]){0}), most);
}

void kt_print_count(kt_text *text, size_t count) {
    if (count >= 1000)
        kt_print_count(text, count / 1000);
    kt_print(text, count >= 1000 ? ",%03zu" : "%zu", count % 1000);
}

bool kt_enter_plain_locale(kt_context *ctx, locale_t *before) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    *before = plain ? uselocale(plain) : (locale_t)0;
    return plain || kt_fail(ctx, KT_ERROR_MEMORY, "out of memory for a locale");
}

void kt_leave_plain_locale(locale_t before) {
    if (before)
        freelocale(uselocale(before));
}

/* Paul Tol's muted scheme, which stays distinct under the common kinds of colour blindness, and
 * black. */
const char *kt_color_of(size_t cluster) {
    static const char *const colors[KT_COLORS] = {"#332288", "#cc6677", "#44aa99", "#ddcc77",
                                                  "#88ccee", "#882255", "#117733", "#aa4499",
                                                  "#999933", "#000000"};
    return cluster >= 1 && cluster <= KT_COLORS ? colors[cluster - 1] : "#bbbbbb";
}

void kt_svg_begin(kt_text *svg, int width, int height, const char *title) {
    kt_print(svg,
             "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" width=\"%d\" "
             "height=\"%d\" role=\"img\" "
             "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" "
             "fill=\"#222\"><title>%s</title>"
             "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
             width, height, width, height, title);
}

void kt_svg_end(kt_text *svg) {
    kt_text_string(svg, "</svg>\n");
}

bool kt_save_text(const kt_text *text, const char *path) {
    kt_output output;
    if (kt_output_open(text->ctx, path, &output))
        kt_output_write(&output, text->bytes, text->length);
    return kt_output_close(&output);
}
