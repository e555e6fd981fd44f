/* Chooses the two ends of the edges among all pairs of columns, each weighed by pair_evidence.h. */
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

#endif
