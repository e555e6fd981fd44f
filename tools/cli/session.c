#include "session.h"

#include "options.h"
#include "progress.h"
#include "signals.h"
#include "text.h"
#include "types.h"
#include "ulimit.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
    uint64_t threads, memory; /* 0 leaves the choice to the library */
    bool quiet, unbound;
} settings;

cli_group cli_general_options(void) {
    return (cli_group){
        .title = "General",
        .options = {
            CLI_OPTION(.name = "threads", .letter = 't', .argument = "N", .type = &CLI_COUNT,
                       .target = &settings.threads,
                       .help = "threads to run (default: the CPUs that this job may use)"),
            CLI_OPTION(.name = "memory", .argument = "SIZE", .type = &CLI_SIZE,
                       .target = &settings.memory,
                       .help = "stop before holding more than this, such as 16G (default: the "
                               "cgroup's limit, or the machine's memory)"),
            CLI_OPTION(.name = "quiet", .letter = 'q', .type = &CLI_FLAG, .target = &settings.quiet,
                       .help = "print only warnings and errors"),
        }};
}

bool cli_is_quiet(void) {
    return settings.quiet;
}

void cli_leave_threads_unbound(void) {
    settings.unbound = true;
}

static void print_message(const char *kind, const char *text) {
    cli_clear_progress();
    fprintf(stderr, "%s: %s: %s\n", cli_command_name(), kind, text);
}

static void show_message(void *user, kt_severity severity, const char *text) {
    (void)user;
    if (severity != KT_NOTE)
        print_message("warning", text);
    else if (!settings.quiet)
        print_message("note", text);
}

static void follow_progress(void *user, const kt_progress *progress) {
    cli_note_stage(progress->finished ? NULL : progress->stage);
    if (!settings.quiet)
        cli_show_progress(user, progress);
}

static kt_context_options context_options(void) {
    kt_context_options options;
    kt_context_options_init(&options, sizeof options);
    options.threads = settings.threads < INT_MAX ? (int)settings.threads : INT_MAX;
    options.memory = settings.memory;
    options.bind_threads = !settings.unbound;
    options.on_message = show_message;
    options.on_progress = follow_progress;
    return options;
}

kt_context *cli_start(void) {
    cli_adapt_to_limits();
    cli_start_clock();
    cli_handle_signals();
    /* hwloc's plugins take a while to load, and only find devices such as GPUs. */
    setenv("HWLOC_PLUGINS_PATH", "", 0);
    kt_context_options options = context_options();
    kt_context *context;
    if (kt_context_create(&options, &context) != KT_OK) {
        print_message("error", "cannot start: out of memory, or hwloc cannot read this machine");
        exit(CLI_FAILED_JOB);
    }
    cli_stop_on_signal(context);
    return context;
}

static int report(const kt_context *context, kt_status status) {
    int unwritten = fflush(stdout) || ferror(stdout) ? errno : 0;
    /* The reader has all that it wants, as `head` has. */
    if (cli_pipe_was_closed() &&
        (unwritten ||
         (status == KT_ERROR_OUTPUT && strstr(kt_context_error(context), strerror(EPIPE)))))
        return CLI_CLOSED_PIPE;
    if (status != KT_OK) {
        print_message("error", kt_context_error(context));
        return status == KT_ERROR_ARGUMENT ? CLI_WRONG_CALL : CLI_FAILED_JOB;
    }
    if (unwritten)
        print_message("error",
                      cli_format("standard output: cannot write: %s", strerror(unwritten)).text);
    return unwritten ? CLI_FAILED_JOB : CLI_SUCCESS;
}

int cli_finish(kt_context *context, kt_status status) {
    cli_note_stage(NULL);
    cli_clear_progress();
    int exit_status = report(context, status);
    cli_stop_on_signal(NULL);
    kt_context_free(context);
    return exit_status;
}
