#include "text.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static void print_byte(FILE *out, char byte) {
    bool is_control = (unsigned char)byte < ' ' || byte == '\x7f';
    fputc(is_control ? '?' : byte, out);
}

void cli_print_text(FILE *out, const char *text) {
    if (!text)
        return;
    for (; *text; text++)
        print_byte(out, *text);
}

void cli_print_path(FILE *out, const char *path) {
    static const char plain_in_a_shell[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+./,:@=";
    bool is_plain = strspn(path, plain_in_a_shell) == strlen(path);
    const char *quote = is_plain ? "" : "'";
    fputs(quote, out);
    if (path[0] == '-') /* or it would be taken for an option */
        fputs("./", out);
    for (; *path; path++) {
        if (*path == '\'')
            fputs("'\\''", out); /* close the quotes, escape this one, and open them again */
        else
            print_byte(out, *path);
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
