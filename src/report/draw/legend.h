/* What a figure's colours mean. Both kinds of key lie under the figure. */
#ifndef KT_REPORT_DRAW_LEGEND_H
#define KT_REPORT_DRAW_LEGEND_H

#include "base/groups.h"
#include "report/draw/svg.h"

/* A zeroed one draws nothing. */
typedef struct {
    size_t clusters;
    const kt_groups *members; /* by cluster, to give each one's share of the nodes; or NULL */
} kt_legend;

/* It fills as many lines as it needs at that width, with one entry for all the grey clusters. */
double kt_legend_height(kt_legend legend, double width);
void kt_draw_legend(kt_text *svg, kt_legend legend, double left, double top, double width);

enum {
    KT_COLOR_BAR_HEIGHT = 54
};

typedef struct {
    kt_color_map map;
    const char *label;
    kt_numeral low, middle, high;
} kt_color_bar;

void kt_draw_color_bar(kt_text *svg, const kt_color_bar *bar, double center, double top);

#endif
