#include "spelling.h"

#include "options.h"

#include <stdio.h>
#include <string.h>

enum {
    WORD_SIZE = 64,
    TERM_SIZE = 512
};

static const char WORD_LETTERS[] = "abcdefghijklmnopqrstuvwxyz-";

static const ktb_option *option_named(const char *long_option) {
    char name[WORD_SIZE];
    snprintf(name, sizeof name, "%s", long_option);
    for (char *dash = strchr(name, '-'); dash; dash = strchr(dash, '-'))
        *dash = '_';
    return ktb_find_option(name, ~0U);
}

/* A number, or a placeholder such as N. A column's name stays a text even if it is a number. */
static bool needs_no_quotes(const ktb_option *option, const char *value) {
    bool is_number = strspn(value, "0123456789.") == strlen(value) && strpbrk(value, "0123456789");
    return option->type != KTB_TEXT && (is_number || !strcmp(value, "N"));
}

/* As a string of either language. */
static void quote(const char *value, char quoted[TERM_SIZE]) {
    size_t length = 0;
    quoted[length++] = '"';
    for (; *value && length + sizeof "\\\"\"" <= TERM_SIZE; value++) {
        if (*value == '"' || *value == '\\')
            quoted[length++] = '\\';
        quoted[length++] = *value;
    }
    memcpy(quoted + length, "\"", sizeof "\"");
}

static void spell_option(const ktb_language *language, const ktb_option *option, const char *value,
                         char *text, size_t size) {
    const char *equals = language->equals;
    if (option->type == KTB_DENIAL) { /* no_header and undirected */
        const char *denied = option->name + strlen(option->name[0] == 'n' ? "no_" : "un");
        snprintf(text, size, "%s%s%s", denied, equals, language->no);
    } else if (option->type == KTB_BOOL || option->type == KTB_CHOICE) {
        snprintf(text, size, "%s%s%s", option->name, equals, language->yes);
    } else if (value) {
        char quoted[TERM_SIZE];
        quote(value, quoted);
        snprintf(text, size, "%s%s%s", option->name, equals,
                 needs_no_quotes(option, value) ? value : quoted);
    } else {
        snprintf(text, size, "%s", option->name);
    }
}

/* What the packages lack keeps the commands' spelling. */
bool ktb_spell(const ktb_language *language, const kt_term *term, char *text, size_t size) {
    const ktb_option *option = term->option ? option_named(term->option) : NULL;
    if (term->option && !option)
        return false;
    char argument[TERM_SIZE] = "";
    if (option)
        spell_option(language, option, term->value, argument, sizeof argument);
    if (!term->command)
        snprintf(text, size, "%s", argument);
    else if (!strcmp(term->command, "kt-run"))
        snprintf(text, size, "%s(%s)", language->run, argument);
    else if (!strcmp(term->command, "kt-cluster"))
        snprintf(text, size, "%s(%s)", language->cut, argument);
    else
        return false;
    return true;
}

/* Copies the word that follows `prefix`, if the text begins so, and moves past both. */
static const char *take_word(const char **text, const char *prefix, char word[WORD_SIZE]) {
    if (strncmp(*text, prefix, strlen(prefix)) != 0)
        return NULL;
    const char *start = *text + strlen(prefix);
    size_t length = strspn(start, WORD_LETTERS);
    snprintf(word, WORD_SIZE, "%.*s", (int)length, start);
    *text = start + length;
    return word;
}

/* Spells the term at the start of `*advice`, if there is one, and moves past it. Advice has no text
 * of a user's, and gives a value only to options that take a word. */
static bool take_term(const ktb_language *language, const char **advice, char spelled[TERM_SIZE]) {
    char command[WORD_SIZE], name[WORD_SIZE], value[WORD_SIZE];
    const char *rest = *advice;
    kt_term term = {0};
    if (!strncmp(rest, "kt-", strlen("kt-")))
        term.command = take_word(&rest, "", command);
    term.option = take_word(&rest, term.command ? " --" : "--", name);
    const ktb_option *option = term.option ? option_named(term.option) : NULL;
    if (option && (option->type == KTB_PRESET || option->type == KTB_TEXT))
        term.value = take_word(&rest, " ", value);
    if (rest == *advice || !ktb_spell(language, &term, spelled, TERM_SIZE))
        return false;
    *advice = rest;
    return true;
}

void ktb_respell_advice(const ktb_language *language, const char *advice, char *text, size_t size) {
    size_t length = 0;
    text[0] = '\0';
    while (*advice && length + 1 < size) {
        char spelled[TERM_SIZE] = {*advice};
        if (!take_term(language, &advice, spelled))
            advice++;
        length += (size_t)snprintf(text + length, size - length, "%s", spelled);
    }
}
