/* What kt-screen and kt-screen-mpi share: the command line, the call that it asks for, and the
 * summary. */
#ifndef KT_CLI_SCREEN_COMMAND_H
#define KT_CLI_SCREEN_COMMAND_H

#include <kt/screen.h>

#include "types.h"

typedef struct {
    const char *graph;
    const char *output;  /* for the ranked table; NULL for standard output */
    const char *effects; /* NULL if they are not wanted */
    kt_screen_options options;
    kt_read_options read;
    cli_list nodes; /* holds options.nodes */
} cli_screen_call;

/* `name` and `examples` are those of a cli_command. It exits as cli_parse does. */
void cli_parse_screen(const char *name, const char *examples, int argc, char **argv,
                      cli_screen_call *call);
void cli_screen_call_free(cli_screen_call *call);

kt_status cli_screen(kt_context *context, kt_graph *graph, const cli_screen_call *call);

#endif
