/* Weighs what a row of the sample is: an edge, a node and its neighbours, a line of SIF, or a row
 * of a matrix. */
#ifndef KT_READ_GUESS_SHAPE_H
#define KT_READ_GUESS_SHAPE_H

#include "read/guess/reading.h"

/* Sets the reading's `shape`, `rival_shape`, `table` and `list_mark`. `given` is the shape that the
 * options ask for, or 0. The ends must have been weighed. */
void kt_weigh_shape(kt_reading *reading, kt_shape given);

#endif
