/* The cells of the heat map, and the scale of their colours. */
#ifndef KT_REPORT_SECTIONS_HEAT_CELLS_H
#define KT_REPORT_SECTIONS_HEAT_CELLS_H

#include "report/view/view.h"

enum {
    KT_HEAT_UNITS = 999 /* across the cells; three digits keep the file small */
};

typedef struct {
    const kt_view *view;
    double *values;   /* in the standard form, [tree row][shown] */
    double low, high; /* the ends of the scale; the few values beyond them get its last colours */
    kt_color_bar bar;
} kt_heat_cells;

/* Free `values` even on failure. */
bool kt_heat_cells_create(kt_view *view, kt_heat_cells *cells);
/* In their own units: KT_HEAT_UNITS across, and a unit down for each slot of the tree's rows. */
void kt_draw_heat_cells(kt_text *svg, const kt_heat_cells *cells);

#endif
