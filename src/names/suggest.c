#include "names/suggest.h"

#include "base/ascii.h"
#include "base/messages.h"
#include "base/number_parse.h"
#include "names/escaping.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    LONGEST_COMPARED = 64, /* the edit distance takes time quadratic in the length */
    SHORTEST_PART = 3,     /* a shorter text is part of too many names to be a hint */
    SUGGESTIONS = 3,
    MOST_JOINED = 8, /* items of a list that may be the parts of one name */
    ADVICE_SIZE = 512
};

#define TOO_FAR SIZE_MAX

_Static_assert(SUGGESTIONS *(KT_LONGEST_SHOWN + sizeof "did you mean ''?") <= ADVICE_SIZE,
               "the advice is never cut");

/* The optimal string alignment distance, ignoring case: Levenshtein's, with a swap of two
 * neighbours as one edit. Only the last three rows of its table are kept. */
static size_t edit_distance(kt_span a, kt_span b) {
    assert(b.length <= LONGEST_COMPARED);
    size_t rows[3][LONGEST_COMPARED + 1] = {{0}};
    for (size_t j = 0; j <= b.length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a.length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b.length; j++) {
            char x = kt_lower(a.text[i - 1]), y = kt_lower(b.text[j - 1]);
            size_t by_gap = kt_min(above[j], row[j - 1]) + 1;
            size_t by_replacing = x == y ? above[j - 1] : above[j - 1] + 1;
            row[j] = kt_min(by_gap, by_replacing);
            bool swapped =
                i > 1 && j > 1 && x == kt_lower(b.text[j - 2]) && y == kt_lower(a.text[i - 2]);
            if (swapped)
                row[j] = kt_min(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[a.length % 3][b.length];
}

/* With more edits than these, a name of this length could become almost any other. */
static size_t tolerated_edits(size_t length) {
    if (length < 4)
        return 1;
    return length < 10 ? 2 : 3;
}

/* Lower is a better suggestion. */
static size_t remoteness(kt_span wanted, kt_span name) {
    size_t tolerated = tolerated_edits(wanted.length);
    size_t longer = kt_max(wanted.length, name.length);
    size_t least_edits = longer - kt_min(wanted.length, name.length);
    if (longer <= LONGEST_COMPARED && least_edits <= tolerated) {
        size_t edits = edit_distance(wanted, name);
        if (edits <= tolerated)
            return edits;
    }
    /* Databases prefix their names, as STRING does with the species. */
    bool is_part = wanted.length >= SHORTEST_PART &&
                   memmem(name.text, name.length, wanted.text, wanted.length);
    return is_part ? tolerated + 1 : TOO_FAR;
}

/* Fills `best` with the remoteness and node of the nearest names, and returns their number. */
static size_t find_nearest(const kt_names *names, kt_span wanted, kt_keyed best[SUGGESTIONS + 1]) {
    size_t found = 0;
    char spare[KT_NUMBER_SIZE];
    for (size_t node = 0; node < names->count; node++) {
        size_t distance = remoteness(wanted, kt_name_of(names, node, spare));
        if (distance == TOO_FAR)
            continue;
        best[found] = (kt_keyed){distance, node};
        kt_sort_serially(best, found + 1);
        found = kt_min(found + 1, SUGGESTIONS);
    }
    return found;
}

static void suggest_text(const kt_names *names, kt_span wanted, char advice[ADVICE_SIZE]) {
    kt_keyed best[SUGGESTIONS + 1];
    char spare[KT_NUMBER_SIZE];
    size_t found = find_nearest(names, wanted, best);
    if (!found) {
        kt_span example = kt_name_of(names, 0, spare);
        snprintf(advice, ADVICE_SIZE, "names look like '%.*s'", KT_SHOWN(example));
        return;
    }
    size_t length = 0;
    for (size_t i = 0; i < found; i++) {
        kt_span name = kt_name_of(names, best[i].value, spare);
        const char *before = i == 0 ? "did you mean " : " or ";
        const char *after = i + 1 == found ? "?" : "";
        length += (size_t)snprintf(advice + length, ADVICE_SIZE - length, "%s'%.*s'%s", before,
                                   KT_SHOWN(name), after);
    }
}

static void suggest_integer(const kt_names *names, kt_span wanted, char advice[ADVICE_SIZE]) {
    int64_t lowest = kt_integer_name_of(names, 0);
    int64_t highest = kt_integer_name_of(names, names->count - 1);
    int64_t number;
    bool is_number = kt_parse_integer(wanted.text, wanted.length, &number);
    bool in_a_gap = names->integers && is_number && number > lowest && number < highest;
    if (!in_a_gap) {
        snprintf(advice, ADVICE_SIZE, "the nodes are numbered from %lld to %lld", (long long)lowest,
                 (long long)highest);
        return;
    }
    size_t above = 1;
    while (names->integers[above] < number)
        above++;
    snprintf(advice, ADVICE_SIZE, "did you mean %lld or %lld?",
             (long long)names->integers[above - 1], (long long)names->integers[above]);
}

void kt_names_reject(kt_context *ctx, const kt_names *names, kt_span name, const char *where) {
    char advice[ADVICE_SIZE];
    if (names->starts)
        suggest_text(names, name, advice);
    else
        suggest_integer(names, name, advice);
    kt_set_error(ctx, KT_ERROR_INPUT, "%s: there is no node '%.*s'; %s", where, KT_SHOWN(name),
                 advice);
}

bool kt_names_locate(kt_context *ctx, kt_names *names, const char *name, const char *where,
                     uint32_t *node) {
    KT_TRY(kt_names_index(ctx, names));
    *node = kt_names_find_spelled(names, kt_span_of(name));
    if (*node == KT_NO_NODE)
        kt_names_reject(ctx, names, kt_span_of(name), where);
    return *node != KT_NO_NODE;
}

/* The node that the first `count` items name, if they are put together again. */
static uint32_t find_joined(kt_context *ctx, const kt_names *names, const char *const *items,
                            size_t count) {
    static const char *const commas[] = {",", ", "};
    uint32_t node = KT_NO_NODE;
    for (size_t c = 0; c < KT_COUNT_OF(commas) && node == KT_NO_NODE; c++) {
        kt_text joined = {.ctx = ctx};
        for (size_t i = 0; i < count; i++) {
            kt_text_string(&joined, i ? commas[c] : "");
            kt_text_string(&joined, items[i]);
        }
        if (joined.length)
            node = kt_names_find_spelled(names, (kt_span){joined.bytes, joined.length});
        free(joined.bytes);
    }
    return node;
}

/* How many of the items, two or more, make the longest name with commas; or 0. */
static size_t count_joined(kt_context *ctx, const kt_names *names, const char *const *items,
                           size_t count, uint32_t *node) {
    for (count = kt_min(count, MOST_JOINED); names->starts && count > 1; count--) {
        *node = find_joined(ctx, names, items, count);
        if (*node != KT_NO_NODE)
            return count;
    }
    return 0;
}

static bool are_all_names(const kt_names *names, const char *const *items, size_t count) {
    for (size_t i = 0; i < count; i++)
        KT_TRY(kt_names_find_spelled(names, kt_span_of(items[i])) != KT_NO_NODE);
    return true;
}

bool kt_names_locate_list(kt_context *ctx, kt_names *names, const char *const *items, size_t count,
                          const char *where, uint32_t *nodes, size_t *found) {
    KT_TRY(kt_names_index(ctx, names));
    *found = 0;
    for (size_t i = 0; i < count; (*found)++) {
        size_t joined = count_joined(ctx, names, items + i, count - i, &nodes[*found]);
        if (joined && !are_all_names(names, items + i, joined)) {
            i += joined;
            continue;
        }
        if (joined)
            kt_warn(ctx,
                    "%s: '%s' and '%s' are taken as two nodes, though one name starts with both; "
                    "write a comma in a name as \\,",
                    where, items[i], items[i + 1]);
        KT_TRY(kt_names_locate(ctx, names, items[i++], where, &nodes[*found]));
    }
    return kt_proceed(ctx);
}
