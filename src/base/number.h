/* Numbers to and from text, fast and the same in every locale. */
#ifndef KT_BASE_NUMBER_H
#define KT_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The room that a format function needs, and may use past its text. Neither writes a NUL. */
enum {
    KT_NUMBER_SIZE = 32
};

/* Each takes the whole text or fails. */
bool kt_parse_integer(const char *text, size_t length, int64_t *value);
/* Rounds correctly. Takes Fortran's D exponent, and "nan" and "inf" for the caller to refuse. */
bool kt_parse_real(const char *text, size_t length, double *value);

/* Each returns the end of what it wrote. */
char *kt_format_integer(char *out, int64_t value);
/* Like %.15g; NaN is written as NA. */
char *kt_format_real(char *out, double value);

static inline bool kt_is_digit(char c) {
    return (unsigned char)(c - '0') < 10;
}

static inline char kt_lower(char c) {
    return c >= 'A' && c <= 'Z' ? (char)(c - 'A' + 'a') : c;
}

#endif
