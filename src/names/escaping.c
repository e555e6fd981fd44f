#include "names/escaping.h"

#include "base/utf8.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define FORMULA_MARKS "=+-@"
#define CODE_FORMAT "\\u%04x"

enum {
    CODE_LENGTH = sizeof "\\u0000" - 1
};

/* Each character of the first is written as a backslash and that of the second. */
static const char ESCAPED[] = "\t\n\r\\", ESCAPES[] = "tnr\\";

static bool is_among(char c, const char *set) {
    return c && strchr(set, c);
}

/* Whether a formula's first character follows the apostrophes at the front, if any. */
static bool starts_like_formula(kt_span name) {
    size_t at = 0;
    while (at < name.length && name.text[at] == '\'')
        at++;
    return at < name.length && is_among(name.text[at], FORMULA_MARKS);
}

/* A name that looks guarded already gets another apostrophe, so that one can always be taken off.
 */
static bool needs_guard(kt_span name) {
    double number;
    return starts_like_formula(name) &&
           !(kt_parse_real(name.text, name.length, &number) && isfinite(number));
}

/* Every name in a table passes through here, so the loop has no branch. 0xc2 starts each of the
 * control characters above ASCII. */
static bool may_need_escapes(kt_span name) {
    bool found = false;
    for (size_t i = 0; i < name.length; i++) {
        unsigned char c = (unsigned char)name.text[i];
        found |= (c < ' ') | (c == '\\') | (c == '"') | (c == 0x7f) | (c == 0xc2);
    }
    return found;
}

static bool has_space_at_an_end(kt_span name) {
    return name.length && (name.text[0] == ' ' || name.text[name.length - 1] == ' ');
}

/* `by_codes` spells every special character by its code, and then needs no guard and no quotes. */
static void add_escaped(kt_text *text, kt_span name, bool by_codes) {
    bool guarded = needs_guard(name);
    if (guarded && !by_codes)
        kt_text_string(text, "'");
    for (size_t at = 0; at < name.length;) {
        char c = name.text[at], code[sizeof "\\u00000000"];
        size_t length = kt_utf8_control_length(name.text + at, name.length - at);
        bool is_special = is_among(c, ESCAPED) || c == '"' || (at == 0 && (guarded || c == ' ')) ||
                          (at + 1 == name.length && c == ' ');
        if (is_among(c, ESCAPED) && !by_codes) {
            kt_text_add(text, (char[]){'\\', ESCAPES[strchr(ESCAPED, c) - ESCAPED]}, 2);
        } else if (length || (is_special && by_codes)) {
            /* The last byte of a control character is its code. */
            snprintf(code, sizeof code, CODE_FORMAT,
                     (unsigned char)name.text[at + kt_max(length, 1) - 1]);
            kt_text_string(text, code);
        } else {
            kt_text_add(text, &c, 1);
        }
        at += kt_max(length, 1);
    }
}

/* R and pandas would take a bare quote for the start of a field that swallows later rows. */
static void add_in_quotes(kt_text *text, kt_span field) {
    kt_text_string(text, "\"");
    for (size_t i = 0; i < field.length; i++)
        kt_text_add(text, field.text[i] == '"' ? "\"\"" : field.text + i,
                    field.text[i] == '"' ? 2 : 1);
    kt_text_string(text, "\"");
}

/* Without an index, no name looks like a spelling. */
static bool is_other_name(const kt_names *names, size_t node, kt_span spelling) {
    uint32_t found = names->by_hash ? kt_names_find(names, spelling) : KT_NO_NODE;
    return found != KT_NO_NODE && found != node;
}

/* Some readers, kt among them, trim a field, or take a backslash before a quote for an escape. */
static bool is_misread(const kt_names *names, size_t node, kt_span bare, kt_span field) {
    return has_space_at_an_end(bare) || memmem(field.text, field.length, "\\\"", 2) ||
           is_other_name(names, node, bare) || is_other_name(names, node, field);
}

static void add_spelled(kt_text *text, const kt_names *names, size_t node, kt_span name) {
    kt_text escaped = {.ctx = text->ctx};
    add_escaped(&escaped, name, false);
    kt_span bare = {escaped.bytes, escaped.length};
    size_t start = text->length;
    if (memchr(name.text, '"', name.length))
        add_in_quotes(text, bare);
    else
        kt_text_add(text, bare.text, bare.length);
    if (text->ctx->status == KT_OK &&
        is_misread(names, node, bare, (kt_span){text->bytes + start, text->length - start})) {
        text->length = start;
        add_escaped(text, name, true);
    }
    free(escaped.bytes);
}

void kt_text_name(kt_text *text, const kt_names *names, size_t node, char after) {
    if (!names->starts) {
        kt_text_integer(text, kt_integer_name_of(names, node), after);
        return;
    }
    char unused[KT_NUMBER_SIZE];
    kt_span name = kt_name_of(names, node, unused);
    if (may_need_escapes(name) || needs_guard(name) || has_space_at_an_end(name))
        add_spelled(text, names, node, name);
    else
        kt_text_add(text, name.text, name.length);
    kt_text_add(text, &after, 1);
}

bool kt_names_prepare_spelling(kt_context *ctx, kt_names *names) {
    if (!names->starts)
        return true;
    bool looks_spelled = memchr(names->bytes, '\\', names->starts[names->count]);
    for (size_t node = 0; node < names->count && !looks_spelled; node++)
        looks_spelled = names->starts[node] < names->starts[node + 1] &&
                        is_among(names->bytes[names->starts[node]], "'\"");
    return !looks_spelled || kt_names_index(ctx, names);
}

/* These two work in place, and return the new length. */
static size_t remove_quotes(char *text, size_t length) {
    size_t kept = 0;
    for (size_t at = 1; at + 1 < length; at += text[at] == '"' ? 2 : 1)
        text[kept++] = text[at];
    return kept;
}

static size_t remove_escapes(char *text, size_t length) {
    size_t kept = 0;
    for (size_t at = text[0] == '\'' && starts_like_formula((kt_span){text, length}); at < length;
         at++) {
        bool escape = text[at] == '\\' && at + 1 < length;
        char digits[CODE_LENGTH] = "";
        if (escape && text[at + 1] == 'u' && at + CODE_LENGTH <= length)
            memcpy(digits, text + at + 2, CODE_LENGTH - 2);
        if (strspn(digits, "0123456789abcdefABCDEF") == CODE_LENGTH - 2) {
            kept += kt_utf8_encode((unsigned)strtoul(digits, NULL, 16), text + kept);
            at += CODE_LENGTH - 1;
        } else if (escape && is_among(text[at + 1], ESCAPES)) {
            text[kept++] = ESCAPED[strchr(ESCAPES, text[++at]) - ESCAPES];
        } else {
            text[kept++] = text[at];
        }
    }
    return kept;
}

/* If memory runs out here, the name is only not found. */
static uint32_t find_unspelled(const kt_names *names, kt_span name, bool quoted) {
    char *text = malloc(name.length);
    if (!text)
        return KT_NO_NODE;
    memcpy(text, name.text, name.length);
    size_t length = quoted ? remove_quotes(text, name.length) : name.length;
    uint32_t node = kt_names_find(names, (kt_span){text, remove_escapes(text, length)});
    free(text);
    return node;
}

uint32_t kt_names_find_spelled(const kt_names *names, kt_span name) {
    uint32_t node = kt_names_find(names, name);
    if (node != KT_NO_NODE || !name.length)
        return node;
    if (name.length > 2 && name.text[0] == '"' && name.text[name.length - 1] == '"')
        node = find_unspelled(names, name, true);
    if (node == KT_NO_NODE)
        node = find_unspelled(names, name, false);
    /* A spreadsheet may have put an apostrophe before any name, to keep it as text. */
    if (node == KT_NO_NODE && name.text[0] == '\'')
        node = kt_names_find(names, kt_after(name, 1));
    return node;
}
