/* Tells titles and a header from the first edge. A header read as an edge would add two nodes that
 * do not exist, and an edge read as a header would be lost. */
#ifndef KT_READ_GUESS_HEADER_H
#define KT_READ_GUESS_HEADER_H

#include "read/guess/reading.h"

/* Sets the reading's `titles`, `counts`, `first_row`, and all about its header. `has_header` is
 * KT_AUTO to weigh that. Fails only for memory. */
bool kt_weigh_header(kt_reading *reading, kt_choice has_header);

#endif
