/* A user's text as the value of an option in a message, so that it can be pasted into a shell. */
#ifndef KT_READ_GUESS_SHELL_WORD_H
#define KT_READ_GUESS_SHELL_WORD_H

#include "base/span.h"

typedef struct {
    char text[4 * KT_LONGEST_SHOWN + 3]; /* a quote takes four bytes, within two more */
} kt_word;

/* In single quotes, unless it needs none. */
kt_word kt_shell_word(kt_span text);

#endif
