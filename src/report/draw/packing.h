/* Where all nodes of a drawn network go. Its largest component fills most of the picture, and the
 * others are laid out one by one and packed in columns to its right. */
#ifndef KT_REPORT_DRAW_PACKING_H
#define KT_REPORT_DRAW_PACKING_H

#include "graph/wiring.h"
#include "report/draw/svg.h"

typedef struct {
    kt_position *positions;     /* by node, in pixels from the picture's top left corner */
    size_t components, largest; /* how many there are, and the nodes of the largest */
    double divide;              /* the x between the largest and the others */
    bool is_drawn_in;           /* the outskirts of the largest */
} kt_packing;

/* Free `positions` even on failure. */
bool kt_pack_network(kt_context *ctx, const kt_wiring *wiring, uint64_t seed, double width,
                     double height, kt_packing *packing);

#endif
