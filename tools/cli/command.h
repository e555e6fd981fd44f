/* A command line as data: a command, its groups of options, and the type of each option's value.
 * The same description drives parsing (options.h) and --help (help.h), and the manual page and the
 * completion are made from --help. */
#ifndef KT_CLI_COMMAND_H
#define KT_CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

/* Room in the tables below. The compiler warns of a table that outgrows it. */
enum {
    CLI_MOST_GROUPS = 8,
    CLI_MOST_OPTIONS_IN_GROUP = 20
};

typedef struct cli_option cli_option;

/* A kind of value. types.h has the common ones. */
typedef struct {
    /* Stores `value` in the option's target and returns NULL, or returns what was expected instead,
     * such as "a number". `value` is NULL for an option without an argument. */
    const char *(*parse)(const cli_option *option, const char *value);
    /* Writes the target's value, which --help shows as the default. To show none, it writes nothing
     * or is NULL. */
    void (*show)(const cli_option *option, char *text, size_t size);
} cli_type;

struct cli_option {
    const char *name;     /* without its dashes */
    char letter;          /* of its short form, or 0 */
    const char *argument; /* what --help calls the value, such as "FILE"; NULL if it takes none */
    const cli_type *type;
    void *target;   /* where the value goes; options with the same target exclude each other */
    int enumerator; /* for CLI_SETTER and CLI_WORD, which say what it means */
    const char *help;
    bool goes_first; /* it is taken before all others, wherever it stands, so that they override it
                      */
    bool given;      /* set by cli_parse */
};

/* A row of a table of options. With bare braces, clang-format would give each field a line. */
#define CLI_OPTION(...) ((cli_option){__VA_ARGS__})

/* The options under one heading of --help. */
typedef struct {
    const char *title;
    cli_option options[CLI_MOST_OPTIONS_IN_GROUP];
} cli_group;

typedef struct {
    const char *name;         /* such as "kt-diff" */
    const char *operands;     /* as the usage line has them, such as "BASE OTHER" */
    size_t operand_count;     /* this many must be given, */
    size_t optional_operands; /* less up to so many at the end, which are then NULL */
    const char *about;        /* its first line is a sentence, which also heads the manual page */
    const char *examples;     /* lines that are indented by two spaces and end in a newline */
    cli_group groups[CLI_MOST_GROUPS];
} cli_command;

/* How many of the array's places are filled. */
size_t cli_group_count(const cli_command *command);
size_t cli_option_count(const cli_group *group);

/* Whether the option of this name, which the command must have, was on the command line. */
bool cli_given(const cli_command *command, const char *name);

#endif
