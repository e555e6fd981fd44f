/* UCINET's DL: a matrix, half of one, an edge list or lists of neighbours, of one mode or two.
 * igraph's reader is not used: it takes only 0 and 1 in a matrix, and refuses the headers that
 * UCINET itself writes. */
#ifndef KT_READ_FORMATS_DL_H
#define KT_READ_FORMATS_DL_H

#include "read/text/reader.h"

bool kt_looks_like_dl(const kt_reader *reader);
bool kt_read_dl(kt_reader *reader);

#endif
