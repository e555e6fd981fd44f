/* A bar chart, with a named row for each bar. */
#ifndef KT_REPORT_DRAW_BARS_H
#define KT_REPORT_DRAW_BARS_H

#include "report/draw/axis.h"
#include "report/draw/svg.h"

enum {
    KT_MOST_BARS = 48,
    KT_BAR_NAME_SIZE = 128 /* in bytes; more than a row has room to show */
};

typedef struct {
    char name[KT_BAR_NAME_SIZE];
    double value;
    const char *color;
    size_t cluster; /* or KT_NO_CLUSTER */
    uint32_t node;  /* or KT_NO_NODE */
} kt_bar;

typedef struct {
    const char *title;
    kt_axis axis;    /* it is widened to hold 0 and the bars */
    double rules[2]; /* values at which to draw a dashed line, unless they are 0 */
    kt_bar bars[KT_MOST_BARS];
    size_t count;
} kt_bar_chart;

/* The new bar is of no cluster or node until the caller says so. */
kt_bar *kt_add_bar(kt_bar_chart *chart, kt_span name, double value, const char *color);
/* A kt_drawer, of a kt_bar_chart. */
bool kt_draw_bars(kt_text *svg, const void *chart, int width);

#endif
