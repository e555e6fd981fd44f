/* A node and its neighbours a row: networkx's and Gephi's adjacency lists, and tables of nearest
 * neighbours. */
#ifndef KT_READ_FORMATS_ADJACENCY_LIST_H
#define KT_READ_FORMATS_ADJACENCY_LIST_H

#include "read/guess/reading.h"

bool kt_read_adjacency_list(kt_reader *reader, const kt_reading *reading);

#endif
