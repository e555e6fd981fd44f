/* A matrix as delimited text, with names on both sides, on one, or on none. Named rows may come in
 * another order than the columns. Under `--bipartite` the rows and the columns are different nodes.
 */
#ifndef KT_READ_FORMATS_TABLE_H
#define KT_READ_FORMATS_TABLE_H

#include "read/guess/reading.h"

bool kt_read_table(kt_reader *reader, const kt_reading *reading);

#endif
