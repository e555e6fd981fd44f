/* Acts on a guess. With one clear reading it says nothing. With a rival it warns, and gives the
 * options for both. With none it refuses, and names the likeliest cause. */
#ifndef KT_READ_GUESS_VERDICT_H
#define KT_READ_GUESS_VERDICT_H

#include "read/guess/reading.h"

/* Also completes the reading for its parser, and moves the reader to the first row of data. */
bool kt_judge(kt_reading *reading);

#endif
