/* Weighs the sample as a matrix, with names on both sides, on one or on none. */
#ifndef KT_READ_GUESS_TABLE_SHAPE_H
#define KT_READ_GUESS_TABLE_SHAPE_H

#include "read/guess/reading.h"

/* Sets the reading's `table` to its likeliest form, and returns its points against an edge list.
 * The ends must have been weighed. */
int kt_weigh_table(kt_reading *reading);

/* R's data frames respell their column names: 7 becomes X7 or V7, and a-b becomes a.b. */
bool kt_could_name_same_node(kt_span column, kt_span row);

#endif
