/* Delimited lists of an edge a row: CSV, TSV, and the files of SNAP, KONECT, STRING and networkx.
 * read/guess/guess.h finds what their columns hold. */
#ifndef KT_READ_FORMATS_EDGE_LIST_H
#define KT_READ_FORMATS_EDGE_LIST_H

#include "read/guess/reading.h"

bool kt_read_edge_list(kt_reader *reader, const kt_reading *reading);

#endif
