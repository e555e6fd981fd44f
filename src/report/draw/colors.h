/* The colours of clusters, and of values on a scale. Each is spelled "#rrggbb". */
#ifndef KT_REPORT_DRAW_COLORS_H
#define KT_REPORT_DRAW_COLORS_H

#include "base/context.h"

enum {
    KT_COLORS = 10,   /* clusters past these share one grey */
    KT_NO_CLUSTER = 0 /* clusters count from 1 */
};

/* For what belongs to no cluster, and for the part of that which stands out. */
#define KT_PLAIN_COLOR "#4a6278"
#define KT_ACCENT_COLOR "#c4452f"

/* KT_NO_CLUSTER is grey too. */
const char *kt_color_of(size_t cluster);

typedef enum {
    KT_DIVERGING, /* blue, white and red, about a middle that means something */
    KT_SEQUENTIAL /* from dark to light */
} kt_color_map;

typedef struct {
    char text[8];
} kt_color;

/* `share` runs from 0 to 1, and is held there. */
kt_color kt_color_at(kt_color_map map, double share);
/* Black or white, whichever reads better on that colour. */
const char *kt_ink_on(const char *color);

#endif
