/* A figure with two axes, and the way from values to pixels. */
#ifndef KT_REPORT_DRAW_PLOT_H
#define KT_REPORT_DRAW_PLOT_H

#include "report/draw/axis.h"
#include "report/draw/legend.h"

typedef struct {
    kt_text *svg;
    kt_axis x, y; /* settled */
    kt_box area;  /* between the axes */
} kt_plot;

/* Those from `area_height` on may be left 0. */
typedef struct {
    const char *title;
    int width;
    kt_axis x, y;
    double area_height;                     /* in place of one that suits the width */
    double left_room, right_room, top_room; /* for the caller's own labels */
    kt_legend legend;
} kt_plot_plan;

/* Where the plan puts things, without drawing any. */
kt_plot kt_plot_of(kt_text *svg, const kt_plot_plan *plan);
/* Begins a figure, and draws its axes and its legend. The caller ends it with kt_svg_end. */
kt_plot kt_plot_begin(kt_text *svg, const kt_plot_plan *plan);
/* For a plot that is one panel of a figure: grid lines at the ticks of y, and its axes' lines. */
void kt_draw_frame(const kt_plot *plot, bool with_numbers);
/* A tick under the area, with its number. */
void kt_draw_tick(const kt_plot *plot, double x_in_pixels, const char *number);

/* From a value to a pixel. */
double kt_plot_x(const kt_plot *plot, double x);
double kt_plot_y(const kt_plot *plot, double y);

/* Adds a point to the `d` attribute of a path: the start of a line, or else its next point. */
void kt_plot_to(const kt_plot *plot, bool starts_line, double x, double y);
/* Dashed lines across the area, at a value of x or of y. */
void kt_rule_at_x(const kt_plot *plot, double x);
void kt_rule_at_y(const kt_plot *plot, double y);

/* Lets the page's script mark a node here, at those fields of its record. With one of them NULL,
 * the mark is a line. See page/marks.js. */
void kt_allow_marks(const kt_plot *plot, const char *x_field, const char *y_field);

#endif
