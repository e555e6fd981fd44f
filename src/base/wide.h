/* Wide numbers: the digits of a double, with an exponent that cannot overflow or underflow. A
 * product of weights along a path soon leaves the range of doubles. Each operation rounds as that
 * on doubles does. */
#ifndef KT_BASE_WIDE_H
#define KT_BASE_WIDE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* The value is fraction × 2^exponent, and the fraction's size is from 1 to below 2, or else 0. */
typedef struct {
    double fraction;
    int64_t exponent;
} kt_wide;

/* Its exponent is below all others, and leaves room to add two of them. */
#define KT_WIDE_ZERO ((kt_wide){.fraction = 0, .exponent = INT64_MIN / 4})
#define KT_WIDE_ONE ((kt_wide){.fraction = 1, .exponent = 0})

enum {
    KT_FRACTION_BITS = 52, /* of a double */
    KT_EXPONENT_MASK = 0x7ff,
    KT_EXPONENT_BIAS = 1023
};

/* number × 2^exponent, for a number that is finite and not subnormal. */
static inline kt_wide kt_wide_scaled(double number, int64_t exponent) {
    if (number == 0)
        return KT_WIDE_ZERO;
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    int64_t own = (int64_t)(bits >> KT_FRACTION_BITS & KT_EXPONENT_MASK) - KT_EXPONENT_BIAS;
    bits -= (uint64_t)own << KT_FRACTION_BITS;
    memcpy(&number, &bits, sizeof number);
    return (kt_wide){.fraction = number, .exponent = exponent + own};
}

/* Of any finite number. */
static inline kt_wide kt_wide_of(double number) {
    return isnormal(number) ? kt_wide_scaled(number, 0) : kt_wide_scaled(number * 0x1p64, -64);
}

/* a × 2^power */
static inline kt_wide kt_wide_shift(kt_wide a, int64_t power) {
    return kt_wide_scaled(a.fraction, a.exponent + power);
}

/* It may overflow to infinity, or underflow to 0. */
static inline double kt_wide_to_real(kt_wide a) {
    const double beyond_doubles = 2000;
    return ldexp(a.fraction, (int)fmax(-beyond_doubles, fmin((double)a.exponent, beyond_doubles)));
}

static inline kt_wide kt_wide_add(kt_wide a, kt_wide b) {
    kt_wide large = a.exponent >= b.exponent ? a : b;
    kt_wide small = a.exponent >= b.exponent ? b : a;
    int64_t gap = large.exponent - small.exponent;
    if (gap > KT_FRACTION_BITS + 2) /* too small to change the rounding */
        return large;
    uint64_t bits = (uint64_t)(KT_EXPONENT_BIAS - gap) << KT_FRACTION_BITS;
    double alignment; /* 2^−gap */
    memcpy(&alignment, &bits, sizeof alignment);
    return kt_wide_scaled(large.fraction + small.fraction * alignment, large.exponent);
}

static inline kt_wide kt_wide_subtract(kt_wide a, kt_wide b) {
    b.fraction = -b.fraction;
    return kt_wide_add(a, b);
}

static inline kt_wide kt_wide_multiply(kt_wide a, kt_wide b) {
    return kt_wide_scaled(a.fraction * b.fraction, a.exponent + b.exponent);
}

static inline kt_wide kt_wide_times(kt_wide a, double factor) {
    return kt_wide_multiply(a, kt_wide_of(factor));
}

/* `b` must not be 0. */
static inline kt_wide kt_wide_divide(kt_wide a, kt_wide b) {
    return kt_wide_scaled(a.fraction / b.fraction, a.exponent - b.exponent);
}

static inline double kt_wide_ratio(kt_wide a, kt_wide b) {
    return kt_wide_to_real(kt_wide_divide(a, b));
}

static inline kt_wide kt_wide_sqrt(kt_wide a) {
    bool odd = a.exponent % 2 != 0;
    return kt_wide_scaled(sqrt(odd ? 2 * a.fraction : a.fraction), (a.exponent - odd) / 2);
}

static inline kt_wide kt_wide_abs(kt_wide a) {
    a.fraction = fabs(a.fraction);
    return a;
}

static inline bool kt_wide_less(kt_wide a, kt_wide b) {
    return kt_wide_subtract(a, b).fraction < 0;
}

static inline kt_wide kt_wide_min(kt_wide a, kt_wide b) {
    return kt_wide_less(b, a) ? b : a;
}

static inline kt_wide kt_wide_max(kt_wide a, kt_wide b) {
    return kt_wide_less(a, b) ? b : a;
}

/* A sum that also tells how much has cancelled in it. */
typedef struct {
    kt_wide value, of_sizes;
} kt_wide_sum;

#define KT_EMPTY_SUM ((kt_wide_sum){.value = KT_WIDE_ZERO, .of_sizes = KT_WIDE_ZERO})

static inline void kt_wide_sum_add(kt_wide_sum *sum, kt_wide term) {
    sum->value = kt_wide_add(sum->value, term);
    sum->of_sizes = kt_wide_add(sum->of_sizes, kt_wide_abs(term));
}

#endif
