/* Tables hold millions of numbers. Digits are made eight at a time in one word, and copied in
 * pieces of a fixed size that may pass the number's end, so that few branches depend on a length.
 */
#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PRINTED_DIGITS = 15,
    WORD_DIGITS = 8,
    WORD_LIMIT = 100000000,
    POWERS = 28,
    FRACTION_BITS = 52,
    EXPONENT_BIAS = 1023
};

static const uint64_t POWERS_OF_FIVE[POWERS] = {1,
                                                5,
                                                25,
                                                125,
                                                625,
                                                3125,
                                                15625,
                                                78125,
                                                390625,
                                                1953125,
                                                9765625,
                                                48828125,
                                                244140625,
                                                1220703125,
                                                6103515625,
                                                30517578125,
                                                152587890625,
                                                762939453125,
                                                3814697265625,
                                                19073486328125,
                                                95367431640625,
                                                476837158203125,
                                                2384185791015625,
                                                11920928955078125,
                                                59604644775390625,
                                                298023223876953125,
                                                1490116119384765625,
                                                7450580596923828125};

static const uint64_t ZERO_CHARACTERS = UINT64_C(0x3030303030303030);

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a word's low byte is its first digit");

/* A digit in each byte. The multiplications divide every lane by 100, and then by 10. */
static uint64_t eight_digits(uint32_t number) {
    uint64_t fours = number / 10000 | (uint64_t)(number % 10000) << 32;
    uint64_t hundreds = (fours * 10486 >> 20) & UINT64_C(0x0000007f0000007f);
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = (twos * 103 >> 10) & UINT64_C(0x000f000f000f000f);
    return tens | (twos - 10 * tens) << 8;
}

static void put_digits(char *out, uint64_t digits) {
    digits |= ZERO_CHARACTERS;
    memcpy(out, &digits, sizeof digits);
}

static char *put_unsigned(char *out, uint64_t number) {
    uint64_t digits = eight_digits((uint32_t)(number % WORD_LIMIT));
    int zeros = 0;
    if (number >= WORD_LIMIT)
        out = put_unsigned(out, number / WORD_LIMIT);
    else
        zeros = __builtin_ctzll(digits | UINT64_C(1) << 56) / 8;
    put_digits(out, digits >> 8 * zeros);
    return out + WORD_DIGITS - zeros;
}

char *kt_format_integer(char *out, int64_t value) {
    *out = '-';
    return put_unsigned(out + (value < 0), value < 0 ? -(uint64_t)value : (uint64_t)value);
}

static uint64_t bits_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static int binary_exponent(double positive) {
    int biased = (int)(bits_of(positive) >> FRACTION_BITS);
    return biased ? biased - EXPONENT_BIAS : ilogb(positive);
}

static uint64_t scale_in_steps(long double value, int power) {
    while (power) {
        int step = abs(power) < POWERS ? abs(power) : POWERS - 1;
        long double factor = (long double)POWERS_OF_FIVE[step] * (long double)(1U << step);
        value = power > 0 ? value * factor : value / factor;
        power += power > 0 ? -step : step;
    }
    return (uint64_t)llrintl(value);
}

/* positive × 10^power, which has about PRINTED_DIGITS digits, to the nearest integer. */
static uint64_t scale(double positive, int power) {
    if (power < 0 || power >= POWERS)
        return scale_in_steps(positive, power);
    const uint64_t unit = UINT64_C(1) << FRACTION_BITS;
    __uint128_t exact = (__uint128_t)(bits_of(positive) % unit + unit) * POWERS_OF_FIVE[power];
    int shift = FRACTION_BITS - binary_exponent(positive) - power;
    __uint128_t nearly_half = ((__uint128_t)1 << (shift - 1)) - 1;
    return (uint64_t)((exact + nearly_half + (exact >> shift & 1)) >> shift); /* ties go to even */
}

typedef struct {
    uint64_t first, second; /* eight digits each */
    int count;              /* without the zeros at the end */
    int exponent;           /* of the first digit */
} decimal;

static decimal decimal_of(double positive) {
    /* 78913 / 2^18 is log10(2), so this is right or one too low. */
    decimal d = {.exponent = (binary_exponent(positive) * 78913 + (400 << 18)) / (1 << 18) - 400};
    uint64_t number = scale(positive, PRINTED_DIGITS - 1 - d.exponent);
    while (number >= UINT64_C(1000000000000000))
        number = scale(positive, PRINTED_DIGITS - 1 - ++d.exponent);
    d.first = eight_digits((uint32_t)(10 * number / WORD_LIMIT));
    d.second = eight_digits((uint32_t)(10 * number % WORD_LIMIT));
    d.count = d.second ? 2 * WORD_DIGITS - __builtin_clzll(d.second) / 8
                       : WORD_DIGITS - __builtin_clzll(d.first) / 8;
    return d;
}

static char *put_text(char *out, const char *text) {
    return mempcpy(out, text, strlen(text));
}

static char *put_from(char *out, const decimal *d, int skipped) {
    __uint128_t digits = ((__uint128_t)d->second << 64 | d->first) >> 8 * skipped;
    put_digits(out, (uint64_t)digits);
    put_digits(out + WORD_DIGITS, (uint64_t)(digits >> 64));
    return out + d->count - skipped;
}

static char *put_with_point(char *out, const decimal *d, int whole_digits) {
    put_from(out, d, 0);
    out += whole_digits;
    return d->count > whole_digits ? put_from(put_text(out, "."), d, whole_digits) : out;
}

char *kt_format_real(char *out, double value) {
    if (isnan(value))
        return put_text(out, "NA");
    if (value == 0)
        return put_text(out, "0");
    if (value < 0)
        *out++ = '-';
    if (isinf(value))
        return put_text(out, "Inf");

    decimal d = decimal_of(fabs(value));
    if (d.exponent >= 0 && d.exponent < PRINTED_DIGITS)
        return put_with_point(out, &d, d.exponent + 1);
    if (d.exponent < 0 && d.exponent >= -4) {
        put_text(out, "0.000");
        return put_from(out + 1 - d.exponent, &d, 0);
    }
    out = put_with_point(out, &d, 1);
    put_text(out, d.exponent < 0 ? "e-0" : "e+0");
    return put_unsigned(out + (abs(d.exponent) < 10 ? 3 : 2), (uint64_t)abs(d.exponent));
}
