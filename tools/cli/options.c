#include "options.h"

#include <getopt.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_OPTIONS = 64,
    FIRST_CODE = 256,
    HELP = FIRST_CODE + MOST_OPTIONS,
    VERSION
};

static const char *command_name = "kt";

const char *cli_command_name(void) {
    return command_name;
}

void cli_wrong_call(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: error: ", command_name);
    vfprintf(stderr, format, arguments);
    fprintf(stderr, " (see %s --help)\n", command_name);
    va_end(arguments);
    exit(2);
}

void cli_exit_after_printing(void) {
    exit(fflush(stdout) || ferror(stdout) ? 1 : 0);
}

typedef struct {
    cli_option *options[MOST_OPTIONS];
    size_t count;
    struct option long_options[MOST_OPTIONS + 3];
    char letters[2 * MOST_OPTIONS + 3];
} table;

static void build(const cli_command *command, table *t) {
    char *letter = stpcpy(t->letters, ":h");
    for (const cli_group *group = command->groups; group->title; group++)
        for (cli_option *option = group->options; option->name; option++, t->count++) {
            t->options[t->count] = option;
            t->long_options[t->count] =
                (struct option){option->name, option->argument ? required_argument : no_argument,
                                NULL, FIRST_CODE + (int)t->count};
            if (option->letter)
                *letter++ = option->letter;
            if (option->letter && option->argument)
                *letter++ = ':';
        }
    t->long_options[t->count] = (struct option){"help", no_argument, NULL, HELP};
    t->long_options[t->count + 1] = (struct option){"version", no_argument, NULL, VERSION};
}

static cli_option *option_of(const table *t, int code) {
    for (size_t i = 0; i < t->count; i++)
        if (code == FIRST_CODE + (int)i || (code && code == t->options[i]->letter))
            return t->options[i];
    return NULL;
}

/* getopt takes any unique prefix, which a later option could make ambiguous and so break a script.
 */
static void refuse_abbreviation(const cli_option *option, char **argv) {
    const char *typed = argv[optind - 1 - (optarg && optarg == argv[optind - 1])];
    if (strcspn(typed + 2, "=") != strlen(option->name))
        cli_wrong_call("there is no option %.*s; did you mean --%s?", (int)strcspn(typed, "="),
                       typed, option->name);
}

static void take(const table *t, cli_option *option) {
    for (size_t i = 0; i < t->count; i++)
        if (t->options[i] != option && t->options[i]->given &&
            t->options[i]->target == option->target)
            cli_wrong_call("--%s and --%s exclude each other", t->options[i]->name, option->name);
    const char *expected = option->type->parse(option, optarg);
    if (expected)
        cli_wrong_call("--%s takes %s, not '%s'", option->name, expected, optarg);
    option->given = true;
}

void cli_parse(const cli_command *command, int argc, char **argv, const char **operands) {
    table t = {0};
    command_name = command->name;
    build(command, &t);
    for (int code; (code = getopt_long(argc, argv, t.letters, t.long_options, NULL)) != -1;) {
        cli_option *option = option_of(&t, code);
        if (code == 'h' || code == HELP)
            cli_print_help(command);
        if (code == VERSION)
            printf("%s %s\n", command->name, kt_version());
        if (code == 'h' || code == HELP || code == VERSION)
            cli_exit_after_printing();
        if (code == ':')
            cli_wrong_call("%s needs a value", argv[optind - 1]);
        if (!option && optopt && optopt < FIRST_CODE)
            cli_wrong_call("there is no option -%c", optopt);
        if (!option)
            cli_wrong_call(optopt ? "%s takes no value" : "there is no option %s",
                           argv[optind - 1]);
        if (code >= FIRST_CODE)
            refuse_abbreviation(option, argv);
        take(&t, option);
    }
    size_t count = (size_t)(argc - optind);
    if (count > command->operand_count)
        cli_wrong_call("expected only %s, but found '%s' too", command->operands,
                       argv[optind + (int)command->operand_count]);
    if (count < command->operand_count)
        cli_wrong_call("expected %s", command->operands);
    memcpy(operands, argv + optind, count * sizeof *operands);
}

bool cli_given(const cli_command *command, const char *name) {
    for (const cli_group *group = command->groups; group->title; group++)
        for (const cli_option *option = group->options; option->name; option++)
            if (option->given && !strcmp(option->name, name))
                return true;
    return false;
}
