/* Names as kt's tables spell them, and back. A spelled name is one field of one line, is no formula
 * to a spreadsheet, and has no control character. No two names are spelled alike, and none is
 * spelled as another is named. docs/results.md has the rules. */
#ifndef KT_NAMES_ESCAPING_H
#define KT_NAMES_ESCAPING_H

#include "names/names.h"

/* Must precede kt_text_name. It indexes the names if one of them looks like a spelling. */
bool kt_names_prepare_spelling(kt_context *ctx, kt_names *names);

/* Adds a name, and then `after`, to a row of a table. */
void kt_text_name(kt_text *text, const kt_names *names, size_t node, char after);

/* As kt_names_find, for a name that is exact or spelled, with or without its quotes. */
uint32_t kt_names_find_spelled(const kt_names *names, kt_span name);

#endif
