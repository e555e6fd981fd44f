/* GraphML. igraph's reader is not used: it ignores an edge's own direction, refuses Cytoscape's
 * repeated keys, and loses weights that networkx declares under two types. */
#ifndef KT_READ_FORMATS_GRAPHML_H
#define KT_READ_FORMATS_GRAPHML_H

#include "read/text/reader.h"

bool kt_looks_like_graphml(kt_span head);
/* Reads the first graph, with any that are nested in it. */
bool kt_read_graphml(kt_reader *reader);

#endif
