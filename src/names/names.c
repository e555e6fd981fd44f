#include "names/names.h"

#include "base/hash.h"
#include "base/memory.h"
#include "base/number_parse.h"

#include <math.h>

bool kt_names_copy(kt_context *ctx, const kt_names *names, kt_names *copy) {
    size_t count = names->count;
    *copy = (kt_names){.count = count};
    if (names->integers) {
        KT_TRY(KT_NEW(ctx, copy->integers, count));
        memcpy(copy->integers, names->integers, count * sizeof *copy->integers);
    }
    if (names->starts) {
        KT_TRY(KT_NEW(ctx, copy->starts, count + 1));
        KT_TRY(KT_NEW(ctx, copy->bytes, names->starts[count]));
        memcpy(copy->starts, names->starts, (count + 1) * sizeof *copy->starts);
        memcpy(copy->bytes, names->bytes, names->starts[count]);
    }
    return true;
}

void kt_names_free(kt_names *names) {
    free(names->integers);
    free(names->starts);
    free(names->bytes);
    free(names->by_hash);
    *names = (kt_names){0};
}

void kt_names_drop_if_one_to_n(kt_names *names) {
    if (!names->count)
        return;
    /* They are distinct and ascending, so the two ends tell. */
    if (names->integers[0] == 1 && names->integers[names->count - 1] == (int64_t)names->count) {
        free(names->integers);
        names->integers = NULL;
    }
}

static kt_span text_name_of(const kt_names *names, size_t node) {
    return (kt_span){names->bytes + names->starts[node],
                     names->starts[node + 1] - names->starts[node]};
}

kt_span kt_name_of(const kt_names *names, size_t node, char spare[KT_NUMBER_SIZE]) {
    if (names->starts)
        return text_name_of(names, node);
    return kt_span_of_integer(kt_integer_name_of(names, node), spare);
}

bool kt_names_index(kt_context *ctx, kt_names *names) {
    if (!names->starts || names->by_hash)
        return true;
    kt_keyed *by_hash;
    KT_TRY(KT_NEW(ctx, by_hash, names->count));
#pragma omp parallel for num_threads(ctx->threads) schedule(static)
    for (size_t node = 0; node < names->count; node++) {
        kt_span name = text_name_of(names, node);
        by_hash[node] = (kt_keyed){kt_hash_bytes(name.text, name.length), node};
    }
    if (!kt_sort(ctx, by_hash, names->count)) {
        free(by_hash);
        return false;
    }
    names->by_hash = by_hash;
    return true;
}

/* As 7.0 and 7.00 do. */
static bool ends_in_point_zero(kt_span name) {
    size_t kept = name.length;
    while (kept && name.text[kept - 1] == '0')
        kept--;
    return kept > 1 && kept < name.length && name.text[kept - 1] == '.';
}

/* As 1e+05 does. Other forms, such as 2E4, are more likely to be names of genes or wells. */
static bool ends_in_r_exponent(kt_span name) {
    size_t ending = strlen("e+05");
    return name.length > ending && !memcmp(name.text + name.length - ending, "e+", strlen("e+"));
}

bool kt_parse_disguised_integer(kt_span name, int64_t *value) {
    const double exact_limit = 0x1p53; /* from here on, two integers can share a double */
    if (!ends_in_point_zero(name) && !ends_in_r_exponent(name))
        return false;
    double number;
    if (!kt_parse_real(name.text, name.length, &number))
        return false;
    bool is_integer = fabs(number) < exact_limit && number == floor(number);
    if (is_integer)
        *value = (int64_t)number;
    return is_integer;
}

static bool parse_integer_name(kt_span name, int64_t *number) {
    if (!kt_parse_integer(name.text, name.length, number))
        return kt_parse_disguised_integer(name, number);
    /* 007 and +7 are other names than 7. */
    char spare[KT_NUMBER_SIZE];
    return kt_span_of_integer(*number, spare).length == name.length;
}

static uint32_t find_integer(const kt_names *names, kt_span name) {
    int64_t number;
    if (!parse_integer_name(name, &number))
        return KT_NO_NODE;
    if (!names->integers)
        return number >= 1 && (uint64_t)number <= names->count ? (uint32_t)number - 1 : KT_NO_NODE;
    size_t low = 0, high = names->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (names->integers[middle] < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low < names->count && names->integers[low] == number ? (uint32_t)low : KT_NO_NODE;
}

static uint32_t find_text(const kt_names *names, kt_span name) {
    const kt_keyed *by_hash = names->by_hash;
    assert(by_hash);
    uint64_t hash = kt_hash_bytes(name.text, name.length);
    size_t low = kt_first_not_below(by_hash, names->count, hash);
    for (size_t at = low; at < names->count && by_hash[at].key == hash; at++)
        if (kt_span_equal(name, text_name_of(names, by_hash[at].value)))
            return (uint32_t)by_hash[at].value;
    return KT_NO_NODE;
}

uint32_t kt_names_find(const kt_names *names, kt_span name) {
    return names->starts ? find_text(names, name) : find_integer(names, name);
}
