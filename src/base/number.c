#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXACT_POWERS = 28,
    DIGITS_IN_A_WORD = 19,
    PRINTED_DIGITS = 15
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

char *kt_format_integer(char *out, int64_t value) {
    uint64_t magnitude = value < 0 ? -(uint64_t)value : (uint64_t)value;
    if (value < 0)
        *out++ = '-';
    char *end = out + 1;
    for (uint64_t rest = magnitude; rest >= 10; rest /= 10)
        end++;
    for (char *at = end; at > out; magnitude /= 10)
        *--at = (char)('0' + magnitude % 10);
    return end;
}

static uint64_t rounded_digits(double value, int exponent) {
    long double scaled = value;
    for (int left = PRINTED_DIGITS - 1 - exponent; left;) {
        int step = abs(left) < EXACT_POWERS ? abs(left) : EXACT_POWERS - 1;
        scaled = left > 0 ? scaled * POWERS_OF_TEN[step] : scaled / POWERS_OF_TEN[step];
        left += left > 0 ? -step : step;
    }
    return (uint64_t)llrintl(scaled);
}

/* Four short chains of divisions run side by side, where one long one would wait on itself. */
static void write_sixteen_digits(uint64_t number, char *digits) {
    uint32_t halves[2] = {(uint32_t)(number / 100000000), (uint32_t)(number % 100000000)};
    uint32_t quarters[4] = {halves[0] / 10000, halves[0] % 10000, halves[1] / 10000,
                            halves[1] % 10000};
    for (size_t place = 4; place--;)
        for (size_t quarter = 0; quarter < 4; quarter++) {
            digits[4 * quarter + place] = (char)('0' + quarters[quarter] % 10);
            quarters[quarter] /= 10;
        }
}

static char *append(char *out, const char *text, int length) {
    return mempcpy(out, text, (size_t)length);
}

char *kt_format_real(char *out, double value) {
    if (isnan(value))
        return append(out, "NA", 2);
    if (value == 0)
        return append(out, "0", 1);
    if (value < 0)
        *out++ = '-';
    if (isinf(value))
        return append(out, "Inf", 3);

    int exponent = (int)floor(ilogb(value) * (M_LN2 / M_LN10)); /* right, or one too low */
    uint64_t number = rounded_digits(fabs(value), exponent);
    while (number >= UINT64_C(1000000000000000))
        number = rounded_digits(fabs(value), ++exponent);
    char sixteen[PRINTED_DIGITS + 1], *digits = sixteen + 1;
    write_sixteen_digits(number, sixteen);
    int count = PRINTED_DIGITS;
    while (count > 1 && digits[count - 1] == '0')
        count--;

    bool scientific = exponent < -4 || exponent >= PRINTED_DIGITS;
    if (!scientific && exponent < 0)
        return append(append(out, "0.000", 1 - exponent), digits, count);
    int whole = scientific ? 1 : exponent + 1;
    out = append(out, digits, whole);
    if (count > whole)
        out = append(append(out, ".", 1), digits + whole, count - whole);
    if (!scientific)
        return out;
    out = append(out, exponent < 0 ? "e-0" : "e+0", abs(exponent) < 10 ? 3 : 2);
    return kt_format_integer(out, abs(exponent));
}
