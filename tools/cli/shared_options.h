/* The options that several commands have. */
#ifndef KT_CLI_SHARED_OPTIONS_H
#define KT_CLI_SHARED_OPTIONS_H

#include <kt/cluster.h>
#include <kt/graph.h>

#include "command.h"

/* Each group's options write into the struct, which its init function must fill before parsing. */
cli_group cli_read_options(kt_read_options *read);
cli_group cli_cluster_options(kt_cluster_options *cluster);
/* After parsing those: exits if they contradict each other. */
void cli_check_cluster_options(const cli_command *command);

/* -o for a command that writes a table. `*path` stays as it is, NULL, for standard output. */
cli_option cli_table_output_option(const char **path);

#endif
