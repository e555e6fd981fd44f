/* A histogram of one value a node, on a logarithmic axis. */
#ifndef KT_REPORT_DRAW_HISTOGRAM_H
#define KT_REPORT_DRAW_HISTOGRAM_H

#include "base/text.h"

enum {
    KT_BINS = 48 /* four a decade at the widest */
};

typedef struct {
    const char *label;            /* of the axis */
    const char *field;            /* for kt_allow_marks, or NULL */
    double low_power, high_power; /* of ten, at the ends of the bins */
    size_t bins[KT_BINS];
    size_t left_out; /* as not positive, or as too far below the largest */
} kt_histogram;

kt_histogram kt_histogram_of(const char *label, const char *field, const double *values,
                             size_t count);
/* A kt_drawer, of a kt_histogram. */
bool kt_draw_histogram(kt_text *svg, const void *histogram, int width);

#endif
