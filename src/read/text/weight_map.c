#include "read/text/weight_map.h"

#include "base/memory.h"
#include "base/number_parse.h"
#include "read/text/decimal.h"
#include "read/text/words.h"

#include <math.h>

bool kt_weight_map_find(const kt_weight_map *map, kt_span word, double *weight) {
    for (size_t i = 0; i < map->count; i++) {
        if (kt_span_equal(word, map->words[i].word)) {
            *weight = map->words[i].weight;
            return true;
        }
    }
    return false;
}

/* The word may hold '=' itself, as Cytoscape's arrows do. */
static bool split_entry(kt_span entry, kt_mapped_word *mapped) {
    const char *equals = memrchr(entry.text, '=', entry.length);
    KT_TRY(equals);
    mapped->word = kt_trimmed(kt_between(entry.text, equals));
    kt_span number = kt_trimmed(kt_between(equals + 1, entry.text + entry.length));
    return kt_parse_real(number.text, number.length, &mapped->weight) && isfinite(mapped->weight);
}

static bool add_entry(kt_context *ctx, kt_span entry, kt_weight_map *map) {
    kt_mapped_word mapped;
    if (!split_entry(entry, &mapped))
        return kt_fail(ctx, KT_ERROR_ARGUMENT,
                       "`--weight-map` takes words and numbers, such as up=1,down=-1, not '%.*s'",
                       KT_SHOWN(entry));
    double earlier;
    if (kt_weight_map_find(map, mapped.word, &earlier))
        return kt_fail(ctx, KT_ERROR_ARGUMENT, "`--weight-map` lists '%.*s' twice",
                       KT_SHOWN(mapped.word));
    map->words[map->count++] = mapped;
    double number;
    if (kt_parse_decimal(mapped.word, KT_DECIMAL_PLAIN, &number) && isfinite(number))
        map->maps_numbers = true;
    return true;
}

bool kt_weight_map_parse(kt_context *ctx, const char *text, kt_weight_map *map) {
    *map = (kt_weight_map){0};
    if (!text)
        return true;
    KT_TRY(KT_NEW(ctx, map->words, kt_occurrences(kt_span_of(text), ',') + 1));
    for (;;) {
        const char *end = strchrnul(text, ',');
        KT_TRY(add_entry(ctx, kt_between(text, end), map));
        if (!*end)
            return true;
        text = end + 1;
    }
}
