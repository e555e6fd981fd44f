#include "signals.h"

#include "options.h"
#include "text.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

enum {
    SECONDS_OF_PATIENCE = 1
};

/* In these, igraph may not look for a request to stop for many seconds. They have nothing to save,
 * and no file open to write, so the command can simply end. */
static const char *const STAGES_IN_IGRAPH[] = {"reading the graph", "running Louvain",
                                               "laying out the network"};

/* Shared with the handlers. */
static kt_context *_Atomic context_to_stop;
static _Atomic int last_signal;
static _Atomic bool pipe_closed, may_be_stuck;
static cli_phrase stop_message;

static void end_if_stuck(int number) {
    (void)number;
    if (may_be_stuck) {
        (void)!write(STDERR_FILENO, stop_message.text, strlen(stop_message.text));
        _exit(CLI_FAILED_JOB);
    }
}

static void request_stop(int number) {
    if (last_signal == SIGINT && number == SIGINT) { /* a second Ctrl-C does not wait */
        signal(number, SIG_DFL);
        raise(number);
    }
    if (!last_signal) {
        signal(SIGALRM, end_if_stuck);
        alarm(SECONDS_OF_PATIENCE);
    }
    last_signal = number;
    if (context_to_stop)
        kt_context_stop(context_to_stop); /* NOLINT(bugprone-signal-handler): sets an atomic flag */
}

static void note_closed_pipe(int number) {
    (void)number;
    pipe_closed = true;
}

void cli_handle_signals(void) {
    stop_message = cli_format("%s%s: error: stopped on request\n",
                              isatty(STDERR_FILENO) ? "\n" : "", cli_command_name());
    struct sigaction stop = {.sa_handler = request_stop};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGUSR1, &stop, NULL); /* a batch system can send it ahead of a job's time limit */
    /* A closed pipe and a file size limit become errors, after which the call tidies up. */
    struct sigaction note = {.sa_handler = note_closed_pipe, .sa_flags = SA_RESTART};
    sigaction(SIGPIPE, &note, NULL);
    signal(SIGXFSZ, SIG_IGN);
}

void cli_stop_on_signal(kt_context *context) {
    context_to_stop = context;
    if (context && last_signal)
        kt_context_stop(context);
}

void cli_note_stage(const char *stage) {
    bool in_igraph = false;
    for (size_t i = 0; stage && i < sizeof STAGES_IN_IGRAPH / sizeof *STAGES_IN_IGRAPH; i++)
        in_igraph = in_igraph || !strcmp(stage, STAGES_IN_IGRAPH[i]);
    may_be_stuck = in_igraph;
}

bool cli_pipe_was_closed(void) {
    return pipe_closed;
}
