#include "help.h"

#include <stdio.h>
#include <string.h>

enum {
    HELP_COLUMN = 28, /* where an option's help begins; most options fit before it */
    LEAST_GAP = 2,    /* the manual page's maker splits an option from its help at two spaces */
    LINE_WIDTH = 96,  /* fits a terminal of 100 columns */
    DEFAULT_SIZE = 64,
    HELP_SIZE = 1024
};

/* Fills lines with words from HELP_COLUMN, where the cursor must be, to LINE_WIDTH. */
static void print_wrapped(const char *text) {
    int column = HELP_COLUMN;
    while (*text) {
        int length = (int)strcspn(text, " ");
        if (column + length > LINE_WIDTH) {
            printf("\n%*s", HELP_COLUMN, "");
            column = HELP_COLUMN;
        } else if (column > HELP_COLUMN) {
            column += printf(" ");
        }
        column += printf("%.*s", length, text);
        text += length;
        if (*text == ' ')
            text++;
    }
    printf("\n");
}

/* Prints such as "  -o, --output FILE", and moves on to HELP_COLUMN. */
static void print_synopsis(const cli_option *option) {
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("      ");
    column += printf("--%s", option->name);
    if (option->argument)
        column += printf(" %s", option->argument);
    if (column + LEAST_GAP > HELP_COLUMN) {
        printf("\n");
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
}

static void print_option(const cli_option *option) {
    print_synopsis(option);
    char shown_default[DEFAULT_SIZE] = "";
    if (option->type && option->type->show && !option->given)
        option->type->show(option, shown_default, sizeof shown_default);
    if (!shown_default[0]) {
        print_wrapped(option->help);
        return;
    }
    char help[HELP_SIZE];
    snprintf(help, sizeof help, "%s (default: %s)", option->help, shown_default);
    print_wrapped(help);
}

void cli_print_help(const cli_command *command) {
    printf("Usage: %s [OPTION]... %s\n%s\n", command->name, command->operands, command->about);
    for (size_t g = 0; g < cli_group_count(command); g++) {
        const cli_group *group = &command->groups[g];
        printf("\n%s:\n", group->title);
        for (size_t i = 0; i < cli_option_count(group); i++)
            print_option(&group->options[i]);
    }
    print_option(&(cli_option){.name = "help", .letter = 'h', .help = "show this help"});
    print_option(&(cli_option){.name = "version", .help = "show the version"});
    printf("\nExamples:\n%s\n", command->examples);
    printf("Exit status is 0 on success, 1 for a failed job, 2 for a wrong call and 141 for a "
           "closed pipe.\n");
}
