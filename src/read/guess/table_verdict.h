/* What verdict.h is for a file, this is for a table that the caller holds. Its header and its
 * fields are settled, but whoever made it may have misread a file, or may mean it as a matrix. */
#ifndef KT_READ_GUESS_TABLE_VERDICT_H
#define KT_READ_GUESS_TABLE_VERDICT_H

#include "read/guess/reading.h"

/* The sample's first row is the titles. `has_row_labels` says that the table has labels for its
 * rows, which the sample lacks. */
bool kt_judge_callers_table(const kt_reading *reading, bool has_row_labels);

#endif
