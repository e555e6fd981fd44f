/* Numbers as a reader wants them. Each gives a short string, to be passed to kt_print. */
#ifndef KT_REPORT_DRAW_NUMERALS_H
#define KT_REPORT_DRAW_NUMERALS_H

#include "base/context.h"

typedef struct {
    char text[40];
} kt_numeral;

/* With commas between the thousands. */
kt_numeral kt_count(size_t count);
/* Three digits, or from 100 on a whole number with commas. */
kt_numeral kt_rounded(double value);
/* Such as "86%" or "0.031%". Only none is 0%, and only all is 100%. */
kt_numeral kt_percent(size_t part, size_t whole);
/* Such as "0.01", "1000" or "10⁻⁸". */
kt_numeral kt_power_of_ten(int exponent);
KT_PRINTF(1) kt_numeral kt_numeral_of(const char *format, ...);

#endif
