#ifndef KT_BASE_HASH_H
#define KT_BASE_HASH_H

#include <stdint.h>
#include <string.h>

#define KT_GOLDEN_STEP UINT64_C(0x9e3779b97f4a7c15)

/* SplitMix64's output function: a bijection in which every bit moves every other. */
static inline uint64_t kt_mix(uint64_t bits) {
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

static inline uint64_t kt_hash_bytes(const char *bytes, size_t length) {
    uint64_t hash = length * KT_GOLDEN_STEP, word;
    for (; length >= sizeof word; bytes += sizeof word, length -= sizeof word) {
        memcpy(&word, bytes, sizeof word);
        hash = kt_mix(hash ^ word);
    }
    for (word = 0; length; length--)
        word = word << 8 | (unsigned char)bytes[length - 1];
    return kt_mix(hash ^ word);
}

/* A seeded stream of random numbers (SplitMix64). */
static inline uint64_t kt_random(uint64_t *state) {
    return kt_mix(*state += KT_GOLDEN_STEP);
}

static inline double kt_random_unit(uint64_t *state) {
    return (double)(kt_random(state) >> 11) * 0x1p-53;
}

static inline uint64_t kt_random_below(uint64_t *state, uint64_t limit) {
    return kt_random(state) % limit;
}

#endif
