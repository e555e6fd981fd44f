/* Drawings of small networks: edges as lines, nodes as circles, and some of their names. */
#ifndef KT_REPORT_DRAW_NETWORK_H
#define KT_REPORT_DRAW_NETWORK_H

#include "report/draw/packing.h"

/* NULL if a graph of that size can be drawn; otherwise a clause that can follow "as". */
const char *kt_why_not_drawable(size_t nodes, size_t entries);

/* The arrays are by node. */
typedef struct {
    const kt_wiring *wiring;
    const kt_names *names;
    const kt_packing *packing;
    double width, height;     /* that kt_pack_network was given */
    const uint32_t *clusters; /* for the colours; NULL makes all nodes grey */
    const double *sizes;      /* a node's area grows with |size|; NULL makes all equal */
} kt_drawing;

/* These add to a figure that has been begun. The names are drawn apart, so that they keep their
 * size over a drawing that is shrunk by `scale`. */
bool kt_draw_network(kt_text *svg, const kt_drawing *drawing);
bool kt_name_nodes(kt_text *svg, const kt_drawing *drawing, double scale);

#endif
