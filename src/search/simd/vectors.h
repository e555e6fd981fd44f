/* Vectors as wide as the instruction set being compiled, and the few operations on them that C's
 * operators do not give. The baseline is SSE2 on x86-64 and NEON on ARM64. */
#ifndef KT_SEARCH_SIMD_VECTORS_H
#define KT_SEARCH_SIMD_VECTORS_H

#include <stdint.h>
#include <string.h>

/* A file whose data come in eights of floats defines NARROW_VECTORS first. */
#if defined(__AVX512F__) && !defined(NARROW_VECTORS)
#define VECTOR_BYTES 64
#define X86(operation) _mm512_##operation
#elif defined(__AVX2__)
#define VECTOR_BYTES 32
#define X86(operation) _mm256_##operation
#elif defined(__SSE2__)
#define VECTOR_BYTES 16
#define X86(operation) _mm_##operation
#else
#define VECTOR_BYTES 16
#endif

#ifdef X86
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

/* The build sets KT_ISA for each compilation. KERNEL(name) is then kt_name_avx2, for example. */
#ifndef KT_ISA
#define KT_ISA baseline
#endif
#define JOINED(name, isa) name##_##isa
#define EXPANDED(name, isa) JOINED(name, isa)
#define KERNEL(name) EXPANDED(kt_##name, KT_ISA)

/* Arrays of vectors stay in registers only if loops are unrolled and helpers inlined. */
#define UNROLLED _Pragma("GCC unroll 16")
#define INLINED static inline __attribute__((always_inline))

typedef double doubles __attribute__((vector_size(VECTOR_BYTES)));
typedef float floats __attribute__((vector_size(VECTOR_BYTES)));

/* The lanes of a vector. */
enum {
    DOUBLES = VECTOR_BYTES / sizeof(double),
    FLOATS = VECTOR_BYTES / sizeof(float)
};

INLINED doubles load_doubles(const double *values) {
    doubles vector;
    memcpy(&vector, values, sizeof vector);
    return vector;
}

INLINED void store_doubles(double *out, doubles vector) {
    memcpy(out, &vector, sizeof vector);
}

INLINED floats load_floats(const float *values) {
    floats vector;
    memcpy(&vector, values, sizeof vector);
    return vector;
}

INLINED void store_floats(float *out, floats vector) {
    memcpy(out, &vector, sizeof vector);
}

INLINED doubles square_roots(doubles values) {
#ifdef X86
    return X86(sqrt_pd)(values);
#else
    return (doubles){__builtin_sqrt(values[0]), __builtin_sqrt(values[1])};
#endif
}

INLINED floats float_roots(floats values) {
#ifdef X86
    return X86(sqrt_ps)(values);
#else
    for (int lane = 0; lane < FLOATS; lane++)
        values[lane] = __builtin_sqrtf(values[lane]);
    return values;
#endif
}

INLINED floats larger_floats(floats a, floats b) {
#ifdef X86
    return X86(max_ps)(a, b);
#else
    for (int lane = 0; lane < FLOATS; lane++)
        a[lane] = a[lane] > b[lane] ? a[lane] : b[lane];
    return a;
#endif
}

INLINED floats smaller_floats(floats a, floats b) {
#ifdef X86
    return X86(min_ps)(a, b);
#else
    for (int lane = 0; lane < FLOATS; lane++)
        a[lane] = a[lane] < b[lane] ? a[lane] : b[lane];
    return a;
#endif
}

/* Lists of lane numbers for a shuffle: from, from + 2, from + 4, and so on. */
#define TWO_FROM(from) (from), (from) + 2
#define FOUR_FROM(from) TWO_FROM(from), TWO_FROM((from) + 4)
#define EIGHT_FROM(from) FOUR_FROM(from), FOUR_FROM((from) + 8)
/* The same within each quad, which is four floats: two from it in `a`, and then two in `b`. */
#define IN_QUAD(from) TWO_FROM(from), TWO_FROM((from) + FLOATS)
#define IN_TWO_QUADS(from) IN_QUAD(from), IN_QUAD((from) + 4)
#define QUAD(number) 4 * (number), 4 * (number) + 1, 4 * (number) + 2, 4 * (number) + 3
#if VECTOR_BYTES == 64
#define EVERY_OTHER_DOUBLE EIGHT_FROM
#define EVERY_OTHER_FLOAT(from) IN_TWO_QUADS(from), IN_TWO_QUADS((from) + 8)
#define EVERY_OTHER_QUAD(from) QUAD(from), QUAD((from) + 2), QUAD((from) + 4), QUAD((from) + 6)
#elif VECTOR_BYTES == 32
#define EVERY_OTHER_DOUBLE FOUR_FROM
#define EVERY_OTHER_FLOAT IN_TWO_QUADS
#define EVERY_OTHER_QUAD(from) QUAD(from), QUAD((from) + 2)
#else
#define EVERY_OTHER_DOUBLE TWO_FROM
#define EVERY_OTHER_FLOAT IN_QUAD
#define EVERY_OTHER_QUAD QUAD
#endif

#ifdef __clang__
#define SHUFFLE(a, b, lane_type, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, lane_type, ...)                                                              \
    __builtin_shuffle(a, b, (lane_type __attribute__((vector_size(VECTOR_BYTES)))){__VA_ARGS__})
#endif

/* The even lanes of `a`, and then those of `b`. The next is alike. */
INLINED doubles even_doubles(doubles a, doubles b) {
    return SHUFFLE(a, b, int64_t, EVERY_OTHER_DOUBLE(0));
}

INLINED doubles odd_doubles(doubles a, doubles b) {
    return SHUFFLE(a, b, int64_t, EVERY_OTHER_DOUBLE(1));
}

/* One of the log₂ FLOATS rounds that sum or transpose vectors; `round` is 1, 2, 4 or 8. The first
 * two take the even lanes within each quad, which is much the cheapest, and the rest whole quads.
 */
INLINED floats even_floats(floats a, floats b, size_t round) {
    return round < 4 ? SHUFFLE(a, b, int32_t, EVERY_OTHER_FLOAT(0))
                     : SHUFFLE(a, b, int32_t, EVERY_OTHER_QUAD(0));
}

INLINED floats odd_floats(floats a, floats b, size_t round) {
    return round < 4 ? SHUFFLE(a, b, int32_t, EVERY_OTHER_FLOAT(1))
                     : SHUFFLE(a, b, int32_t, EVERY_OTHER_QUAD(1));
}

INLINED float largest_float(floats values) {
    UNROLLED
    for (size_t round = 1; round < FLOATS; round *= 2)
        values =
            larger_floats(even_floats(values, values, round), odd_floats(values, values, round));
    return values[0];
}

/* Stores the first `count` lanes as doubles, or all lanes if `count` is more. */
INLINED void store_widened(double *out, floats values, size_t count) {
    typedef double wide __attribute__((vector_size(2 * VECTOR_BYTES)));
    wide widened = __builtin_convertvector(values, wide);
    if (count >= FLOATS)
        memcpy(out, &widened, sizeof widened);
    else
        memcpy(out, &widened, count * sizeof *out);
}

/* A mask: a bit for each lane that is at most `limit`. */
INLINED unsigned doubles_within(doubles values, double limit) {
#if VECTOR_BYTES == 64
    return _mm512_cmp_pd_mask(values, _mm512_set1_pd(limit), _CMP_LE_OQ);
#elif defined(X86)
    return (unsigned)X86(movemask_pd)((doubles)(values <= limit));
#else
    return (values[0] <= limit) | (unsigned)(values[1] <= limit) << 1;
#endif
}

INLINED unsigned floats_within(floats values, float limit) {
#if VECTOR_BYTES == 64
    return _mm512_cmp_ps_mask(values, _mm512_set1_ps(limit), _CMP_LE_OQ);
#elif defined(X86)
    return (unsigned)X86(movemask_ps)((floats)(values <= limit));
#elif defined(__aarch64__)
    return vaddvq_u32(vcleq_f32(values, vdupq_n_f32(limit)) & (uint32x4_t){1, 2, 4, 8});
#else
    unsigned bits = 0;
    for (int lane = 0; lane < FLOATS; lane++)
        bits |= (unsigned)(values[lane] <= limit) << lane;
    return bits;
#endif
}

/* A bit for each of FLOATS words that is `value`. */
INLINED unsigned words_equal(const uint32_t *words, uint32_t value) {
    typedef uint32_t vector __attribute__((vector_size(VECTOR_BYTES)));
    vector loaded;
    memcpy(&loaded, words, sizeof loaded);
    return floats_within(__builtin_convertvector(loaded == value, floats), -1); /* true is −1 */
}

/* Of a mask that is not empty. */
INLINED unsigned lowest_lane(unsigned mask) {
    return (unsigned)__builtin_ctz(mask);
}

INLINED unsigned without_lowest(unsigned mask) {
    return mask & (mask - 1);
}

/* scale × values + sum. This and the next are fused where the CPU can, so their last bits depend on
 * the instruction set, and they serve only for bounds. */
INLINED floats multiply_add(float scale, floats values, floats sum) {
#if VECTOR_BYTES > 16
    return X86(fmadd_ps)(X86(set1_ps)(scale), values, sum);
#elif defined(__aarch64__)
    return vfmaq_n_f32(sum, values, scale);
#else
    return scale * values + sum;
#endif
}

INLINED floats add_square(floats values, floats sum) {
#if VECTOR_BYTES > 16
    return X86(fmadd_ps)(values, values, sum);
#elif defined(__aarch64__)
    return vfmaq_f32(sum, values, values);
#else
    return values * values + sum;
#endif
}

#endif
