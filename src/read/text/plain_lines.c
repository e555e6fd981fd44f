/* Digits are read eight at a time in one 64-bit word ("SIMD within a register"), which leaves no
 * branch that depends on a number's length. */
#include "read/text/plain_lines.h"

#include "base/ascii.h"
#include "base/number_parse.h"
#include "read/bytes/prefix.h"

#include <math.h>

#define EVERY_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

enum {
    WORD_BYTES = 8,
    MOST_DIGITS = 10 /* of a 32-bit id */
};

static_assert((int)WORD_BYTES <= (int)KT_LINE_PADDING, "a load may reach past the last line");

/* The first character goes in the lowest byte. A digit becomes its value, and any other character
 * becomes 10 or more. */
static inline uint64_t load_digits(const char *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word ^ EVERY_BYTE('0');
}

static inline unsigned count_leading_digits(uint64_t word) {
    /* A byte of 10 or more has its top bit set, either before the addition or after it. Only such
     * a byte can carry into the next, which then no longer matters. */
    uint64_t others = ((word + EVERY_BYTE(0x80 - 10)) | word) & EVERY_BYTE(0x80);
    return others ? (unsigned)__builtin_ctzll(others) / 8 : WORD_BYTES;
}

/* The shift drops what follows the digits, and puts zeros in front of them. Then neighbours merge
 * into numbers of 2, 4 and 8 digits. */
static inline uint64_t value_of_digits(uint64_t word, unsigned count) {
    word <<= 64 - 8 * count;
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000ffff0000ffff);
    return (word * 10000 + (word >> 32)) & UINT64_C(0xffffffff);
}

/* Returns the end of the digits, or NULL. A leading zero is not plain: 007 is another name than
 * 7. */
static inline const char *take_integer(const char *at, uint64_t *value) {
    uint64_t word = load_digits(at);
    unsigned length = count_leading_digits(word);
    if (!length || (*at == '0' && length > 1))
        return NULL;
    uint64_t number = value_of_digits(word, length);
    for (; length >= WORD_BYTES && length < MOST_DIGITS && kt_is_digit(at[length]); length++)
        number = number * 10 + (uint64_t)(at[length] - '0');
    *value = number;
    return at + length;
}

/* The weight is the rest of the line. Returns its end, or NULL. */
static inline const char *take_weight(const char *at, const char *limit, double *weight) {
    const char *end = memchr(at, '\n', (size_t)(limit - at));
    if (end > at && end[-1] == '\r')
        end--;
    if (!kt_parse_real(at, (size_t)(end - at), weight))
        return NULL;
    return isfinite(*weight) ? end : NULL;
}

static inline bool separates(char c, char separator) {
    return c == separator || (separator == ' ' && c == '\t');
}

void kt_parse_plain_lines(kt_piece *piece, kt_plain_lines plain) {
    const char *line = piece->rest.text, *limit = line + piece->rest.length;
    kt_edge *edges = piece->edges + piece->edge_count;
    double *weights = piece->weights ? piece->weights + piece->edge_count : NULL;
    size_t count = 0, most = piece->items_allowed - piece->items;
    for (; line < limit && count < most; count++) {
        uint64_t from, to;
        const char *at = take_integer(line, &from);
        if (!at || !separates(*at, plain.separator))
            break;
        at = take_integer(at + 1, &to);
        if (!at)
            break;
        /* An id below the first wraps around, and so is out of range too. */
        from -= plain.first_id;
        to -= plain.first_id;
        if (from >= plain.id_count || to >= plain.id_count)
            break;
        if (plain.weighted) {
            if (!weights || !separates(*at, plain.separator))
                break;
            at = take_weight(at + 1, limit, &weights[count]);
            if (!at)
                break;
        }
        at += *at == '\r'; /* CRLF, without a branch */
        if (*at != '\n')
            break;
        edges[count] = (kt_edge){(uint32_t)from, (uint32_t)to};
        line = at + 1;
    }
    for (size_t i = 0; weights && !plain.weighted && i < count; i++)
        weights[i] = 1;
    piece->rest = kt_between(line, limit);
    piece->line += count;
    piece->edge_count += count;
    piece->items += count;
}
