/* The radix sort is stable, so repeated weights are summed in file order whatever the threads. */
#include "graph/bucket.h"

#include "base/hash.h"

#include <math.h>

enum {
    MOST_DIGIT_BITS = 12
};

static inline void move_entry(kt_entries to, size_t at, kt_entries from, size_t i) {
    to.keys[at] = from.keys[i];
    if (from.weights)
        to.weights[at] = from.weights[i];
}

static void deal_by_digit(kt_entries from, kt_entries to, size_t count, unsigned shift,
                          unsigned bits) {
    size_t next[1 << MOST_DIGIT_BITS], digits = (size_t)1 << bits;
    uint64_t mask = (digits - 1) & ((KT_ENTRY_MIRRORED - 1) >> shift);
    memset(next, 0, digits * sizeof *next);
    for (size_t i = 0; i < count; i++)
        next[from.keys[i] >> shift & mask]++;
    for (size_t digit = 0, before = 0; digit < digits; digit++) {
        size_t size = next[digit];
        next[digit] = before;
        before += size;
    }
    for (size_t i = 0; i < count; i++)
        move_entry(to, next[from.keys[i] >> shift & mask]++, from, i);
}

static void deal_by_row(const kt_bucket *bucket, kt_entries from, kt_entries to, size_t count) {
    for (size_t row = bucket->first_row; row < bucket->end_row; row++)
        bucket->starts[row - bucket->first_row] =
            bucket->listed[row] - bucket->listed[bucket->first_row];
    for (size_t i = 0; i < count; i++)
        move_entry(to, bucket->starts[(from.keys[i] >> 32) - bucket->first_row]++, from, i);
}

/* Returns whichever of the two arrays ends up holding the entries. */
static kt_entries sort_entries(const kt_bucket *bucket, size_t count) {
    unsigned column_bits = 64 - (unsigned)__builtin_clzll((bucket->nodes - 1) | 1);
    unsigned passes = (unsigned)kt_ceil_div(column_bits, MOST_DIGIT_BITS);
    unsigned bits = (unsigned)kt_ceil_div(column_bits, passes);
    kt_entries sides[2] = {bucket->home, bucket->spare};
    for (unsigned pass = 0; pass < passes; pass++)
        deal_by_digit(sides[pass % 2], sides[1 - pass % 2], count, pass * bits, bits);
    deal_by_row(bucket, sides[passes % 2], sides[1 - passes % 2], count);
    return sides[1 - passes % 2];
}

/* Merges the listings `first` to `end` of one entry, and returns its weight. */
static double merge_listings(kt_entries sorted, size_t first, size_t end, kt_tally *tally) {
    double sums[2] = {0, 0};
    uint64_t counts[2] = {0, 0};
    for (size_t i = first; i < end; i++) {
        bool mirrored = sorted.keys[i] & KT_ENTRY_MIRRORED;
        counts[mirrored]++;
        sums[mirrored] += sorted.weights ? sorted.weights[i] : 0;
    }
    tally->repeats += counts[0] ? counts[0] - 1 : 0;
    if (!counts[0] || !counts[1])
        return sums[!counts[0]];
    if (sorted.keys[first] >> 32 < (sorted.keys[first] & (KT_ENTRY_MIRRORED - 1))) {
        tally->both_ways++;
        tally->disagreeing += sums[0] != sums[1];
    }
    return fmax(sums[0], sums[1]);
}

static uint64_t tally_weight(double weight, kt_tally *tally) {
    tally->negative += weight < 0;
    tally->nonzero += weight != 0;
    tally->overflowed += isfinite(weight) ? 0U : 1U;
    uint64_t bits;
    memcpy(&bits, &weight, sizeof bits);
    return bits;
}

size_t kt_bucket_merge(const kt_bucket *bucket, kt_tally *tally) {
    const uint64_t *listed = bucket->listed;
    kt_entries sorted = sort_entries(bucket, listed[bucket->end_row] - listed[bucket->first_row]);
    kt_tally sums = *tally;
    size_t kept = 0, at = 0;
    for (size_t row = bucket->first_row; row < bucket->end_row; row++) {
        bucket->starts[row - bucket->first_row] = kept;
        sums.empty_rows += listed[row + 1] == listed[row];
        for (size_t row_end = listed[row + 1] - listed[bucket->first_row]; at < row_end; kept++) {
            uint64_t entry = sorted.keys[at] & ~KT_ENTRY_MIRRORED, hashed = entry;
            size_t end = at + 1;
            while (end < row_end && (sorted.keys[end] & ~KT_ENTRY_MIRRORED) == entry)
                end++;
            double weight = sorted.weights ? sorted.weights[at] : 1;
            if (end > at + 1)
                weight = merge_listings(sorted, at, end, &sums);
            bucket->spare.keys[kept] = (uint32_t)entry;
            if (sorted.weights) {
                bucket->spare.weights[kept] = weight;
                hashed += tally_weight(weight, &sums) * KT_GOLDEN_STEP;
            }
            sums.fingerprint += kt_mix(hashed);
            at = end;
        }
    }
    sums.entries += kept;
    sums.nonzero += sorted.weights ? 0 : kept;
    *tally = sums;
    return kept;
}
