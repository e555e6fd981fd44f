/* The headlines of a record: the largest clusters and the nodes that stand out, for a summary to
 * show. */
#ifndef KT_STAGES_HEADLINES_H
#define KT_STAGES_HEADLINES_H

#include "store/result.h"

/* A clustered result must have its clusters and their table at hand. */
bool kt_record_headlines(kt_context *ctx, kt_result *result);

#endif
