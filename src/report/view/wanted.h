/* The nodes that a page's search should hold, most wanted first, with what it shows of each. */
#ifndef KT_REPORT_VIEW_WANTED_H
#define KT_REPORT_VIEW_WANTED_H

#include "corr/neighbors.h"
#include "report/view/view.h"

typedef struct {
    uint32_t *nodes;
    size_t count;
    double *trajectories; /* in the standard form, [place][shown] */
    /* By place, by the distance of the clustering; NULL if the result has no clusters. */
    kt_neighbor_list *similar;
    kt_finder finder; /* which holds those lists */
} kt_wanted;

/* They are those that the options ask for, the nodes that the page has `named`, and then each
 * role's by falling degree, in turn. Free them even on failure. */
bool kt_find_wanted(kt_view *view, const uint32_t *named, size_t named_count, kt_wanted *wanted);
void kt_wanted_free(kt_wanted *wanted);

#endif
