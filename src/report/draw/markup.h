/* Writing the text of HTML and SVG. Whatever comes from a user enters only through kt_escape.
 *
 * Adding to a kt_text returns nothing: a failed allocation is left in the context, where
 * kt_save_text finds it. */
#ifndef KT_REPORT_DRAW_MARKUP_H
#define KT_REPORT_DRAW_MARKUP_H

#include "base/output.h"
#include "base/span.h"
#include "names/names.h"

#include <locale.h>
#include <stdarg.h>

/* Lengths for kt_escape, in characters. */
enum {
    KT_LONGEST_NAME = 40,  /* of a node in a table, or on a card */
    KT_LONGEST_TEXT = 2000 /* of the record; about as long as a message can be */
};

/* These add text as it is, without escaping it. */
KT_PRINTF(2) void kt_print(kt_text *text, const char *format, ...);
void kt_vprint(kt_text *text, const char *format, va_list arguments);

/* Adds UTF-8 so that none of it reads as markup. After `most` characters it ends in "…". */
void kt_escape(kt_text *text, kt_span span, size_t most);
void kt_escape_string(kt_text *text, const char *string, size_t most);
void kt_escape_name(kt_text *text, const kt_names *names, size_t node, size_t most);

/* SVG needs decimal points, whatever the program's locale. Between these two calls the thread has
 * the C locale. Leave it even if entering fails. */
bool kt_enter_plain_locale(kt_context *ctx, locale_t *before);
void kt_leave_plain_locale(locale_t before);

/* Writes the file only if the context has no error. */
bool kt_save_text(const kt_text *text, const char *path);

#endif
