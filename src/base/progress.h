/* The stages of a call, as its progress callback hears of them. */
#ifndef KT_BASE_PROGRESS_H
#define KT_BASE_PROGRESS_H

#include "base/context.h"

/* `stage` is a phrase such as "reading the graph", and must outlive the call. */
void kt_stage_begin(kt_context *ctx, const char *stage);
/* `fraction` is negative if unknown. Any thread may call this; only the caller's own reports. */
void kt_stage_progress(kt_context *ctx, double fraction);
/* The same, for a stage that knows how long it has left better than its share of the work. */
void kt_stage_time_left(kt_context *ctx, double seconds);
/* Has `warn` called, once, as soon as it is seen that the running stage will take hours. */
void kt_stage_if_long(kt_context *ctx, void (*warn)(kt_context *ctx, double hours));
/* Reports the stage as finished, unless the call has failed. */
void kt_stage_end(kt_context *ctx);

/* Seconds on a clock that never goes back. */
double kt_now(void);

#endif
