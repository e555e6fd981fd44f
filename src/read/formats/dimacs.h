/* The graphs of the DIMACS challenges: a line "p PROBLEM NODES EDGES", and then "e 1 2" for an edge
 * or "a 1 2 5" for an arc and its length or capacity. igraph's reader is not used: it refuses
 * shortest-path and colouring problems, drops the weights of edges, and passes a file that is cut.
 */
#ifndef KT_READ_FORMATS_DIMACS_H
#define KT_READ_FORMATS_DIMACS_H

#include "read/text/reader.h"

bool kt_looks_like_dimacs(const kt_reader *reader);
bool kt_read_dimacs(kt_reader *reader);

#endif
