#include "igraph/session.h"

#include <pthread.h>
#include <stdio.h>

/* Held from kt_igraph_begin to kt_igraph_end. It guards igraph's globals and the two below. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* What kt's handlers need. It is global because igraph passes them no pointer of ours. */
static struct {
    kt_context *ctx;
    char cause[512]; /* igraph's own words for the first error */
} current;

/* The calling program's settings. */
static struct {
    igraph_error_handler_t *on_error;
    igraph_warning_handler_t *on_warning;
    igraph_interruption_handler_t *on_interruption;
    igraph_attribute_table_t *attributes;
} saved;

/* A thread that had a session is not in the child. */
static void reset_in_child(void) {
    pthread_mutex_init(&lock, NULL);
}

__attribute__((constructor)) static void watch_for_forks(void) {
    pthread_atfork(NULL, NULL, reset_in_child);
}

/* igraph calls this at each level that an error passes, and the first knows most. A handler that
 * returns must free what the failed function held. */
static void keep_cause(const char *reason, const char *file, int line, igraph_error_t code) {
    (void)file, (void)line, (void)code;
    if (!current.cause[0])
        snprintf(current.cause, sizeof current.cause, "%s", reason);
    IGRAPH_FINALLY_FREE();
}

#if IGRAPH_VERSION_MAJOR == 0
static igraph_error_t check_for_stop(void *unused) {
    (void)unused;
    if (kt_proceed(current.ctx))
        return IGRAPH_SUCCESS;
    IGRAPH_FINALLY_FREE();
    return IGRAPH_INTERRUPTED;
}
#else
static igraph_bool_t check_for_stop(void) {
    return !kt_proceed(current.ctx);
}
#endif

void kt_igraph_begin(kt_context *ctx) {
    pthread_mutex_lock(&lock);
    current.ctx = ctx;
    current.cause[0] = '\0';
    saved.on_error = igraph_set_error_handler(keep_cause);
    saved.on_warning = igraph_set_warning_handler(igraph_warning_handler_ignore);
    saved.on_interruption = igraph_set_interruption_handler(check_for_stop);
    saved.attributes = igraph_set_attribute_table(&igraph_cattribute_table);
}

void kt_igraph_end(void) {
    assert(current.ctx);
    igraph_set_error_handler(saved.on_error);
    igraph_set_warning_handler(saved.on_warning);
    igraph_set_interruption_handler(saved.on_interruption);
    igraph_set_attribute_table(saved.attributes);
    current.ctx = NULL;
    pthread_mutex_unlock(&lock);
}

bool kt_igraph_check(kt_context *ctx, igraph_error_t code, const char *subject) {
    if (code == IGRAPH_SUCCESS)
        return true;
    kt_status status = code == IGRAPH_ENOMEM ? KT_ERROR_MEMORY : KT_ERROR_INPUT;
    const char *cause = current.cause[0] ? current.cause : igraph_strerror(code);
    return kt_fail(ctx, status, "%s: %s", subject, cause);
}
