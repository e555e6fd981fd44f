/* A stretch of text that lies in someone else's memory, and need not end in a NUL. */
#ifndef KT_BASE_SPAN_H
#define KT_BASE_SPAN_H

#include "base/context.h"

#include <string.h>

typedef struct {
    const char *text;
    size_t length;
} kt_span;

static inline kt_span kt_span_of(const char *text) {
    return (kt_span){text, strlen(text)};
}

static inline bool kt_span_equal(kt_span a, kt_span b) {
    return a.length == b.length && (!a.length || !memcmp(a.text, b.text, a.length));
}

enum {
    KT_LONGEST_SHOWN = 80 /* bytes of a user's text in a message: enough to know it by */
};

/* The two arguments of "%.*s" for a span. */
#define KT_SHOWN(span) (int)kt_min((span).length, KT_LONGEST_SHOWN), (span).text

/* `text` without its first `count` bytes. */
static inline kt_span kt_after(kt_span text, size_t count) {
    assert(count <= text.length);
    return (kt_span){text.text + count, text.length - count};
}

static inline kt_span kt_between(const char *start, const char *end) {
    assert(start <= end);
    return (kt_span){start, (size_t)(end - start)};
}

#endif
