/* Text for the user: names from the data made safe for a terminal, and lists made into phrases. */
#ifndef KT_CLI_TEXT_H
#define KT_CLI_TEXT_H

#include <stddef.h>
#include <stdio.h>

/* Prints with '?' for each control character, so that a node's name cannot drive
 * the terminal. NULL prints nothing. */
void cli_print_text(FILE *out, const char *text);
/* The same for a path, so that it can be pasted into a shell as one operand. */
void cli_print_path(FILE *out, const char *path);

typedef struct {
    char text[512]; /* several lines of --help; more is cut */
} cli_phrase;

/* Joins item(0), item(1) and so on, up to the first NULL. With ", " and " or " that gives such as
 * "a, b or c". */
cli_phrase cli_join(const char *(*item)(size_t index), const char *between,
                    const char *before_last);
/* A phrase from a format, as printf takes it. */
__attribute__((format(printf, 1, 2))) cli_phrase cli_format(const char *format, ...);

#endif
