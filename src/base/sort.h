/* Sorting and selection of records, each a key and a value. The order is by key and then by value,
 * so it leaves no ties for the threads to decide. */
#ifndef KT_BASE_SORT_H
#define KT_BASE_SORT_H

#include "base/context.h"

#include <string.h>

typedef struct {
    uint64_t key, value;
} kt_keyed;

/* | and &, since || and && would branch. */
static inline bool kt_before(kt_keyed a, kt_keyed b) {
    return (a.key < b.key) | ((a.key == b.key) & (a.value < b.value));
}

enum {
    KT_SORT_BYTES = sizeof(kt_keyed) + sizeof(uint16_t), /* a record's copy, and its bucket */
    KT_MOST_LARGEST = 256 /* each thread of kt_largest keeps as many on its stack */
};

/* In parallel. It needs KT_SORT_BYTES of memory a record, and fails for want of that or on a
 * request to stop. */
__attribute__((warn_unused_result)) bool kt_sort(kt_context *ctx, kt_keyed *records, size_t count);
/* In parallel too, and slower, but with no memory of its own. It fails on a request to stop. */
bool kt_sort_in_place(kt_context *ctx, kt_keyed *records, size_t count);
/* In place, on the calling thread. */
void kt_sort_serially(kt_keyed *records, size_t count);
/* The same, and faster for a few records whose keys mostly differ in their highest 27 bits. */
void kt_sort_few(kt_keyed *records, size_t count);
/* Moves the `rank` lowest records to the front, in no particular order. */
void kt_select_rank(kt_keyed *records, size_t count, size_t rank);

/* The record that would come last if these, at least one, were sorted. */
static inline kt_keyed kt_last_of(const kt_keyed *records, size_t count) {
    kt_keyed last = records[0];
    for (size_t i = 1; i < count; i++)
        last = kt_before(last, records[i]) ? records[i] : last;
    return last;
}

/* In sorted records: the first whose key is `key` or more, or else `count`. */
static inline size_t kt_first_not_below(const kt_keyed *records, size_t count, uint64_t key) {
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (records[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Finds the `wanted` largest values, from 1 to KT_MOST_LARGEST of them, and returns how many there
 * are. Their indices go into the `value` fields of `top`, largest first and ties by index. `top`
 * needs room for `wanted` + 1 records. */
size_t kt_largest(const kt_context *ctx, const double *values, size_t count, size_t wanted,
                  kt_keyed *top);

#define KT_SIGN_BIT (UINT64_C(1) << 63)

/* A key that sorts as the number does. The bits of a double rise with its magnitude, so those of a
 * negative number are inverted, and a positive number gets the top bit to put it above them. */
static inline uint64_t kt_key_of_real(double number) {
    uint64_t bits;
    number += 0.0; /* -0 becomes 0 */
    memcpy(&bits, &number, sizeof bits);
    return bits & KT_SIGN_BIT ? ~bits : bits | KT_SIGN_BIT;
}

static inline double kt_real_of_key(uint64_t key) {
    uint64_t bits = key & KT_SIGN_BIT ? key ^ KT_SIGN_BIT : ~key;
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* Flipping the sign bit of two's complement puts the negative numbers below the others. */
static inline uint64_t kt_key_of_integer(int64_t number) {
    return (uint64_t)number ^ KT_SIGN_BIT;
}

static inline int64_t kt_integer_of_key(uint64_t key) {
    return (int64_t)(key ^ KT_SIGN_BIT);
}

#endif
