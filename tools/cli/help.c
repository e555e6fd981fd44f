/* --help, in the layout from which help2man makes the manual pages. */
#include "options.h"

#include <stdio.h>
#include <string.h>

enum {
    HELP_COLUMN = 28,
    LINE_WIDTH = 96
};

static void print_wrapped(const char *text, int column) {
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column + length > LINE_WIDTH)
            column = printf("\n%*s", HELP_COLUMN, "") - 1;
        else if (column > HELP_COLUMN)
            column += printf(" ");
        column += printf("%.*s", length, text);
        text += length + (text[length] == ' ');
    }
    printf("\n");
}

static void print_option(const cli_option *option) {
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("--%s%s%s", option->name, option->argument ? " " : "",
                     option->argument ? option->argument : "");
    if (column + 2 > HELP_COLUMN)
        column = printf("\n") - 1;
    printf("%*s", HELP_COLUMN - column, "");
    char value[64] = "", help[512];
    if (option->type && option->type->show && !option->given)
        option->type->show(option, value, sizeof value);
    snprintf(help, sizeof help, value[0] ? "%s (default: %s)" : "%s%s", option->help, value);
    print_wrapped(help, HELP_COLUMN);
}

void cli_print_help(const cli_command *command) {
    printf("Usage: %s [OPTION]... %s\n%s\n", command->name, command->operands, command->about);
    for (const cli_group *group = command->groups; group->title; group++) {
        printf("\n%s:\n", group->title);
        for (const cli_option *option = group->options; option->name; option++)
            print_option(option);
    }
    print_option(&(cli_option){"help", 'h', .help = "show this help"});
    print_option(&(cli_option){"version", .help = "show the version"});
    printf("\nExamples:\n%s\nExit status is 0 on success, 1 for a failed job and 2 for a wrong "
           "call.\n",
           command->examples);
}
