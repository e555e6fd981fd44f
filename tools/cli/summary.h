#ifndef KT_CLI_SUMMARY_H
#define KT_CLI_SUMMARY_H

#include <kt/kt.h>

/* Tells what a result holds, on standard error, unless the command is quiet. */
kt_status cli_summarize(kt_context *context, const char *path, bool with_graph);

#endif
