/* The command line of the main job. */
#ifndef KT_CLI_RUN_COMMAND_H
#define KT_CLI_RUN_COMMAND_H

#include "session.h"

#include <limits.h>

typedef struct {
    const char *graph, *output;
    kt_run_options run;
    kt_read_options read;
    kt_cluster_options cluster;
    cli_list perturb; /* the caller frees its items */
    char default_output[PATH_MAX];
} cli_run_call;

void cli_parse_run(const char *name, const char *examples, int argc, char **argv,
                   cli_run_call *call);

#endif
