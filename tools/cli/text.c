#include "text.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* Returns what follows the character. Bytes that are not UTF-8 can be control characters to a
 * terminal too, as U+0080 to U+009F are. */
static const char *print_character(FILE *out, const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;
    size_t announced = (size_t)1 + (bytes[0] >= 0xc0) + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0),
           length = 1;
    while (length < announced && (bytes[length] & 0xc0) == 0x80)
        length++;
    bool is_malformed = length < announced || (bytes[0] >= 0x80 && bytes[0] < 0xc2);
    if (is_malformed || bytes[0] < ' ' || bytes[0] == 0x7f ||
        (bytes[0] == 0xc2 && bytes[1] <= 0x9f))
        fputc('?', out);
    else
        fwrite(text, 1, length, out);
    return text + length;
}

void cli_print_text(FILE *out, const char *text) {
    while (text && *text)
        text = print_character(out, text);
}

void cli_print_path(FILE *out, const char *path) {
    static const char plain_in_a_shell[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:@=";
    bool is_plain = strspn(path, plain_in_a_shell) == strlen(path);
    const char *quote = is_plain ? "" : "'";
    fputs(quote, out);
    if (path[0] == '-') /* or it would be taken for an option */
        fputs("./", out);
    while (*path) {
        if (*path == '\'')
            fputs("'\\'", out); /* close the quotes and escape one; this one opens them again */
        path = print_character(out, path);
    }
    fputs(quote, out);
}

cli_phrase cli_format(const char *format, ...) {
    cli_phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}

cli_phrase cli_join(const char *(*item)(size_t index), const char *between,
                    const char *before_last) {
    cli_phrase joined = {.text = ""};
    for (size_t i = 0; item(i); i++) {
        const char *separator = "";
        if (i > 0)
            separator = item(i + 1) ? between : before_last;
        joined = cli_format("%s%s%s", joined.text, separator, item(i));
    }
    return joined;
}
