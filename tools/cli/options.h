/* Parses a command line by its description in command.h, and refuses a wrong call. */
#ifndef KT_CLI_OPTIONS_H
#define KT_CLI_OPTIONS_H

#include "command.h"

/* The exit statuses, as --help lists them. */
enum {
    CLI_SUCCESS = 0,
    CLI_FAILED_JOB = 1,
    CLI_WRONG_CALL = 2,
    CLI_CLOSED_PIPE = 141 /* what a shell shows of any command that SIGPIPE ends */
};

/* Stores each option in its target, and the command's `operand_count` operands in `operands`. It
 * exits after --help, --version or a wrong call. */
void cli_parse(cli_command *command, int argc, char **argv, const char **operands);

/* The name of the command that cli_parse was given, with which every message begins. */
const char *cli_command_name(void);

/* Prints an error that points to --help, and exits with CLI_WRONG_CALL. */
__attribute__((format(printf, 1, 2), noreturn)) void cli_wrong_call(const char *format, ...);

#endif
