/* The range of one axis of a plot, and its ticks. */
#ifndef KT_REPORT_DRAW_AXIS_H
#define KT_REPORT_DRAW_AXIS_H

#include "report/draw/numerals.h"

typedef struct {
    double low, high; /* the values to cover; once settled, their log10 if logarithmic */
    bool logarithmic;
    bool whole;    /* of counts or steps: ticks at whole numbers only */
    bool unpadded; /* it ends at `low` and `high` */
    bool no_ticks;
    const char *label; /* or NULL */
} kt_axis;

/* These cover no value yet: `low` is above `high`. */
kt_axis kt_axis_named(const char *label);
kt_axis kt_logarithmic_axis(const char *label);
/* Widens the axis to hold `value`, unless it has no place there, as NaN has none. */
void kt_axis_cover(kt_axis *axis, double value);

/* The axis as it is drawn: padded, and never of length 0. */
kt_axis kt_axis_settled(kt_axis axis);
/* On a settled axis, from 0 at its lower end to 1 at its upper end. A value below a logarithmic
 * axis, such as 0, lies on its lower end. */
double kt_axis_share(const kt_axis *axis, double value);

enum {
    KT_MOST_TICKS = 48
};

typedef struct {
    size_t count;
    double shares[KT_MOST_TICKS];
    kt_numeral numbers[KT_MOST_TICKS];
    double widest; /* of the numbers, in pixels */
} kt_ticks;

/* Round values on a settled axis of `length` pixels, far enough apart for their numbers. */
kt_ticks kt_ticks_along(const kt_axis *axis, double length);
kt_ticks kt_ticks_up(const kt_axis *axis, double length);

/* Rounds up to 1, 2 or 5 times a power of ten. */
double kt_round_step(double step);

#endif
