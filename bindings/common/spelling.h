/* Options in messages, as a language's users would type them. */
#ifndef KTB_SPELLING_H
#define KTB_SPELLING_H

#include "value.h"

/* As `spell` of kt_context_options. */
bool ktb_spell(const ktb_language *language, const kt_term *term, char *text, size_t size);
/* A result keeps its advice in the commands' spelling. This spells it anew. */
void ktb_respell_advice(const ktb_language *language, const char *advice, char *text, size_t size);

#endif
