/* Weighs each column that is not an end as the weight of the edges. A weight that is wrong does
 * more harm than none, so only a known name or a place alone after the ends has one taken. */
#ifndef KT_READ_GUESS_WEIGHT_H
#define KT_READ_GUESS_WEIGHT_H

#include "read/guess/reading.h"

/* Sets the reading's `weight`, `weight_in_braces`, `passed_weight` and `passed_sign`. */
void kt_weigh_weight(kt_reading *reading);

#endif
