#include "report/draw/numerals.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LOWEST_PLAIN_POWER = -2, /* 0.01 to 1000 are no wider than the likes of 10⁻¹⁰ */
    HIGHEST_PLAIN_POWER = 3
};

kt_numeral kt_numeral_of(const char *format, ...) {
    kt_numeral numeral;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(numeral.text, sizeof numeral.text, format, arguments);
    va_end(arguments);
    return numeral;
}

kt_numeral kt_count(size_t count) {
    if (count < 1000)
        return kt_numeral_of("%zu", count);
    return kt_numeral_of("%s,%03zu", kt_count(count / 1000).text, count % 1000);
}

kt_numeral kt_rounded(double value) {
    if (value >= 100 && value < 1e15)
        return kt_count((size_t)llround(value));
    return kt_numeral_of("%.3g", value);
}

kt_numeral kt_percent(size_t part, size_t whole) {
    if (part == 0 || part == whole)
        return kt_numeral_of("%d%%", part ? 100 : 0);
    double percent = 100 * (double)part / (double)whole;
    int decimals = 0;
    if (percent < 10)
        decimals = 1 - (int)floor(log10(percent));
    else if (percent >= 99.5)
        decimals = (int)-floor(log10(100 - percent));
    return kt_numeral_of("%.*f%%", decimals, percent);
}

static kt_numeral superscript(int number) {
    static const char *const digits[] = {"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
    if (number < 10)
        return kt_numeral_of("%s", digits[number]);
    return kt_numeral_of("%s%s", superscript(number / 10).text, digits[number % 10]);
}

kt_numeral kt_power_of_ten(int exponent) {
    if (exponent >= LOWEST_PLAIN_POWER && exponent <= HIGHEST_PLAIN_POWER)
        return kt_numeral_of("%g", pow(10, exponent));
    return kt_numeral_of("10%s%s", exponent < 0 ? "⁻" : "", superscript(abs(exponent)).text);
}
