#include "base/context.h"

#include "base/messages.h"
#include "base/spelling.h"
#include "base/utf8.h"

#include <stdlib.h>

void kt_enter(kt_context *ctx) {
    ctx->status = KT_OK;
    ctx->error[0] = '\0';
    kt_messages_free(&ctx->messages);
}

kt_status kt_leave(kt_context *ctx) {
    assert(!ctx->holding);
    ctx->stage = NULL;
    free(ctx->guards.items);
    ctx->guards = (kt_guards){0};
    if (ctx->status == KT_ERROR_STOPPED) /* a request to stop ends one call */
        ctx->stop_requested = false;
    return ctx->status;
}

kt_context kt_step_aside(const kt_context *parent, int threads) {
    kt_context aside = {.options = parent->options,
                        .threads = threads,
                        .topology = parent->topology,
                        .memory_limit = parent->memory_limit,
                        .parent = parent,
                        .kernel_rank = parent->kernel_rank,
                        .search = parent->search};
    aside.options.on_message = NULL;
    aside.options.on_progress = NULL;
    return aside;
}

bool kt_rejoin(kt_context *parent, kt_context *aside) {
    kt_messages_free(&aside->messages);
    kt_proceed(parent); /* its own reason to stop comes first */
    if (aside->status != KT_OK)
        kt_set_error(parent, aside->status, "%s", aside->error);
    return parent->status == KT_OK;
}

void kt_set_error(kt_context *ctx, kt_status status, const char *format, ...) {
    assert(status != KT_OK);
    kt_status none = KT_OK;
    if (!atomic_compare_exchange_strong(&ctx->status, &none, status))
        return;
    va_list arguments;
    va_start(arguments, format);
    kt_vspell(&ctx->options, ctx->error, sizeof ctx->error, format, arguments);
    va_end(arguments);
    kt_utf8_make_printable(ctx->error); /* it may quote a user's file, and goes to a terminal */
}

bool kt_forgive(kt_context *ctx, kt_status status) {
    if (ctx->status == status) {
        ctx->status = KT_OK;
        ctx->error[0] = '\0';
    }
    return ctx->status == KT_OK;
}

bool kt_proceed(kt_context *ctx) {
    const kt_context *parent = ctx->parent;
    if (ctx->stop_requested || (parent && (parent->stop_requested || parent->status != KT_OK)))
        return kt_fail(ctx, KT_ERROR_STOPPED, "stopped on request");
    return ctx->status == KT_OK;
}
