/* The points for two columns as the ends of the edges: by their names, by their places, by what
 * each holds, and by whether they are drawn from one set. */
#ifndef KT_READ_GUESS_PAIR_EVIDENCE_H
#define KT_READ_GUESS_PAIR_EVIDENCE_H

#include "read/guess/reading.h"

/* `a` is to the left of `b`. */
kt_ends kt_weigh_pair(const kt_reading *reading, const kt_column *a, const kt_column *b);

/* Whether it counts the rows, and has too many to do so by chance. */
bool kt_has_long_counter(const kt_column *column);

#endif
