/* The first bytes of a span, by which compression, encodings and special characters are told. */
#ifndef KT_READ_BYTES_PREFIX_H
#define KT_READ_BYTES_PREFIX_H

#include "base/span.h"

#define KT_UTF8_BYTE_ORDER_MARK "\xef\xbb\xbf"
#define KT_UTF8_NO_BREAK_SPACE "\xc2\xa0"

/* These take a string literal, which may hold NULs. */
#define KT_LENGTH_OF(literal) (sizeof("" literal) - 1)
#define KT_STARTS_WITH(text, literal) kt_starts_with_bytes(text, literal, KT_LENGTH_OF(literal))

static inline bool kt_starts_with_bytes(kt_span text, const char *bytes, size_t length) {
    return text.length >= length && !memcmp(text.text, bytes, length);
}

#endif
