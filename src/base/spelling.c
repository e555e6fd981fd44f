#include "base/spelling.h"

#include "base/ascii.h"

#include <stdio.h>
#include <string.h>

enum {
    TERM_SIZE = 512 /* an option and a value of KT_LONGEST_SHOWN bytes, each of them escaped */
};

/* The one-letter options that messages use. */
static const struct {
    const char *letter, *name;
} SHORT_OPTIONS[] = {{.letter = "-k", .name = "clusters"}, {.letter = "-o", .name = "output"}};

/* Cuts the first word off `*rest`, which becomes NULL if no more follow. */
static const char *take_word(char **rest) {
    return strsep(rest, " ");
}

static const char *long_name_of(const char *option) {
    for (size_t i = 0; i < KT_COUNT_OF(SHORT_OPTIONS); i++)
        if (!strcmp(option, SHORT_OPTIONS[i].letter))
            return SHORT_OPTIONS[i].name;
    assert(!strncmp(option, "--", 2));
    return option + 2;
}

/* Splits "[COMMAND] [OPTION [VALUE]]" in place. */
static kt_term parse_term(char *words, bool is_literal) {
    kt_term term = {0};
    if (words[0] != '-')
        term.command = take_word(&words);
    if (words)
        term.option = long_name_of(take_word(&words));
    if (words && is_literal && words[0] == '\'') { /* quotes are for the shell alone */
        words[strlen(words) - 1] = '\0';
        words++;
    }
    term.value = words;
    return term;
}

/* A text that is cut where its room ends. */
typedef struct {
    char *text;
    size_t length, size;
} line;

static void append(line *out, const char *text, size_t length) {
    length = kt_min(length, out->size - 1 - out->length);
    memcpy(out->text + out->length, text, length);
    out->length += length;
    out->text[out->length] = '\0';
}

static bool is_plain_word(const char *word) {
    for (const char *c = word; *c; c++)
        if (!kt_is_digit(*c) && (kt_lower(*c) < 'a' || kt_lower(*c) > 'z') && !strchr("_.", *c))
            return false;
    return *word;
}

/* In single quotes unless it needs none, so that it can be pasted into a shell. */
static void append_shell_word(line *out, const char *word) {
    if (is_plain_word(word)) {
        append(out, word, strlen(word));
        return;
    }
    append(out, "'", 1);
    for (const char *c = word; *c; c++) {
        if (*c == '\'')
            append(out, "'\\'", strlen("'\\'"));
        append(out, c, 1);
    }
    append(out, "'", 1);
}

/* `is_literal` says that the format itself has the term's value, if there is one. */
static void append_term(line *out, const kt_context_options *caller, const char *text,
                        size_t length, bool is_literal) {
    char words[TERM_SIZE], spelled[TERM_SIZE] = "";
    snprintf(words, sizeof words, "%.*s", (int)length, text);
    kt_term term = parse_term(words, is_literal);
    if (caller && caller->spell && caller->spell(caller->user, &term, spelled, sizeof spelled)) {
        append(out, spelled, strnlen(spelled, sizeof spelled));
    } else if (is_literal || !term.value) {
        append(out, text, length);
    } else {
        append(out, text, (size_t)(term.value - words));
        append_shell_word(out, term.value);
    }
}

/* What the backticks of a format are replaced by, to find them again in the message. */
enum {
    LITERAL_TERM = '(',
    TERM_WITH_ARGUMENT = '<',
    END_OF_TERM = ')'
};

static void mark_terms(const char *format, char marked[KT_MESSAGE_SIZE]) {
    assert(strlen(format) < KT_MESSAGE_SIZE);
    snprintf(marked, KT_MESSAGE_SIZE, "%s", format);
    for (char *at = strchr(marked, '`'); at; at = strchr(at, '`')) {
        char *opening = at++;
        *opening = LITERAL_TERM;
        for (; *at && *at != '`'; at++)
            if (*at == '%' && *++at != '%')
                *opening = TERM_WITH_ARGUMENT;
        assert(*at == '`');
        *at = END_OF_TERM;
    }
}

/* The message is formatted twice, with the format's backticks and with marks in their place. The
 * two differ only there, whatever the arguments hold. */
void kt_vspell(const kt_context_options *caller, char *text, size_t size, const char *format,
               va_list arguments) {
    char marked_format[KT_MESSAGE_SIZE], plain[KT_MESSAGE_SIZE], marked[KT_MESSAGE_SIZE];
    mark_terms(format, marked_format);
    va_list copy;
    va_copy(copy, arguments);
    vsnprintf(plain, sizeof plain, format, arguments);
    vsnprintf(marked, sizeof marked, marked_format, copy);
    va_end(copy);

    line out = {.text = text, .size = size};
    text[0] = '\0';
    const char *term = NULL; /* within `marked`, while one is open */
    for (size_t at = 0; plain[at]; at++) {
        if (plain[at] == marked[at]) {
            if (!term)
                append(&out, &plain[at], 1);
        } else if (marked[at] != END_OF_TERM) {
            term = &marked[at + 1];
        } else if (term) {
            append_term(&out, caller, term, (size_t)(&marked[at] - term), term[-1] == LITERAL_TERM);
            term = NULL;
        }
    }
}

kt_phrase kt_spell(const kt_context *ctx, const char *format, ...) {
    kt_phrase phrase;
    va_list arguments;
    va_start(arguments, format);
    kt_vspell(&ctx->options, phrase.text, sizeof phrase.text, format, arguments);
    va_end(arguments);
    return phrase;
}
