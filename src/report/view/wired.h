/* What a page takes from the edges. They come from the result or, if that is older and lacks them,
 * from the graph that the options name. The picture is of that graph whenever there is one. */
#ifndef KT_REPORT_VIEW_WIRED_H
#define KT_REPORT_VIEW_WIRED_H

#include "report/view/view.h"

/* Fills the view's traits and, if it has edges and clusters, its surroundings and links. */
bool kt_survey_wiring(kt_view *view);

/* Fills `drawn` and `network` if the network can be drawn. */
bool kt_lay_out_network(kt_view *view);

#endif
