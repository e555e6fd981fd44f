/* Options in messages, spelled as the caller would type them.
 *
 * A message's format has each option or command between backticks, as the command line spells it:
 * "raise `--max-iter`", "pass `--weight none`", "`-o`", "`kt-run --resume`". The context's `spell`
 * callback may put its own words in their place; otherwise the backticks are just dropped.
 *
 * Only the format is searched, and never an argument, so a user's text is left as it is. A value
 * may be a conversion, as in "`--weight %s`". The command line's spelling then quotes it for a
 * shell. */
#ifndef KT_BASE_SPELLING_H
#define KT_BASE_SPELLING_H

#include "base/context.h"

#include <stdarg.h>

/* As vsnprintf. With no `caller`, the spelling is the command line's. */
__attribute__((format(printf, 4, 0))) void kt_vspell(const kt_context_options *caller, char *text,
                                                     size_t size, const char *format,
                                                     va_list arguments);

typedef struct {
    char text[KT_MESSAGE_SIZE];
} kt_phrase;

/* A part of an error that names an option, to be passed as an argument. Notes and warnings must not
 * use it: they are also spelled for run.json, which is the same whoever the caller is. */
KT_PRINTF(2) kt_phrase kt_spell(const kt_context *ctx, const char *format, ...);

#endif
