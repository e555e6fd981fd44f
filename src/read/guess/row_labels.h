/* Finds a first column that only labels the rows, by the marks that R and pandas leave on theirs. A
 * counter without such marks is weighed with the other columns, by ends.h. */
#ifndef KT_READ_GUESS_ROW_LABELS_H
#define KT_READ_GUESS_ROW_LABELS_H

#include "read/guess/reading.h"

/* Sets the reading's `row_labels` and `header_shift`. It must have a row of data. */
void kt_find_row_labels(kt_reading *reading);

#endif
