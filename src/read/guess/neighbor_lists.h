/* Weighs the sample as an adjacency list: a node and its neighbours a row. A table of nearest
 * neighbours is one whose rows are all as long. */
#ifndef KT_READ_GUESS_NEIGHBOR_LISTS_H
#define KT_READ_GUESS_NEIGHBOR_LISTS_H

#include "read/guess/reading.h"

#define KT_NEIGHBOR_LIST_ENDINGS "adjlist adj"

/* Sets the reading's `list_mark`, and returns the points against an edge list. The ends must have
 * been weighed. */
int kt_weigh_neighbor_lists(kt_reading *reading);

/* Without the colon that some put after the node. */
kt_span kt_list_owner(kt_span first_field);
/* For neighbours that share one field: takes the next off it, without brackets or quotes. */
bool kt_take_listed(kt_span *list, char mark, kt_span *neighbor);

#endif
