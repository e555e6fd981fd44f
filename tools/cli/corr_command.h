/* The command line of kt-corr. */
#ifndef KT_CLI_CORR_COMMAND_H
#define KT_CLI_CORR_COMMAND_H

#include "session.h"

typedef struct {
    const char *result, *output, *matrix;
    kt_corr_options options;
    cli_list nodes; /* the caller frees its items */
} cli_corr_call;

void cli_parse_corr(const char *name, const char *examples, int argc, char **argv,
                    cli_corr_call *call);
kt_status cli_correlate(kt_context *context, const cli_corr_call *call);

#endif
