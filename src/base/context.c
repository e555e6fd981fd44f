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
    if (ctx->stop_requested)
        return kt_fail(ctx, KT_ERROR_STOPPED, "stopped on request");
    return ctx->status == KT_OK;
}
