/* Command-line options from tables, which also make --help. A wrong call exits with status 2. */
#ifndef KT_CLI_OPTIONS_H
#define KT_CLI_OPTIONS_H

#include <kt/kt.h>

typedef struct cli_option cli_option;

typedef struct {
    /* Stores the value, or returns what was expected instead. */
    const char *(*parse)(const cli_option *option, const char *value);
    /* Writes the present value, which --help shows as the default. May be NULL. */
    void (*show)(const cli_option *option, char *text, size_t size);
} cli_type;

struct cli_option {
    const char *name;
    char letter;
    const char *argument; /* NULL for a flag; for a word, the choices with '|' between */
    const cli_type *type;
    void *target;
    const char *help;
    int first; /* of a word, the value of its first choice; of a setter, the value that it sets */
    bool given;
};

typedef struct {
    const char *title;
    cli_option *options; /* ends with one without a name */
} cli_group;

typedef struct {
    const char **items;
    size_t count;
} cli_list;

extern const cli_type CLI_FLAG, /* bool */
    CLI_SETTER,                 /* an enum; two setters of one target exclude each other */
    CLI_TEXT,                   /* const char * */
    CLI_COUNT,                  /* uint64_t, from 1 */
    CLI_NATURAL,                /* uint64_t, from 0 */
    CLI_REAL,                   /* double */
    CLI_WORD,                   /* an enum */
    CLI_SIZE,                   /* uint64_t bytes */
    CLI_LIST;                   /* cli_list, from commas and from repeats of the option */

typedef struct {
    const char *name, *operands, *about, *examples;
    size_t operand_count;
    cli_group groups[8]; /* ends with one without a title */
} cli_command;

/* Stores the operands, and the command's name for later messages. */
void cli_parse(const cli_command *command, int argc, char **argv, const char **operands);
bool cli_given(const cli_command *command, const char *name);
__attribute__((format(printf, 1, 2), noreturn)) void cli_wrong_call(const char *format, ...);
const char *cli_command_name(void);
void cli_print_help(const cli_command *command);
/* Ends --help and --version, with status 1 if their text could not be written. */
__attribute__((noreturn)) void cli_exit_after_printing(void);

#endif
