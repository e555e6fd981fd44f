/* Checking, cleaning and making UTF-8 (RFC 3629). */
#ifndef KT_BASE_UTF8_H
#define KT_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>

bool kt_utf8_valid(const char *text, size_t length);

/* Replaces tabs with spaces, and other ASCII control characters and malformed bytes with '?'. */
void kt_utf8_make_printable(char *text);

/* Writes a code point, and returns its length of up to 4 bytes. */
size_t kt_utf8_encode(unsigned code, char *out);

/* Converts Windows-1252 and returns the new length. `out` needs room for 3 × `length` bytes. */
size_t kt_utf8_from_windows(const char *text, size_t length, char *out);

#endif
