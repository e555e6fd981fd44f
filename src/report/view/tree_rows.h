/* The nodes of the heat map, in the tree's order. A small graph has a row for each node. A larger
 * one has evenly spaced nodes of each cluster, whose room grows with the square root of its size:
 * in proportion, most clusters of a real graph would have no row at all. */
#ifndef KT_REPORT_VIEW_TREE_ROWS_H
#define KT_REPORT_VIEW_TREE_ROWS_H

#include "report/view/view.h"

enum {
    KT_MOST_SLOTS = 320
};

typedef struct kt_tree_row {
    uint32_t node;
    uint32_t join;     /* the row of the linkage that joins it to the row above */
    size_t first, end; /* its slots */
} kt_tree_row;

/* Fills the view's `tree`. For a view with clusters. */
bool kt_choose_tree_rows(kt_view *view);
void kt_tree_rows_free(kt_tree_rows *tree);

#endif
