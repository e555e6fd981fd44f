#include "report/draw/axis.h"

#include "report/draw/svg.h"

#include <math.h>

/* In pixels. */
enum {
    LEAST_STEP_ALONG = 48,
    LEAST_STEP_UP = 30,
    NUMBER_GAP = 14
};

/* Relative differences below this are taken for rounding errors. */
static const double ROUNDING = 1e-9;
/* Padding keeps marks off the frame. It is a share of the range, or of the value if all are one. */
static const double RANGE_PADDING = 0.04, VALUE_PADDING = 0.1;
/* A narrower range, of subnormal numbers, could not be divided into ticks. */
static const double LEAST_RANGE = 1e-300;

kt_axis kt_axis_named(const char *label) {
    return (kt_axis){.low = INFINITY, .high = -INFINITY, .label = label};
}

kt_axis kt_logarithmic_axis(const char *label) {
    return (kt_axis){.low = INFINITY, .high = -INFINITY, .logarithmic = true, .label = label};
}

void kt_axis_cover(kt_axis *axis, double value) {
    if (!isfinite(value) || (axis->logarithmic && value <= 0))
        return;
    axis->low = fmin(axis->low, value);
    axis->high = fmax(axis->high, value);
}

static double padding_of(const kt_axis *axis) {
    double magnitude = fmax(fabs(axis->low), fabs(axis->high));
    double range = axis->high - axis->low;
    if (range > fmax(ROUNDING * magnitude, LEAST_RANGE))
        return axis->unpadded ? 0 : RANGE_PADDING * range;
    return magnitude > LEAST_RANGE ? VALUE_PADDING * magnitude : 1;
}

kt_axis kt_axis_settled(kt_axis axis) {
    if (axis.low > axis.high) { /* it covers no value */
        axis.low = 1;
        axis.high = 1;
    }
    if (axis.logarithmic) {
        axis.low = log10(axis.low);
        axis.high = log10(axis.high);
        if (floor(axis.high) <= ceil(axis.low)) { /* it would have fewer than two ticks */
            axis.low = floor(axis.low);
            axis.high = fmax(ceil(axis.high), axis.low + 1);
        }
    }
    double padding = padding_of(&axis);
    bool stands_on_zero = axis.low == 0 && !axis.logarithmic;
    if (!stands_on_zero)
        axis.low -= padding;
    axis.high += padding;
    return axis;
}

double kt_axis_share(const kt_axis *axis, double value) {
    if (axis->logarithmic)
        value = value > 0 ? fmax(log10(value), axis->low) : axis->low;
    return (value - axis->low) / (axis->high - axis->low);
}

double kt_round_step(double step) {
    double power = pow(10, floor(log10(step)));
    if (step > 5 * power)
        return 10 * power;
    if (step > 2 * power)
        return 5 * power;
    if (step > power)
        return 2 * power;
    return power;
}

static kt_numeral number_at(const kt_axis *axis, double tick) {
    if (axis->logarithmic)
        return kt_power_of_ten((int)tick);
    if (axis->whole && tick >= 0)
        return kt_count((size_t)tick);
    return kt_numeral_of("%s%.10g", tick < 0 ? "−" : "", fabs(tick));
}

/* With steps of `least_pixels` or more. */
static kt_ticks ticks_of(const kt_axis *axis, double length, double least_pixels) {
    kt_ticks ticks = {0};
    double range = axis->high - axis->low;
    double step = kt_round_step(range * least_pixels / length);
    if (axis->logarithmic || axis->whole)
        step = fmax(step, 1);
    double first_multiple = ceil(axis->low / step - ROUNDING);
    while (!axis->no_ticks && ticks.count < KT_MOST_TICKS) {
        double tick = (first_multiple + (double)ticks.count) * step;
        bool on_axis = tick <= axis->high + ROUNDING * step;
        if (!on_axis)
            break;
        kt_numeral number = number_at(axis, tick);
        ticks.widest = fmax(ticks.widest, kt_text_width(kt_span_of(number.text)));
        ticks.shares[ticks.count] = (tick - axis->low) / range;
        ticks.numbers[ticks.count++] = number;
    }
    return ticks;
}

kt_ticks kt_ticks_along(const kt_axis *axis, double length) {
    kt_ticks dense = ticks_of(axis, length, LEAST_STEP_ALONG);
    return ticks_of(axis, length, fmax(LEAST_STEP_ALONG, dense.widest + NUMBER_GAP));
}

kt_ticks kt_ticks_up(const kt_axis *axis, double length) {
    kt_ticks ticks = ticks_of(axis, length, LEAST_STEP_UP);
    return ticks.count >= 2 ? ticks : ticks_of(axis, length, KT_LINE_HEIGHT);
}
