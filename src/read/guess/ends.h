/* Weighs every pair of columns as the two ends of the edges: by their names, by their places, by
 * what each holds, and by whether they are drawn from one set. */
#ifndef KT_READ_GUESS_ENDS_H
#define KT_READ_GUESS_ENDS_H

#include "read/guess/reading.h"

enum {
    /* The best pair earns a warning below the first, if something speaks against it. Below the
     * second it is refused, if there are other columns. */
    KT_WEAK_ENDS = 10,
    KT_IMPOSSIBLE_ENDS = -30
};

/* Sets the reading's `ends`, `rival_ends` and `ends_are_weak`, among the pairs that the options
 * allow. */
void kt_weigh_ends(kt_reading *reading);

/* Whether the header itself says that these two columns are the ends. */
bool kt_ends_are_named(const kt_reading *reading);

#endif
