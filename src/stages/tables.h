/* nodes.tsv and clusters.tsv. */
#ifndef KT_STAGES_TABLES_H
#define KT_STAGES_TABLES_H

#include "store/result.h"

/* The record must have its headlines. A result without clusters has NA for each node's, and no rows
 * in clusters.tsv. */
bool kt_write_tables(kt_context *ctx, kt_result *result, const char *folder);

#endif
