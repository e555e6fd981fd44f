/* The command line that kt-run and kt-run-mpi share. */
#ifndef KT_CLI_RUN_COMMAND_H
#define KT_CLI_RUN_COMMAND_H

#include <kt/run.h>

#include "types.h"

#include <limits.h>

/* The first three fields are the arguments of kt_run. They point into the others, so the struct
 * must not be copied. */
typedef struct {
    const char *graph, *output;
    kt_run_options run;

    kt_read_options read;
    kt_cluster_options cluster;
    cli_list perturb, knockout;
    char default_output[PATH_MAX];
} cli_run_call;

/* `name` and `examples` are those of a cli_command. It exits as cli_parse does. */
void cli_parse_run(const char *name, const char *examples, int argc, char **argv,
                   cli_run_call *call);
void cli_run_call_free(cli_run_call *call);

#endif
