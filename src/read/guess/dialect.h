/* Lists the dialects that the sample could be in, and weighs a reading under one of them. */
#ifndef KT_READ_GUESS_DIALECT_H
#define KT_READ_GUESS_DIALECT_H

#include "read/guess/reading.h"

typedef struct {
    kt_dialect items[4];
    size_t count; /* at least 1 */
} kt_dialect_list;

/* There is only one if `--separator` or Excel's hint states it, or if tabs part the fields. */
bool kt_list_dialects(kt_sample *sample, kt_dialect_list *list);

/* How well the reading's separator makes a table whose header fits its rows and whose ends are
 * whole names. */
int kt_dialect_points(const kt_reading *reading);

#endif
