/* Chooses the columns of a table that the caller holds. Its first rows are written out as a
 * delimited text, so that a data frame is judged by the very rules of a file. That text is only
 * evidence: the caller takes the edges from its own table. */
#ifndef KT_READ_TABLE_COLUMNS_H
#define KT_READ_TABLE_COLUMNS_H

#include <kt/graph.h>

#include "base/context.h"

bool kt_guess_table_columns(kt_context *ctx, const kt_table_head *head,
                            const kt_read_options *options, kt_edge_columns *columns);

#endif
