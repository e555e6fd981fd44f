/* Hashes and seeded random numbers, both from SplitMix64: Steele, Lea and Flood, "Fast Splittable
 * Pseudorandom Number Generators" (2014). Generated graphs and the fingerprints in stored results
 * depend on these exact values. */
#ifndef KT_BASE_HASH_H
#define KT_BASE_HASH_H

#include <stdint.h>
#include <string.h>

/* 2^64 divided by the golden ratio. It is odd, so its multiples run through all 64-bit values. */
#define KT_GOLDEN_STEP UINT64_C(0x9e3779b97f4a7c15)

/* SplitMix64's output function: a bijection in which every bit of the input affects every bit of
 * the output. */
static inline uint64_t kt_mix(uint64_t bits) {
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return bits ^ bits >> 31;
}

static inline uint64_t kt_hash_bytes(const char *bytes, size_t length) {
    uint64_t hash = length * KT_GOLDEN_STEP;
    for (; length >= sizeof(uint64_t); bytes += sizeof(uint64_t), length -= sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, bytes, sizeof word);
        hash = kt_mix(hash ^ word);
    }
    uint64_t tail = 0;
    for (; length; length--)
        tail = tail << 8 | (unsigned char)bytes[length - 1];
    return kt_mix(hash ^ tail);
}

/* The next number of a stream. Any value of `*state` will do as a seed. */
static inline uint64_t kt_random(uint64_t *state) {
    *state += KT_GOLDEN_STEP;
    return kt_mix(*state);
}

/* What a run draws random numbers for. New uses go at the end, so that a seed keeps its results. */
typedef enum {
    KT_FOR_RESTARTS,
    KT_FOR_DROPPING,
    KT_FOR_REWIRING
} kt_random_use;

/* The start of one of a seed's streams. Each task has its own, so none depends on the threads. */
static inline uint64_t kt_random_stream(uint64_t seed, kt_random_use use, uint64_t task) {
    return kt_mix(kt_mix(kt_random(&seed) + use) + task);
}

/* Uniform in [0, 1), from as many bits as a double holds. */
static inline double kt_random_unit(uint64_t *state) {
    return (double)(kt_random(state) >> (64 - 53)) * 0x1p-53;
}

/* Uniform in [0, limit), but for a bias of about limit / 2^64. */
static inline uint64_t kt_random_below(uint64_t *state, uint64_t limit) {
    return kt_random(state) % limit;
}

#endif
