/* A scatter plot of any number of items, none of which is left out. Those of one group that fall in
 * one cell of a grid share a bubble, whose area is their count. So the file stays small, and a
 * million items on one spot look like a million. */
#ifndef KT_REPORT_DRAW_SCATTER_H
#define KT_REPORT_DRAW_SCATTER_H

#include "report/draw/plot.h"

typedef struct {
    double x, y;
    size_t group;
} kt_dot;

typedef struct {
    double x, y; /* the mean of its items, as shares of the axes over which they were gathered */
    size_t count, group;
} kt_bubble;

typedef struct {
    /* The caller sets these. */
    const char *title;
    kt_axis x, y; /* they are widened to hold the items */
    const void *source;
    size_t items;
    kt_dot (*dot_of)(const void *source, size_t item);
    /* With `by_cluster` a group is a cluster, or KT_NO_CLUSTER, and its bubbles merge where they
     * cover each other. Otherwise group 1 stands out from group 0. */
    size_t groups;
    bool by_cluster;
    kt_legend legend;

    kt_bubble *bubbles; /* largest first */
    size_t bubble_count;
    size_t left_out; /* items with no place on the axes, such as 0 on a logarithmic one */
} kt_scatter;

/* Free `bubbles` even on failure. */
bool kt_gather_bubbles(kt_context *ctx, kt_scatter *scatter);

/* Begins a figure and draws the bubbles. The caller adds labels and ends it. */
kt_plot kt_begin_scatter(kt_text *svg, const kt_scatter *scatter, int width);
kt_position kt_bubble_center(const kt_scatter *scatter, const kt_plot *plot,
                             const kt_bubble *bubble);
double kt_bubble_radius(const kt_scatter *scatter, const kt_plot *plot, size_t count);

/* Names as many of these items as have room, the first first. */
void kt_label_items(const kt_scatter *scatter, const kt_plot *plot, const kt_keyed *items,
                    size_t count, kt_span (*name_of)(const void *source, size_t item, char *spare));

#endif
