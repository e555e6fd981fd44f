/* How a row of the sample compares with the rows below it: the evidence on whether it is a title, a
 * header or data. */
#ifndef KT_READ_GUESS_ROW_EVIDENCE_H
#define KT_READ_GUESS_ROW_EVIDENCE_H

#include "read/guess/sample.h"

typedef struct {
    /* The fields that would be names if the row were data, and how many of those: */
    size_t names;
    size_t numbers;      /* are numbers */
    size_t header_words; /* have a word that is common in headers */
    size_t coded;        /* have several digits, as accessions do and the names of columns do not */
    size_t recurring;    /* come again as names below */
    size_t same_stem;    /* have the stem of a name below, as gene1 has that of gene7 */
    size_t same_style;   /* mix capitals, small letters and digits as a name below does */

    size_t text_above_numbers; /* fields of the whole row that head numbers, or braces */
    size_t directions;         /* and that say which way an edge runs */

    /* Fields after the names that: */
    size_t further_words;     /* have a word that is common in headers, and do not come again */
    size_t further_recurring; /* are text that comes again in its column */
} kt_row_evidence;

kt_row_evidence kt_weigh_row(const kt_sample *sample, size_t r);
/* Whether `recurring` would be more than 0. */
bool kt_has_recurring_name(const kt_sample *sample, size_t r);

#endif
