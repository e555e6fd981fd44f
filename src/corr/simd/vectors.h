/* Vectors as wide as the instruction set being compiled, and the few operations on them that C's
 * operators do not give. The baseline is SSE2 on x86-64 and NEON on ARM64. */
#ifndef KT_CORR_SIMD_VECTORS_H
#define KT_CORR_SIMD_VECTORS_H

#include "corr/kernels.h"

#include <string.h>

#if defined(__AVX512F__)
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

#ifndef KT_ISA
#define KT_ISA baseline
#endif
#define JOINED(name, isa) name##_##isa
#define EXPANDED(name, isa) JOINED(name, isa)
#define KERNEL(name) EXPANDED(kt_##name, KT_ISA)

#define UNROLLED _Pragma("GCC unroll 16")
#define INLINED static inline __attribute__((always_inline))

typedef double doubles __attribute__((vector_size(VECTOR_BYTES)));
typedef float floats __attribute__((vector_size(VECTOR_BYTES)));

enum {
    DOUBLES = VECTOR_BYTES / sizeof(double),
    FLOATS = VECTOR_BYTES / sizeof(float)
};

INLINED doubles load_doubles(const double *values) {
    doubles vector;
    memcpy(&vector, values, sizeof vector);
    return vector;
}

INLINED floats load_floats(const float *values) {
    floats vector;
    memcpy(&vector, values, sizeof vector);
    return vector;
}

INLINED doubles square_roots(doubles values) {
#ifdef X86
    return X86(sqrt_pd)(values);
#else
    return (doubles){__builtin_sqrt(values[0]), __builtin_sqrt(values[1])};
#endif
}

INLINED doubles larger(doubles a, doubles b) {
#ifdef X86
    return X86(max_pd)(a, b);
#else
    for (int lane = 0; lane < DOUBLES; lane++)
        a[lane] = a[lane] > b[lane] ? a[lane] : b[lane];
    return a;
#endif
}

#if VECTOR_BYTES == 64
#define EVERY_OTHER(from)                                                                          \
    (from), (from) + 2, (from) + 4, (from) + 6, (from) + 8, (from) + 10, (from) + 12, (from) + 14
#elif VECTOR_BYTES == 32
#define EVERY_OTHER(from) (from), (from) + 2, (from) + 4, (from) + 6
#else
#define EVERY_OTHER(from) (from), (from) + 2
#endif

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
typedef int64_t lane_numbers __attribute__((vector_size(VECTOR_BYTES)));
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (lane_numbers){__VA_ARGS__})
#endif

/* Of `a` and then of `b`. */
INLINED doubles even_lanes(doubles a, doubles b) {
    return SHUFFLE(a, b, EVERY_OTHER(0));
}

INLINED doubles odd_lanes(doubles a, doubles b) {
    return SHUFFLE(a, b, EVERY_OTHER(1));
}

INLINED void transpose(doubles *square) {
    UNROLLED
    for (size_t round = 1; round < DOUBLES; round *= 2) {
        doubles dealt[DOUBLES];
        UNROLLED
        for (size_t i = 0; i < DOUBLES / 2; i++) {
            dealt[i] = even_lanes(square[2 * i], square[2 * i + 1]);
            dealt[DOUBLES / 2 + i] = odd_lanes(square[2 * i], square[2 * i + 1]);
        }
        UNROLLED
        for (size_t i = 0; i < DOUBLES; i++)
            square[i] = dealt[i];
    }
}

/* A bit for each lane that is at most `limit`. */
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

/* scale × values + sum, fused where the CPU can. */
INLINED floats multiply_add(float scale, floats values, floats sum) {
#if VECTOR_BYTES > 16
    return X86(fmadd_ps)(X86(set1_ps)(scale), values, sum);
#elif defined(__aarch64__)
    return vfmaq_n_f32(sum, values, scale);
#else
    return scale * values + sum;
#endif
}

void KERNEL(standardize)(double *tile, size_t columns, kt_metric metric);
void KERNEL(fingerprint)(const double *tile, size_t columns, double quantum, uint64_t *first,
                         uint64_t *second);
bool KERNEL(search_tree)(const kt_index *index, kt_query *query);
void KERNEL(search_tiles)(const kt_index *index, kt_query *const *queries, size_t count,
                          float *scratch);

#endif
