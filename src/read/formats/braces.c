#include "read/formats/braces.h"

#include "read/text/words.h"

/* CSV doubles the quotes of JSON, so a run of them counts as one. */
static kt_span without_quotes(kt_span text) {
    text = kt_trimmed(text);
    while (kt_starts_with_any(text, "'\""))
        text = kt_after(text, 1);
    while (text.length && kt_starts_with_any(kt_after(text, text.length - 1), "'\""))
        text.length--;
    return text;
}

/* Takes what stands before the first of `stops` that is in no quotes or brackets, and that stop. */
static kt_span take_up_to(kt_span *rest, const char *stops) {
    size_t length = 0, depth = 0;
    for (char quote = 0; length < rest->length; length++) {
        char c = rest->text[length];
        if (quote)
            quote = c == quote ? '\0' : quote;
        else if (c == '\'' || c == '"')
            quote = c;
        else if (!depth && c && strchr(stops, c))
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
    *name = without_quotes(take_up_to(rest, ":"));
    KT_TRY(rest->length);
    *value = kt_trimmed(take_up_to(rest, ",}"));
    const char *open = memchr(value->text, '(', value->length);
    if (open && open > value->text && !kt_starts_with_any(*value, "'\"") &&
        value->text[value->length - 1] == ')')
        *value = kt_between(open + 1, value->text + value->length - 1);
    *value = without_quotes(*value);
    return true;
}
