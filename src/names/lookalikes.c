/* Each name is folded, as Unicode calls it: case, accents and width are taken away. Names whose
 * folded forms have one hash are lookalikes, and sorting brings them together. */
#include "names/lookalikes.h"

#include "base/ascii.h"
#include "base/hash.h"
#include "base/memory.h"
#include "base/messages.h"

/* The letters from U+00C0 to U+00FF without their accents; '?' where there is no such letter. */
static const char LATIN_BASES[] =
    "aaaaaa?ceeeeiiii?nooooo?ouuuuy??aaaaaa?ceeeeiiii?nooooo?ouuuuy?y";

/* The six bits of the code point that a continuation byte of UTF-8 carries. */
static unsigned payload(unsigned char byte) {
    return byte & 0x3fU;
}

/* U+0300 to U+036F: an accent that is written after its letter. */
static bool is_combining_mark(const unsigned char *c) {
    return c[0] == 0xcc || (c[0] == 0xcd && c[1] < 0xb0);
}

static bool is_accented_latin(const unsigned char *c) {
    return c[0] == 0xc3 && LATIN_BASES[payload(c[1])] != '?';
}

/* U+FF00 to U+FF5E: the wide forms of ASCII, in its order from the space on. */
static bool is_full_width(const unsigned char *c) {
    return c[0] == 0xef && (c[1] == 0xbc || (c[1] == 0xbd && c[2] < 0x9f));
}

/* Moves past a character and returns its folded form, or 0 if it has none. Characters that are not
 * folded are passed on a byte at a time. */
static unsigned take_folded(const unsigned char **at) {
    const unsigned char *c = *at;
    if (is_combining_mark(c)) {
        *at += 2;
        return 0;
    }
    if (is_accented_latin(c)) {
        *at += 2;
        return (unsigned char)LATIN_BASES[payload(c[1])];
    }
    if (is_full_width(c)) {
        unsigned after_ff00 = (c[1] & 1U) << 6 | payload(c[2]);
        *at += 3;
        return (unsigned char)kt_lower((char)(' ' + after_ff00));
    }
    *at += 1;
    return (unsigned char)kt_lower((char)c[0]);
}

/* A final full stop is left out too, and so are blanks around a name that has kept them. */
static uint64_t folded_hash(kt_span name) {
    const unsigned char *at = (const unsigned char *)name.text, *end = at + name.length;
    while (at < end && *at <= ' ')
        at++;
    while (at < end && end[-1] <= ' ')
        end--;
    if (end - at > 1 && end[-1] == '.')
        end--;
    uint64_t hash = 0;
    while (at < end) {
        unsigned folded = take_folded(&at);
        if (folded)
            hash = kt_mix(hash + folded);
    }
    return hash;
}

/* What R, pandas, databases and MITAB write where a name is not known. */
static bool is_placeholder(kt_span name) {
    static const char *const placeholders[] = {"NA",   "N/A",  "#N/A", "<NA>", "NaN", "nan",
                                               "NULL", "null", "None", "\\N",  "-",   "?"};
    for (size_t i = 0; name.length <= strlen("NULL") && i < KT_COUNT_OF(placeholders); i++)
        if (name.text[0] == placeholders[i][0] && kt_span_equal(name, kt_span_of(placeholders[i])))
            return true;
    return false;
}

static void warn_of_placeholders(kt_context *ctx, const kt_names *names) {
    char spare[KT_NUMBER_SIZE];
    for (size_t node = 0; node < names->count; node++) {
        kt_span name = kt_name_of(names, node, spare);
        if (!is_placeholder(name))
            continue;
        const char *quote = name.text[0] == 'N' ? "" : "'";
        kt_warn(ctx,
                "one node is named %s%.*s%s; if that stands for a missing name, remove its edges",
                quote, KT_SHOWN(name), quote);
    }
}

/* `sorted` has each name's folded hash and its node. */
static void warn_of_equal_hashes(kt_context *ctx, const kt_names *names, const kt_keyed *sorted) {
    size_t count = 0, example = 0;
#pragma omp parallel for num_threads(ctx->threads) schedule(static) reduction(+ : count) reduction(max : example)
    for (size_t i = 1; i < names->count; i++)
        if (sorted[i].key == sorted[i - 1].key) {
            count++;
            example = i;
        }
    if (!count)
        return;
    char spares[2][KT_NUMBER_SIZE];
    kt_span name = kt_name_of(names, sorted[example].value, spares[0]);
    kt_span other = kt_name_of(names, sorted[example - 1].value, spares[1]);
    kt_warn(ctx,
            "%zu name%s from another only in case, accents, blanks around it or a final full stop, "
            "as '%.*s' from '%.*s': each is a node of its own",
            count, count == 1 ? " differs" : "s differ", KT_SHOWN(name), KT_SHOWN(other));
}

bool kt_names_warn_of_lookalikes(kt_context *ctx, const kt_names *names) {
    if (!names->starts)
        return true;
    kt_keyed *hashes;
    KT_TRY(KT_NEW(ctx, hashes, names->count));
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t node = 0; node < names->count; node++) {
        char spare[KT_NUMBER_SIZE];
        hashes[node] = (kt_keyed){folded_hash(kt_name_of(names, node, spare)), node};
    }
    bool ok = kt_sort(ctx, hashes, names->count);
    if (ok) {
        warn_of_placeholders(ctx, names);
        warn_of_equal_hashes(ctx, names, hashes);
    }
    free(hashes);
    return ok;
}
