/* The kinds of value that options take. */
#include "options.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *parse_flag(const cli_option *option, const char *value) {
    (void)value;
    *(bool *)option->target = true;
    return NULL;
}

static const char *parse_setter(const cli_option *option, const char *value) {
    (void)value;
    memcpy(option->target, &option->first, sizeof option->first);
    return NULL;
}

static const char *parse_text(const cli_option *option, const char *value) {
    *(const char **)option->target = value;
    return *value ? NULL : "some text";
}

static bool read_real(const char *value, double *number, char **end) {
    *number = strtod(value, end);
    return *end != value && isfinite(*number);
}

/* 1e6 is a million, as R prints it. */
static const char *parse_natural(const cli_option *option, const char *value) {
    char *end;
    double number;
    errno = 0;
    uint64_t exact = strtoull(value, &end, 10);
    if (isdigit((unsigned char)*value) && !*end && !errno && exact <= INT64_MAX)
        *(uint64_t *)option->target = exact;
    else if (read_real(value, &number, &end) && !*end && number >= 0 && number < 0x1p53 &&
             number == floor(number))
        *(uint64_t *)option->target = (uint64_t)number;
    else
        return "a whole number";
    return NULL;
}

static const char *parse_count(const cli_option *option, const char *value) {
    return parse_natural(option, value) || !*(uint64_t *)option->target ? "a whole number from 1"
                                                                        : NULL;
}

static void show_count(const cli_option *option, char *text, size_t size) {
    if (*(uint64_t *)option->target)
        snprintf(text, size, "%llu", (unsigned long long)*(uint64_t *)option->target);
}

static const char *parse_real(const cli_option *option, const char *value) {
    char *end;
    return read_real(value, option->target, &end) && !*end ? NULL : "a number";
}

static void show_real(const cli_option *option, char *text, size_t size) {
    if (*(double *)option->target > 0)
        snprintf(text, size, "%g", *(double *)option->target);
}

static const char *parse_word(const cli_option *option, const char *value) {
    int choice = option->first;
    for (const char *word = option->argument; *word; choice++) {
        size_t length = strcspn(word, "|");
        if (length == strlen(value) && !strncmp(word, value, length)) {
            memcpy(option->target, &choice, sizeof choice);
            return NULL;
        }
        word += length + (word[length] == '|');
    }
    return option->argument;
}

static void show_word(const cli_option *option, char *text, size_t size) {
    int choice;
    memcpy(&choice, option->target, sizeof choice);
    const char *word = option->argument;
    for (int skipped = option->first; skipped < choice; skipped++)
        word += strcspn(word, "|") + 1;
    if (choice >= option->first)
        snprintf(text, size, "%.*s", (int)strcspn(word, "|"), word);
}

/* Powers of 1024, as Slurm's --mem has them. */
static const char *parse_size(const cli_option *option, const char *value) {
    static const char units[] = "KMGT";
    char *end;
    double number;
    if (!read_real(value, &number, &end))
        return "a size such as 800M or 16G";
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit) {
        number = ldexp(number, 10 * (int)(unit - units + 1));
        end += 1 + (end[1] == 'i');
    }
    end += toupper((unsigned char)*end) == 'B';
    if (*end || number < 1 || number >= 0x1p63)
        return "a size such as 800M or 16G";
    *(uint64_t *)option->target = (uint64_t)number;
    return NULL;
}

/* The items are cut out of the argument in place. A backslash keeps a comma in a name. */
static const char *parse_list(const cli_option *option, const char *value) {
    cli_list *list = option->target;
    const char **items = realloc(list->items, (list->count + strlen(value) + 1) * sizeof *items);
    if (!items)
        return "a shorter list";
    list->items = items;
    char *out = (char *)value;
    for (const char *at = value, *item = out;; at++) {
        bool last = !*at;
        if (!last && *at != ',') {
            at += at[0] == '\\' && at[1] == ',';
            *out++ = *at;
            continue;
        }
        *out++ = '\0';
        item += strspn(item, " ");
        if (*item)
            items[list->count++] = item;
        if (last)
            return list->count ? NULL : "names with commas between";
        item = out;
    }
}

const cli_type CLI_FLAG = {parse_flag}, CLI_SETTER = {parse_setter}, CLI_TEXT = {parse_text},
               CLI_COUNT = {parse_count, show_count}, CLI_NATURAL = {parse_natural, show_count},
               CLI_REAL = {parse_real, show_real}, CLI_WORD = {parse_word, show_word},
               CLI_SIZE = {parse_size}, CLI_LIST = {parse_list};
