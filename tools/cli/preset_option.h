/* The option --preset, whose choices come from the library. */
#ifndef KT_CLI_PRESET_OPTION_H
#define KT_CLI_PRESET_OPTION_H

#include <kt/run.h>

#include "command.h"

/* What a preset sets. */
typedef struct {
    kt_run_options *run;
    kt_cluster_options *cluster;
} cli_preset_target;

cli_option cli_preset_option(cli_preset_target *target);

#endif
