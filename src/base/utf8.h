/* Checking, cleaning and making UTF-8 (RFC 3629). */
#ifndef KT_BASE_UTF8_H
#define KT_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>

bool kt_utf8_valid(const char *text, size_t length);

/* The length of the control character at `text`, U+0000 to U+001F or U+007F to U+009F; or 0. */
size_t kt_utf8_control_length(const char *text, size_t available);
/* The length of the character at `text`; or 0 if it is malformed, is a control character, or is
 * U+FFFE or U+FFFF, which XML cannot hold. */
size_t kt_utf8_printable_length(const char *text, size_t available);
/* Replaces tabs with spaces, and all else that is not printable with '?'. */
void kt_utf8_make_printable(char *text);

/* Writes a code point, and returns its length of up to 4 bytes. */
size_t kt_utf8_encode(unsigned code, char *out);

/* Converts Windows-1252 and returns the new length. `out` needs room for 3 × `length` bytes. */
size_t kt_utf8_from_windows(const char *text, size_t length, char *out);

#endif
