/* A role in plain words. Each clause rests on a figure over all its nodes, which it gives. */
#ifndef KT_REPORT_SECTIONS_ROLE_WORDS_H
#define KT_REPORT_SECTIONS_ROLE_WORDS_H

#include "report/page/page.h"
#include "report/view/view.h"

/* A few words on its median member, such as "Sinks, leaves, next to hubs". */
void kt_print_kind(kt_text *html, const kt_view *view, const kt_role *role);
/* The items of a list, a sentence each. */
void kt_print_role_sentences(kt_text *html, const kt_view *view, const kt_role *role);
/* What the terms in those mean. */
void kt_print_role_terms(kt_text *html, const kt_view *view);

#endif
