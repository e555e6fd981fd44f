#include "base/progress.h"

#include "base/messages.h"
#include "base/threads.h"

#include <omp.h>
#include <time.h>

/* Often enough for a bar to look smooth. */
static const double SECONDS_BETWEEN_REPORTS = 0.1;

/* A stage is long if it has an hour left, and can tell once it has run for a few seconds. */
static const double HOUR = 3600, SECONDS_TO_TELL = 5;

double kt_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void report(kt_context *ctx, double fraction, bool finished) {
    ctx->last_report = kt_now();
    kt_progress progress = {.stage = ctx->stage,
                            .fraction = fraction,
                            .seconds = ctx->last_report - ctx->stage_began,
                            .finished = finished};
    if (ctx->options.on_progress)
        ctx->options.on_progress(ctx->options.user, &progress);
}

/* The warning is of this machine and not of the result, so the run's record does not keep it. */
static void check_length(kt_context *ctx, double fraction) {
    double seconds = ctx->last_report - ctx->stage_began;
    if (!ctx->warn_if_long || fraction <= 0 || seconds < SECONDS_TO_TELL)
        return;
    double left = seconds * (1 - fraction) / fraction;
    if (left < HOUR)
        return;
    size_t kept = ctx->messages.count;
    ctx->warn_if_long(ctx, left / HOUR);
    kt_messages_truncate(&ctx->messages, kept);
    ctx->warn_if_long = NULL;
}

void kt_stage_begin(kt_context *ctx, const char *stage) {
    kt_threads_bind(ctx);
    ctx->stage = stage;
    ctx->warn_if_long = NULL;
    ctx->stage_began = kt_now();
    report(ctx, 0, false);
}

void kt_stage_progress(kt_context *ctx, double fraction) {
    if (omp_get_thread_num() != 0 || !ctx->stage)
        return;
    if (kt_now() - ctx->last_report < SECONDS_BETWEEN_REPORTS)
        return;
    report(ctx, fraction, false);
    check_length(ctx, fraction);
}

void kt_stage_time_left(kt_context *ctx, double seconds) {
    double so_far = kt_now() - ctx->stage_began;
    kt_stage_progress(ctx, so_far / (so_far + seconds));
}

void kt_stage_if_long(kt_context *ctx, void (*warn)(kt_context *ctx, double hours)) {
    ctx->warn_if_long = warn;
}

void kt_stage_end(kt_context *ctx) {
    if (ctx->status == KT_OK && ctx->stage)
        report(ctx, 1, true);
    ctx->stage = NULL;
}
