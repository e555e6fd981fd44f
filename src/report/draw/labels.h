/* Names beside the marks of a figure, placed one after another so that none covers another. */
#ifndef KT_REPORT_DRAW_LABELS_H
#define KT_REPORT_DRAW_LABELS_H

#include "report/draw/svg.h"

enum {
    KT_MOST_LABELS = 64
};

/* Begin with the first two set, and the rest zeroed. */
typedef struct {
    kt_text *svg;
    kt_box bounds; /* that each must lie in */
    kt_box taken[KT_MOST_LABELS];
    size_t count;
} kt_labels;

/* Keeps later labels off a circle. It counts as one of the most labels. */
void kt_keep_clear(kt_labels *labels, kt_position center, double radius);
/* Puts the text next to a circle, or within one that is large enough. False if there is no room. */
bool kt_place_label(kt_labels *labels, kt_position center, double radius, kt_span text);

#endif
