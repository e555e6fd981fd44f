/* What a summary says in words: which clusters hold, and what to try where a result is of little
 * use. */
#ifndef KT_STAGES_ADVICE_H
#define KT_STAGES_ADVICE_H

#include "store/result.h"

/* Sets the record's verdict and advice, from the rest of it and from the clusters' table. */
bool kt_record_advice(kt_context *ctx, kt_result *result);

#endif
