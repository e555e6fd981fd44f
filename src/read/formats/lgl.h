/* LGL, the format of the Large Graph Layout program: a line "# name" starts a node, and each line
 * below it has a neighbour and perhaps a weight. igraph parses it. */
#ifndef KT_READ_FORMATS_LGL_H
#define KT_READ_FORMATS_LGL_H

#include "read/text/reader.h"

#define KT_LGL_ENDINGS "lgl"

bool kt_looks_like_lgl(const kt_reader *reader);
bool kt_read_lgl(kt_reader *reader);

#endif
