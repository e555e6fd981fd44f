/* Finds the counts that textbooks and contests put above an edge list: "NODES EDGES", or one or
 * both of those on a line alone. They are known by agreeing with the rows below. */
#ifndef KT_READ_GUESS_COUNTS_H
#define KT_READ_GUESS_COUNTS_H

#include "read/guess/reading.h"

/* Looks at the rows from `first` on. With `has_header` KT_NO, a line that could be an edge is one.
 */
kt_counts kt_find_counts(const kt_sample *sample, size_t first, kt_choice has_header);

#endif
