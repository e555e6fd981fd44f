/* SIGINT, SIGTERM and SIGUSR1 stop the library's running call. */
#ifndef KT_CLI_SIGNALS_H
#define KT_CLI_SIGNALS_H

#include <kt/context.h>

void cli_handle_signals(void);
/* The context that a signal stops, even one that came earlier; or NULL. */
void cli_stop_on_signal(kt_context *context);
/* Tells the handlers what is running; NULL between stages. */
void cli_note_stage(const char *stage);
/* Whether a write has met a pipe that its reader has closed. */
bool cli_pipe_was_closed(void);

#endif
