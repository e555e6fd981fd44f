#include "read/guess/shell_word.h"

#include "base/ascii.h"

static bool is_plain(kt_span text) {
    for (size_t i = 0; i < text.length; i++) {
        char c = kt_lower(text.text[i]);
        if (!kt_is_digit(c) && (c < 'a' || c > 'z') && c != '_' && c != '.')
            return false;
    }
    return text.length > 0;
}

kt_word kt_shell_word(kt_span text) {
    kt_word word;
    text.length = kt_min(text.length, KT_LONGEST_SHOWN);
    const char *quote = is_plain(text) ? "" : "'";
    char *end = stpcpy(word.text, quote);
    for (size_t i = 0; i < text.length; i++) {
        if (text.text[i] == '\'')
            end = stpcpy(end, "'\\'");
        *end++ = text.text[i];
    }
    stpcpy(end, quote);
    return word;
}
