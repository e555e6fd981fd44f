#include "read/guess/profile.h"

#include "base/ascii.h"
#include "base/hash.h"
#include "base/memory.h"
#include "read/text/decimal.h"

#include <math.h>

enum {
    NEARLY_ALL_PERCENT = 90,
    WORDS_OF_A_SENTENCE = 6
};

static const double TINY = 1e-8, ROUND = 1e5;
/* In seconds, from 1979 to 2039. */
static const double EARLIEST_TIME = 3e8, LATEST_TIME = 2.2e9;

static bool parse_number(kt_span text, double *value) {
    return (kt_parse_decimal(text, KT_DECIMAL_POINT, value) ||
            kt_parse_decimal(text, KT_DECIMAL_COMMA, value)) &&
           isfinite(*value);
}

uint64_t kt_value_hash(kt_span text) {
    if (kt_is_missing(text))
        return 0;
    double value;
    /* Longer integers would be rounded into one another. */
    bool is_exact = parse_number(text, &value) && fabs(value) < 0x1p53;
    return (is_exact ? kt_mix(kt_key_of_real(value)) : kt_hash_bytes(text.text, text.length)) | 1;
}

/* In seconds, or in thousandths, millionths or billionths of one. */
static bool is_unix_time(double value) {
    static const double ticks_a_second[] = {1, 1e3, 1e6, 1e9};
    for (size_t i = 0; i < KT_COUNT_OF(ticks_a_second); i++) {
        double seconds = value / ticks_a_second[i];
        if (seconds >= EARLIEST_TIME && seconds <= LATEST_TIME)
            return true;
    }
    return false;
}

/* As 20240131. */
static bool is_packed_date(double value) {
    if (value < 19000101 || value > 21001231 || value != floor(value))
        return false;
    long month = (long)value / 100 % 100, day = (long)value % 100;
    return month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

/* Three numbers with - or / between, of which the first or the last is a year. */
static bool is_date(kt_span text) {
    size_t digits[3] = {0}, part = 0;
    for (size_t i = 0; i < text.length; i++) {
        if (kt_is_digit(text.text[i]))
            digits[part]++;
        else if (part < 2 && digits[part] && (text.text[i] == '-' || text.text[i] == '/'))
            part++;
        else
            break;
    }
    return digits[2] && digits[1] <= 2 &&
           ((digits[0] == 4 && digits[2] <= 2) || (digits[2] == 4 && digits[0] <= 2));
}

static void count_number(kt_column *column, double value, double above) {
    if (column->numbers) {
        column->steps += value == above + 1;
        column->falls += value < above;
    }
    column->numbers++;
    column->fractions += value != floor(value);
    column->negatives += value < 0;
    column->zeros += value == 0;
    column->ones += fabs(value) == 1;
    column->tiny += value > 0 && value < TINY;
    column->moments += is_unix_time(value) || is_packed_date(value);
    column->round += fabs(value) >= ROUND && fmod(value, ROUND) == 0;
    column->least = fmin(column->least, value);
    column->most = fmax(column->most, value);
}

static void count_text(kt_column *column, kt_span text) {
    column->moments += is_date(text);
    column->braces += text.text[0] == '{';
    column->sentences += kt_occurrences(text, ' ') + 1 >= WORDS_OF_A_SENTENCE;
    column->pairs += kt_contains(text, " (") && kt_contains(text, ") ");
}

static void count_cells(kt_column *column, const kt_sample *sample, size_t rows) {
    const kt_weight_map *map = sample->reader->weight_map;
    double value, above = 0;
    for (size_t row = 0; row < rows; row++) {
        kt_span text = kt_sample_text(sample, sample->count - rows + row, column->index);
        column->mapped += map && text.length && kt_weight_map_find(map, text, &value);
        uint64_t hash = column->by_row[row] = kt_value_hash(text);
        if (!hash) {
            column->missing++;
            continue;
        }
        column->runs += !column->filled || hash != column->sorted[column->filled - 1].key;
        column->sorted[column->filled++] = (kt_keyed){hash, row};
        column->longest = kt_max(column->longest, text.length);
        if (parse_number(text, &value)) {
            count_number(column, value, above);
            above = value;
        } else {
            count_text(column, text);
        }
    }
    /* Those are amounts, such as capacities. Times in nanoseconds are round too, but far larger. */
    if (2 * column->round > column->numbers && column->most < LATEST_TIME * 1e3)
        column->moments = 0;
}

/* One past the cells that have the value of `sorted[first]`. */
static size_t end_of_value(const kt_column *column, size_t first) {
    size_t end = first + 1;
    while (end < column->filled && column->sorted[end].key == column->sorted[first].key)
        end++;
    return end;
}

bool kt_profile_begin(kt_context *ctx, size_t rows, kt_profile *profile) {
    *profile = (kt_profile){.rows = rows};
    return KT_NEW(ctx, profile->columns, KT_MOST_PROFILED);
}

static void mark_series(kt_profile *profile) {
    const kt_column_name *last = &profile->columns[profile->count - 1].name;
    size_t members = 0;
    for (size_t i = 0; i < profile->count; i++)
        members += kt_are_numbered_alike(profile->columns[i].name, *last);
    for (size_t i = 0; members >= 3 && i < profile->count; i++)
        profile->columns[i].in_a_series |= kt_are_numbered_alike(profile->columns[i].name, *last);
}

bool kt_profile_add(kt_profile *profile, const kt_sample *sample, size_t index,
                    kt_column_name name) {
    assert(profile->count < KT_MOST_PROFILED);
    kt_column *column = &profile->columns[profile->count++];
    *column = (kt_column){.index = index, .name = name, .least = INFINITY, .most = -INFINITY};
    KT_TRY(KT_NEW(sample->reader->ctx, column->by_row, profile->rows));
    KT_TRY(KT_NEW(sample->reader->ctx, column->sorted, profile->rows));
    count_cells(column, sample, profile->rows);
    kt_sort_serially(column->sorted, column->filled);
    for (size_t cell = 0; cell < column->filled; cell = end_of_value(column, cell))
        column->distinct++;
    mark_series(profile);
    return true;
}

void kt_profile_free(kt_profile *profile) {
    for (size_t i = 0; i < profile->count; i++) {
        free(profile->columns[i].by_row);
        free(profile->columns[i].sorted);
    }
    free(profile->columns);
}

const kt_column *kt_profiled(const kt_profile *profile, size_t index) {
    for (size_t i = 0; i < profile->count; i++)
        if (profile->columns[i].index == index)
            return &profile->columns[i];
    return NULL;
}

bool kt_nearly_all(const kt_column *column, size_t cells) {
    return cells && kt_reaches_percent(cells, column->filled, NEARLY_ALL_PERCENT);
}

bool kt_counts_rows(const kt_column *column) {
    return column->steps && kt_nearly_all(column, column->steps + 1);
}

bool kt_rises(const kt_column *column) {
    return kt_holds_numbers(column) && !column->falls && column->distinct > 1;
}

bool kt_column_has(const kt_column *column, uint64_t hash) {
    size_t cell = kt_first_not_below(column->sorted, column->filled, hash);
    return cell < column->filled && column->sorted[cell].key == hash;
}

kt_overlap kt_overlap_of(const kt_profile *profile, const kt_column *a, const kt_column *b) {
    kt_overlap overlap = {0};
    size_t of_a = 0, of_b = 0;
    for (size_t i = 0, j = 0; i < a->filled && j < b->filled;) {
        uint64_t in_a = a->sorted[i].key, in_b = b->sorted[j].key;
        if (in_a != in_b) {
            i += in_a < in_b;
            j += in_b < in_a;
            continue;
        }
        size_t end_in_a = end_of_value(a, i), end_in_b = end_of_value(b, j);
        overlap.values++;
        of_a += end_in_a - i;
        of_b += end_in_b - j;
        i = end_in_a;
        j = end_in_b;
    }
    if (!overlap.values)
        return overlap;
    double shares[2] = {(double)of_a / (double)a->filled, (double)of_b / (double)b->filled};
    overlap.lesser = fmin(shares[0], shares[1]);
    overlap.greater = fmax(shares[0], shares[1]);
    for (size_t row = 0; row < profile->rows; row++)
        overlap.loops += a->by_row[row] && a->by_row[row] == b->by_row[row];
    return overlap;
}

/* Whether nearly every cell of `a` has beside it what the cell before it of its value has. */
static bool determines(const kt_column *a, const kt_column *b) {
    size_t repeats = 0, agreeing = 0;
    for (size_t cell = 1; cell < a->filled; cell++) {
        if (a->sorted[cell].key != a->sorted[cell - 1].key)
            continue;
        repeats++;
        agreeing += b->by_row[a->sorted[cell].value] == b->by_row[a->sorted[cell - 1].value];
    }
    return kt_reaches_percent(agreeing, repeats, NEARLY_ALL_PERCENT);
}

bool kt_match_one_to_one(const kt_column *a, const kt_column *b) {
    size_t fewer = kt_min(a->distinct, b->distinct), more = kt_max(a->distinct, b->distinct);
    return kt_reaches_percent(fewer, more, NEARLY_ALL_PERCENT) && determines(a, b) &&
           determines(b, a);
}
