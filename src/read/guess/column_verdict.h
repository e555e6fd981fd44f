/* The part of verdict.h that is about the columns of an edge list. */
#ifndef KT_READ_GUESS_COLUMN_VERDICT_H
#define KT_READ_GUESS_COLUMN_VERDICT_H

#include "read/guess/reading.h"

bool kt_judge_columns(const kt_reading *reading);

typedef struct {
    char text[KT_LONGEST_SHOWN + 16];
} kt_column_text;

/* For a sentence: "'score'", or "column 3" if it has no name. */
kt_column_text kt_describe_column(const kt_reading *reading, size_t column);

#endif
