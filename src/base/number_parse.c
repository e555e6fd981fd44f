#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXACT_POWERS = 28,
    DIGITS_IN_A_WORD = 19
};

/* Exact in a long double of 64 bits or more; the first 23 are exact in a double too. */
static const long double POWERS_OF_TEN[EXACT_POWERS] = {
    1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,  1e7L,  1e8L,  1e9L,
    1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L,
    1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};

bool kt_parse_integer(const char *text, size_t length, int64_t *value) {
    bool negative = length && text[0] == '-';
    size_t at = length && (negative || text[0] == '+');
    if (at == length)
        return false;
    int64_t number = 0;
    for (; at < length; at++)
        if (!kt_is_digit(text[at]) || __builtin_mul_overflow(number, 10, &number) ||
            __builtin_add_overflow(number, text[at] - '0', &number))
            return false;
    *value = negative ? -number : number;
    return true;
}

static bool parse_word(const char *text, size_t length, double *value) {
    char word[9] = "";
    for (size_t i = 0; length < sizeof word && i < length; i++)
        word[i] = kt_lower(text[i]);
    bool nan = !strcmp(word, "nan");
    *value = nan ? NAN : INFINITY;
    return nan || !strcmp(word, "inf") || !strcmp(word, "infinity");
}

/* digits × 10^exponent by one rounded operation, where that is sure to be right. */
static bool scale_exactly(uint64_t digits, int64_t exponent, double *value) {
    if (LDBL_MANT_DIG < 64 || exponent <= -EXACT_POWERS || exponent >= EXACT_POWERS)
        return false;
    long double power = POWERS_OF_TEN[exponent < 0 ? -exponent : exponent];
    long double wide = exponent < 0 ? (long double)digits / power : (long double)digits * power;
    *value = (double)wide;
    /* Rounding twice goes wrong only from a value halfway between two doubles. */
    long double mirrored = wide + (wide - *value);
    return mirrored == wide || mirrored != (double)mirrored;
}

/* strtod gets digits and an exponent but no decimal mark, which the locale would choose. */
static double scale_slowly(const char *text, const char *end, int64_t exponent) {
    enum {
        DECIDING_DIGITS = 800
    };
    char plain[DECIDING_DIGITS + 2 * KT_NUMBER_SIZE];
    size_t length = 0;
    bool more = false;
    for (; text < end; text++) {
        if (*text == '.' || (*text == '0' && !length))
            continue;
        if (length < DECIDING_DIGITS) {
            plain[length++] = *text;
        } else {
            more |= *text != '0';
            exponent++;
        }
    }
    snprintf(plain + length, sizeof plain - length, "%de%lld", more, (long long)exponent - 1);
    return strtod(plain, NULL);
}

static bool parse_magnitude(const char *text, const char *end, double *value) {
    const char *at = text;
    uint64_t digits = 0;
    for (; at < end && kt_is_digit(*at); at++)
        digits = digits * 10 + (uint64_t)(*at - '0');
    int64_t count = at - text, exponent = 0;
    if (at < end && *at == '.')
        for (at++; at < end && kt_is_digit(*at); at++, count++, exponent--)
            digits = digits * 10 + (uint64_t)(*at - '0');
    if (!count)
        return parse_word(text, (size_t)(end - text), value);
    if (at < end) {
        int64_t stated;
        if ((kt_lower(*at) != 'e' && kt_lower(*at) != 'd') ||
            !kt_parse_integer(at + 1, (size_t)(end - at - 1), &stated) || llabs(stated) > INT32_MAX)
            return false;
        exponent += stated;
    }
    for (const char *zero = text; count > DIGITS_IN_A_WORD && zero < at && *zero <= '0'; zero++)
        count -= *zero == '0';
    if (count > DIGITS_IN_A_WORD || !scale_exactly(digits, exponent, value))
        *value = scale_slowly(text, at, exponent);
    return true;
}

bool kt_parse_real(const char *text, size_t length, double *value) {
    bool negative = length && text[0] == '-';
    size_t sign = length && (negative || text[0] == '+');
    if (!parse_magnitude(text + sign, text + length, value))
        return false;
    if (negative)
        *value = -*value;
    return true;
}
