#include "session.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t threads, memory;
static bool quiet, unbound;
static kt_context *volatile running;
static volatile sig_atomic_t signal_received;

cli_option *cli_general_options(void) {
    static cli_option options[] = {
        {"threads", 't', "N", &CLI_COUNT, &threads,
         "threads to run (default: the CPUs that this job may use)"},
        {"memory", 0, "SIZE", &CLI_SIZE, &memory,
         "stop before holding more than this, such as 16G (default: the cgroup's limit, or the "
         "machine's memory)"},
        {"quiet", 'q', NULL, &CLI_FLAG, &quiet, "print only warnings and errors"},
        {0}};
    return options;
}

void cli_leave_threads_unbound(void) {
    unbound = true;
}

bool cli_is_quiet(void) {
    return quiet;
}

static void show_message(void *user, kt_severity severity, const char *text) {
    (void)user;
    if (quiet && severity == KT_NOTE)
        return;
    cli_clear_progress();
    fprintf(stderr, "%s: %s: %s\n", cli_command_name(), severity == KT_NOTE ? "note" : "warning",
            text);
}

static void request_stop(int number) {
    if (signal_received == SIGINT && number == SIGINT) { /* a second Ctrl-C does not wait */
        signal(number, SIG_DFL);
        raise(number);
    }
    signal_received = number;
    if (running)
        kt_context_stop(running); /* NOLINT(bugprone-signal-handler): it only sets an atomic flag */
}

static void handle_signals(void) {
    struct sigaction stop = {.sa_handler = request_stop};
    sigaction(SIGINT, &stop, NULL);
    sigaction(SIGTERM, &stop, NULL);
    sigaction(SIGUSR1, &stop, NULL);
    /* A closed pipe and a file size limit become errors that can be reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

kt_context *cli_start(void) {
    kt_context_options options;
    kt_context_options_init(&options, sizeof options);
    options.threads = threads < INT_MAX ? (int)threads : INT_MAX;
    options.memory = memory;
    options.bind_threads = !unbound;
    options.on_message = show_message;
    options.on_progress = quiet ? NULL : cli_show_progress;
    cli_seconds();
    handle_signals();
    setenv("HWLOC_PLUGINS_PATH", "", 0); /* they find GPUs and take a while to load */
    kt_context *context;
    if (kt_context_create(&options, &context) != KT_OK) {
        fprintf(stderr,
                "%s: error: cannot start: out of memory, or hwloc cannot read this machine\n",
                cli_command_name());
        exit(1);
    }
    running = context;
    if (signal_received)
        kt_context_stop(context);
    return context;
}

int cli_finish(kt_context *context, kt_status status) {
    cli_clear_progress();
    if (status != KT_OK)
        fprintf(stderr, "%s: error: %s\n", cli_command_name(), kt_context_error(context));
    running = NULL;
    kt_context_free(context);
    return status == KT_OK ? 0 : status == KT_ERROR_ARGUMENT ? 2 : 1;
}
