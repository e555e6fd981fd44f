#include "options.h"

#include <kt/context.h>

#include "help.h"
#include "text.h"

#include <getopt.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_OPTIONS = CLI_MOST_GROUPS * CLI_MOST_OPTIONS_IN_GROUP
};

/* getopt_long returns a short option's letter, so the codes of long options lie above those. The
 * command's own option i has FIRST_OPTION_CODE + i. */
enum {
    HELP_CODE = UCHAR_MAX + 1,
    VERSION_CODE,
    FIRST_OPTION_CODE
};

/* All of a command's options in one list, and in the two forms that getopt_long takes. */
typedef struct {
    cli_option *options[MOST_OPTIONS];
    size_t count;
    struct option long_options[MOST_OPTIONS + 3]; /* with --help, --version and the end mark */
    char letters[sizeof ":h" + 2 * (size_t)MOST_OPTIONS]; /* a letter and a colon for each */
} option_table;

static const char *command_name = "kt";

const char *cli_command_name(void) {
    return command_name;
}

void cli_wrong_call(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: error: ", command_name);
    char cause[2048];
    vsnprintf(cause, sizeof cause, format, arguments);
    cli_print_text(stderr, cause); /* it may quote an argument */
    fprintf(stderr, " (see %s --help)\n", command_name);
    va_end(arguments);
    exit(CLI_WRONG_CALL);
}

static void add_option(option_table *table, cli_option *option) {
    table->options[table->count] = option;
    table->long_options[table->count] =
        (struct option){.name = option->name,
                        .has_arg = option->argument ? required_argument : no_argument,
                        .val = FIRST_OPTION_CODE + (int)table->count};
    table->count++;
    if (option->letter) {
        char *end = strchr(table->letters, '\0');
        end[0] = option->letter;
        if (option->argument)
            end[1] = ':';
    }
}

static void fill_table(cli_command *command, option_table *table) {
    /* With the leading colon getopt prints nothing, and returns ':' for a missing value. */
    *table = (option_table){.letters = ":h"};
    for (size_t g = 0; g < cli_group_count(command); g++) {
        cli_group *group = &command->groups[g];
        for (size_t i = 0; i < cli_option_count(group); i++)
            add_option(table, &group->options[i]);
    }
    table->long_options[table->count] = (struct option){.name = "help", .val = HELP_CODE};
    table->long_options[table->count + 1] = (struct option){.name = "version", .val = VERSION_CODE};
}

/* NULL if getopt_long did not recognise an option. */
static cli_option *option_of(const option_table *table, int code) {
    if (code >= FIRST_OPTION_CODE)
        return table->options[code - FIRST_OPTION_CODE];
    for (size_t i = 0; i < table->count; i++)
        if (table->options[i]->letter == code)
            return table->options[i];
    return NULL;
}

/* Text that could not be written, as to a full disk, is a failure. */
__attribute__((noreturn)) static void exit_after_printing(void) {
    fflush(stdout);
    exit(ferror(stdout) ? CLI_FAILED_JOB : CLI_SUCCESS);
}

/* getopt_long tells why it failed in optopt: 0 for an unknown long option, the code of a long
 * option that was given a value, and otherwise the unknown letter. */
__attribute__((noreturn)) static void refuse_unrecognized(const char *typed) {
    if (optopt == 0)
        cli_wrong_call("there is no option %s", typed);
    if (optopt >= HELP_CODE)
        cli_wrong_call("%s takes no value", typed);
    cli_wrong_call("there is no option -%c", optopt);
}

/* getopt_long takes any unique prefix, which an option added later could make ambiguous, and so
 * break a script. */
static void refuse_abbreviation(const cli_option *option, char **argv) {
    bool value_stands_apart = optarg == argv[optind - 1]; /* --top 5, and not --top=5 */
    const char *typed = value_stands_apart ? argv[optind - 2] : argv[optind - 1];
    size_t length = strcspn(typed, "=");
    if (length != strlen("--") + strlen(option->name))
        cli_wrong_call("there is no option %.*s; did you mean --%s?", (int)length, typed,
                       option->name);
}

static void refuse_conflict(const option_table *table, const cli_option *option) {
    for (size_t i = 0; i < table->count; i++) {
        const cli_option *other = table->options[i];
        if (other != option && other->given && other->target == option->target)
            cli_wrong_call("--%s and --%s exclude each other", other->name, option->name);
    }
}

/* The option that getopt_long has just returned. It exits for anything else. */
static cli_option *recognize(const cli_command *command, const option_table *table, int code,
                             char **argv) {
    if (code == 'h' || code == HELP_CODE) {
        cli_print_help(command);
        exit_after_printing();
    }
    if (code == VERSION_CODE) {
        printf("%s %s\n", command->name, kt_version());
        exit_after_printing();
    }
    if (code == ':')
        cli_wrong_call("%s needs a value", argv[optind - 1]);
    cli_option *option = option_of(table, code);
    if (!option)
        refuse_unrecognized(argv[optind - 1]);
    if (code >= FIRST_OPTION_CODE)
        refuse_abbreviation(option, argv);
    return option;
}

static void take_option(const option_table *table, cli_option *option) {
    refuse_conflict(table, option);
    const char *expected = option->type->parse(option, optarg);
    if (expected)
        cli_wrong_call("--%s takes %s, not '%s'", option->name, expected, optarg);
    option->given = true;
}

static void take_operands(const cli_command *command, char **words, size_t count,
                          const char **operands) {
    if (count > command->operand_count)
        cli_wrong_call("expected only %s, but found '%s' too", command->operands,
                       words[command->operand_count]);
    if (count + command->optional_operands < command->operand_count)
        cli_wrong_call("expected %s", command->operands);
    for (size_t i = 0; i < command->operand_count; i++)
        operands[i] = i < count ? words[i] : NULL;
}

static void take_options(const cli_command *command, const option_table *table, bool those_first,
                         int argc, char **argv) {
    optind = 0; /* getopt starts over */
    for (;;) {
        int code = getopt_long(argc, argv, table->letters, table->long_options, NULL);
        if (code == -1)
            return;
        cli_option *option = recognize(command, table, code, argv);
        if (option->goes_first == those_first)
            take_option(table, option);
    }
}

void cli_parse(cli_command *command, int argc, char **argv, const char **operands) {
    command_name = command->name;
    option_table table;
    fill_table(command, &table);
    take_options(command, &table, true, argc, argv);
    take_options(command, &table, false, argc, argv);
    take_operands(command, argv + optind, (size_t)(argc - optind), operands);
}
