/* The public calls on a context. */
#include <kt/context.h>

#include "base/memory.h"
#include "base/messages.h"
#include "base/options.h"
#include "base/threads.h"

/* Little work is lost to a kill, and saving the merges takes a small share of the time. */
static const double SECONDS_BETWEEN_CHECKPOINTS = 30;

void kt_context_options_init(kt_context_options *options, size_t size) {
    static const kt_context_options defaults = {0};
    kt_options_export(options, size, &defaults, sizeof defaults);
}

kt_status kt_context_create(const kt_context_options *options, kt_context **context) {
    *context = NULL;
    kt_context *ctx = calloc(1, sizeof *ctx);
    if (!ctx)
        return KT_ERROR_MEMORY;
    ctx->checkpoint_seconds = SECONDS_BETWEEN_CHECKPOINTS;
    if (kt_options_import(ctx, &ctx->options, sizeof ctx->options, options))
        kt_threads_choose(ctx);
    ctx->memory_limit = ctx->options.memory ? (double)ctx->options.memory : kt_available_memory();

    kt_status status = ctx->status;
    if (status == KT_OK)
        *context = ctx;
    else
        kt_context_free(ctx);
    return status;
}

void kt_context_free(kt_context *context) {
    if (!context)
        return;
    kt_threads_release(context);
    kt_messages_free(&context->messages);
    free(context->guards.items);
    free(context);
}

const char *kt_context_error(const kt_context *context) {
    return context->error;
}

int kt_context_threads(const kt_context *context) {
    return context->threads;
}

void kt_context_stop(kt_context *context) {
    context->stop_requested = true;
}
