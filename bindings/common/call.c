#include "call.h"

#include "operations.h"
#include "spelling.h"

#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    STACK_BYTES = 8 << 20, /* what the commands' first thread usually has */
    SMALL = 10000,         /* nodes and entries, or the bytes of a file */
    WAIT_NANOSECONDS = 100000000,
    NANOSECONDS = 1000000000
};

typedef struct message {
    struct message *next;
    kt_severity severity;
    char text[];
} message;

/* A context, and the call that it serves for now. */
typedef struct {
    kt_context *context;
    kt_context_options options;
    pid_t process; /* a forked child may have other CPUs */
    ktb_call *call;
} session;

struct ktb_call {
    const ktb_language *language;
    const ktb_operation *operation;
    ktb_request request;
    ktb_outcome outcome;
    session *session;
    pthread_t thread;
    bool has_thread, was_stopped;

    pthread_mutex_t lock; /* of the rest */
    pthread_cond_t has_ended;
    bool ended;
    kt_progress progress;
    message *messages, **unread, **last;
};

/* Making a context takes longer than a whole run on a small graph, so the last one is kept: one of
 * a single thread, and one of any other count. */
static _Atomic(session *) idle_sessions[2];

static void keep_message(void *user, kt_severity severity, const char *text) {
    ktb_call *call = ((session *)user)->call;
    size_t size = strlen(text) + 1;
    message *kept = malloc(sizeof *kept + size);
    call->outcome.reply.out_of_memory |= !kept; /* a warning must not be lost in silence */
    if (!kept)
        return;
    kept->next = NULL;
    kept->severity = severity;
    memcpy(kept->text, text, size);
    pthread_mutex_lock(&call->lock);
    *call->last = kept;
    call->last = &kept->next;
    pthread_mutex_unlock(&call->lock);
}

/* The name of a stage is a literal of the library's, and so outlasts the report. */
static void keep_progress(void *user, const kt_progress *progress) {
    ktb_call *call = ((session *)user)->call;
    pthread_mutex_lock(&call->lock);
    call->progress = *progress;
    pthread_mutex_unlock(&call->lock);
}

static bool spell(void *user, const kt_term *term, char *text, size_t size) {
    return ktb_spell(((session *)user)->call->language, term, text, size);
}

static void free_session(session *s) {
    if (s)
        kt_context_free(s->context);
    free(s);
}

/* Whether starting a team of threads would take longer than the work. */
static bool is_small(const ktb_request *r) {
    double size = (double)(r->arrays.nodes + r->arrays.entries);
    struct stat file;
    if (r->graph)
        size = (double)(kt_graph_nodes(r->graph) + kt_graph_entries(r->graph));
    else if (r->result)
        size = (double)kt_result_nodes(r->result) + kt_result_number(r->result, "entries");
    else if (r->path) /* a pipe has no size, and a folder is only opened */
        size = !stat(r->path, &file) && file.st_size ? (double)file.st_size : INFINITY;
    return size * (double)(1 + r->run.stability + r->run.null_graphs) < SMALL;
}

static kt_status take_session(ktb_call *call) {
    kt_context_options options = call->request.context;
    if (!options.threads && is_small(&call->request))
        options.threads = 1;
    session *s = atomic_exchange(&idle_sessions[options.threads == 1], NULL);
    if (s && s->process == getpid() && s->options.threads == options.threads &&
        s->options.memory == options.memory) {
        s->call = call;
        call->session = s;
        return KT_OK;
    }
    free_session(s);
    s = malloc(sizeof *s);
    if (!s)
        return KT_ERROR_MEMORY;
    options.on_message = keep_message;
    options.on_progress = keep_progress;
    options.spell = spell;
    options.user = s;
    *s = (session){.options = options, .process = getpid(), .call = call};
    call->session = s;
    return kt_context_create(&options, &s->context);
}

/* A request to stop that came too late would end the context's next call. */
static void return_session(ktb_call *call) {
    session *s = call->session;
    call->session = NULL;
    if (s && s->context && !call->was_stopped)
        s = atomic_exchange(&idle_sessions[s->options.threads == 1], s);
    free_session(s);
}

static void fail(ktb_outcome *outcome, kt_status status, const char *error) {
    outcome->status = status;
    snprintf(outcome->error, sizeof outcome->error, "%s", error);
}

static void *work(void *user) {
    ktb_call *call = user;
    ktb_outcome *outcome = &call->outcome;
    ktb_job job = {.context = call->session->context,
                   .language = call->language,
                   .request = &call->request,
                   .reply = &outcome->reply};
    kt_status status = call->operation->run(&job);
    if (outcome->reply.out_of_memory)
        fail(outcome, KT_ERROR_MEMORY, "out of memory");
    else if (status != KT_OK)
        fail(outcome, status,
             outcome->reply.error ? outcome->reply.error : kt_context_error(job.context));
    pthread_mutex_lock(&call->lock);
    call->ended = true;
    pthread_cond_signal(&call->has_ended);
    pthread_mutex_unlock(&call->lock);
    return NULL;
}

/* The thread and its team take no signal from outside, so that the language's handlers run on the
 * language's own thread. */
static bool start_thread(ktb_call *call) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    sigset_t blocked, before;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        sigdelset(&blocked, faults[i]);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    pthread_sigmask(SIG_BLOCK, &blocked, &before);
    call->has_thread = pthread_create(&call->thread, &attributes, work, call) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return call->has_thread;
}

static void begin(ktb_call *call, const ktb_value *arguments, size_t count, bool only_check) {
    ktb_outcome *outcome = &call->outcome;
    if (!call->operation) {
        fail(outcome, KT_ERROR_ARGUMENT, "there is no such operation");
        return;
    }
    ktb_verdict verdict =
        ktb_parse(arguments, count, call->operation->sets, &call->request, outcome->error);
    outcome->status = verdict == KTB_UNDERSTOOD ? KT_OK : KT_ERROR_ARGUMENT;
    outcome->unknown_option = verdict == KTB_UNKNOWN_NAME;
    if (outcome->status != KT_OK || only_check)
        return;
    kt_status status = take_session(call);
    if (status != KT_OK)
        fail(outcome, status,
             "kt could not start: it is out of memory, or cannot read the machine's CPUs");
    else if (!start_thread(call))
        fail(outcome, KT_ERROR_MEMORY, "kt could not start a thread");
}

ktb_call *ktb_start(const ktb_language *language, const char *operation, const ktb_value *arguments,
                    size_t count, bool only_check) {
    ktb_call *call = calloc(1, sizeof *call);
    if (!call)
        return NULL;
    call->language = language;
    call->operation = ktb_find_operation(operation);
    call->unread = call->last = &call->messages;
    pthread_mutex_init(&call->lock, NULL);
    pthread_cond_init(&call->has_ended, NULL);
    begin(call, arguments, count, only_check);
    return call;
}

static void join(ktb_call *call) {
    if (call->has_thread)
        pthread_join(call->thread, NULL);
    call->has_thread = false;
    return_session(call);
}

bool ktb_wait(ktb_call *call) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += WAIT_NANOSECONDS;
    until.tv_sec += until.tv_nsec / NANOSECONDS;
    until.tv_nsec %= NANOSECONDS;
    pthread_mutex_lock(&call->lock);
    if (call->has_thread && !call->ended)
        pthread_cond_timedwait(&call->has_ended, &call->lock, &until);
    bool ended = !call->has_thread || call->ended;
    pthread_mutex_unlock(&call->lock);
    if (ended)
        join(call);
    return ended;
}

void ktb_stop(ktb_call *call) {
    if (call->has_thread) {
        call->was_stopped = true;
        kt_context_stop(call->session->context);
    }
    join(call);
}

void ktb_free(ktb_call *call) {
    if (!call)
        return;
    ktb_stop(call);
    ktb_reply_free(&call->outcome.reply);
    while (call->messages) {
        message *first = call->messages;
        call->messages = first->next;
        free(first);
    }
    pthread_mutex_destroy(&call->lock);
    pthread_cond_destroy(&call->has_ended);
    free(call);
}

const char *ktb_next_message(ktb_call *call, kt_severity *severity) {
    pthread_mutex_lock(&call->lock);
    message *next = *call->unread;
    if (next)
        call->unread = &next->next;
    pthread_mutex_unlock(&call->lock);
    if (!next)
        return NULL;
    *severity = next->severity;
    return next->text;
}

kt_progress ktb_progress(ktb_call *call) {
    pthread_mutex_lock(&call->lock);
    kt_progress progress = call->progress;
    pthread_mutex_unlock(&call->lock);
    return progress;
}

ktb_outcome *ktb_outcome_of(ktb_call *call) {
    return &call->outcome;
}
