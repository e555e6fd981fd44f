/* What every command shares: common options, the context, progress, signals and the exit status. */
#ifndef KT_CLI_SESSION_H
#define KT_CLI_SESSION_H

#include "options.h"

/* Each returns the same table on every call. */
cli_option *cli_general_options(void);
cli_option *cli_read_options(kt_read_options *read);
cli_option *cli_cluster_options(kt_cluster_options *cluster);

/* For commands whose launcher does the binding. */
void cli_leave_threads_unbound(void);
kt_context *cli_start(void);
bool cli_is_quiet(void);
/* Reports a failure, frees the context, and returns the exit status. */
int cli_finish(kt_context *context, kt_status status);

double cli_seconds(void);
void cli_show_progress(void *user, const kt_progress *progress);
void cli_clear_progress(void);
/* With control characters made harmless, cut or padded to `width` characters; 0 leaves it whole. */
void cli_print_text(const char *text, int width);

#endif
