#include "read/formats/braces.h"

#include "read/text/words.h"

static bool is_quote(char c) {
    return c == '\'' || c == '"';
}

/* CSV doubles the quotes of JSON, so a run of them counts as one. */
static kt_span without_quotes(kt_span text) {
    while (text.length && (text.text[0] == ' ' || is_quote(text.text[0])))
        text = kt_after(text, 1);
    while (text.length &&
           (text.text[text.length - 1] == ' ' || is_quote(text.text[text.length - 1])))
        text.length--;
    return text;
}

/* Takes what stands before `stop` or a closing brace, outside any quotes or brackets, and then
 * that. */
static kt_span take_up_to(kt_span *rest, char stop) {
    size_t length = 0, depth = 0;
    for (char quote = 0; length < rest->length; length++) {
        char c = rest->text[length];
        if (quote)
            quote = c == quote ? '\0' : quote;
        else if (is_quote(c))
            quote = c;
        else if (!depth && (c == stop || c == '}'))
            break;
        else if (c == '(' || c == '[' || c == '{')
            depth++;
        else if (depth && (c == ')' || c == ']' || c == '}'))
            depth--;
    }
    kt_span taken = {rest->text, length};
    *rest = kt_after(*rest, kt_min(length + 1, rest->length));
    return taken;
}

bool kt_take_attribute(kt_span *rest, kt_span *name, kt_span *value) {
    if (KT_STARTS_WITH(*rest, "{"))
        *rest = kt_after(*rest, 1);
    *name = without_quotes(take_up_to(rest, ':'));
    KT_TRY(rest->length);
    *value = without_quotes(take_up_to(rest, ','));
    bool is_typed = value->length && value->text[value->length - 1] == ')';
    const char *open = is_typed ? memchr(value->text, '(', value->length) : NULL;
    if (open && open > value->text && open[-1] != ' ')
        *value = without_quotes(kt_between(open + 1, value->text + value->length - 1));
    return true;
}
