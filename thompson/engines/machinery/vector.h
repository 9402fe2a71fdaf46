/* The few vector operations that simd.h is written in, for AVX2 and for NEON.
 * With any other processor, LANES stays undefined. */
#ifndef THOMPSON_VECTOR_H
#define THOMPSON_VECTOR_H

#include "compiler.h"

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#include <immintrin.h>
#define LANES 32     /* bytes in a vector */
#define LANE_BITS 1  /* bits that each takes in a mask */
#define ALL_LANES 0xFFFFFFFFull
#define EVERY_LANE_OF(kind) (kind == 1 ? ALL_LANES : kind == 2 ? 0x55555555ull : 0x11111111ull)
#define VECTOR_INLINE VECTOR_CODE ALWAYS_INLINE
typedef __m256i Vector;

#ifdef LIKE_GCC
#include <cpuid.h>
#define VECTOR_CODE __attribute__((target("avx2")))
#define read_features(leaf, r) __cpuid_count(leaf, 0, r[0], r[1], r[2], r[3])
static inline uint32_t saved_registers(void) {
    uint32_t low, high;
    __asm__("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#else
#define VECTOR_CODE /* MSVC takes any intrinsic in any function */
#define read_features(leaf, r) __cpuidex(r, leaf, 0)
#define saved_registers() _xgetbv(0)
#endif

/* The processor must have AVX2, and the system must save its registers. Asking them directly needs
 * no support library, which a cross-compiler may lack. */
static inline int simd_lanes(void) {
    enum { EAX, EBX, ECX, EDX, BASIC_LEAF = 1, EXTENDED_LEAF = 7 };
    enum { HAS_XGETBV = 1 << 27, HAS_AVX2 = 1 << 5, SSE_AND_AVX = 6 };
    int registers[4];
    read_features(0, registers);
    if (registers[EAX] < EXTENDED_LEAF) return 0;
    read_features(BASIC_LEAF, registers);
    if (!(registers[ECX] & HAS_XGETBV) || (saved_registers() & SSE_AND_AVX) != SSE_AND_AVX) return 0;
    read_features(EXTENDED_LEAF, registers);
    return registers[EBX] & HAS_AVX2 ? LANES : 0;
}

#define v_load(p) _mm256_loadu_si256((const __m256i *)(p))
#define v_table(p) _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(p)))
#define v_all(byte) _mm256_set1_epi8((char)(byte))
#define v_and _mm256_and_si256
#define v_or _mm256_or_si256
#define v_xor _mm256_xor_si256
#define v_equal _mm256_cmpeq_epi8
#define v_max _mm256_max_epu8
#define v_high_nibbles(v) v_and(_mm256_srli_epi16(v, 4), v_all(15))
#define v_eighths(v) v_and(_mm256_srli_epi16(v, 3), v_all(15))
#define v_mask(v) ((uint64_t)(uint32_t)_mm256_movemask_epi8(v))
#define one_bit_a_lane(mask) (mask)
/* By low nibble; 0 where the index has its top bit set. */
#define v_look_up _mm256_shuffle_epi8

typedef __m128i TwoWords;
#define w_first(p) _mm_loadl_epi64((const __m128i *)(p))
/* A word from memory, moved up by so many bytes; and the second word, moved down to be the first. */
#define w_shifted(p, bytes) (bytes ? _mm_slli_si128(w_first(p), bytes) : w_first(p))
#define w_second(words) _mm_srli_si128(words, 8)
#define w_or _mm_or_si128
#define w_as_second(word) _mm_set_epi64x((long long)(word), 0)
#define w_first_word(words) ((uint64_t)_mm_cvtsi128_si64(words))

/* As `v_narrow` in simd.h, but in an order that `v_unshuffle` puts right. */
VECTOR_INLINE Vector v_pack(const char *p, int kind, int above) {
#define PART2(i) (above ? _mm256_srli_epi16(v_load(p + 32 * i), 8) \
                        : v_and(v_load(p + 32 * i), _mm256_set1_epi16(255)))
    if (kind == 2) return _mm256_packus_epi16(PART2(0), PART2(1));
#define PART4(i) (above ? _mm256_srli_epi32(v_load(p + 32 * i), 8) \
                        : v_and(v_load(p + 32 * i), _mm256_set1_epi32(255)))
    return _mm256_packus_epi16(_mm256_packus_epi32(PART4(0), PART4(1)),
                               _mm256_packus_epi32(PART4(2), PART4(3)));
}

VECTOR_INLINE Vector v_unshuffle(Vector packed, int kind) {
    if (kind == 2) return _mm256_permute4x64_epi64(packed, 0xD8);
    return _mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

#elif defined(__AARCH64EL__) || defined(_M_ARM64)
#include <arm_neon.h>
#define LANES 16
#define LANE_BITS 4
#define ALL_LANES 0xFFFFFFFFFFFFFFFFull
#define EVERY_LANE_OF(kind) (ALL_LANES / (kind == 1 ? 1 : kind == 2 ? 0x11 : 0x1111))
#define VECTOR_CODE
#define VECTOR_INLINE ALWAYS_INLINE
typedef uint8x16_t Vector;

static inline int simd_lanes(void) { return LANES; }

#define v_load(p) vld1q_u8((const uint8_t *)(p))
#define v_table v_load
#define v_all(byte) vdupq_n_u8(byte)
#define v_and vandq_u8
#define v_or vorrq_u8
#define v_xor veorq_u8
#define v_equal vceqq_u8
#define v_max vmaxq_u8
#define v_high_nibbles(v) vshrq_n_u8(v, 4)
#define v_eighths(v) v_and(vshrq_n_u8(v, 3), v_all(15))
#define v_mask(v) vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(v), 4)), 0)
#define v_look_up(table, index) vqtbl1q_u8(table, v_and(index, v_all(0x8F)))

typedef uint64x2_t TwoWords;
#define w_first(p) vreinterpretq_u8_u64(vcombine_u64(vld1_u64((const uint64_t *)(p)), vdup_n_u64(0)))
#define w_shifted(p, bytes) vreinterpretq_u64_u8(vextq_u8(w_first(p), w_first(p), (16 - bytes) % 16))
#define w_second(words) vextq_u64(words, vdupq_n_u64(0), 1)
#define w_or vorrq_u64
#define w_as_second(word) vcombine_u64(vdup_n_u64(0), vdup_n_u64(word))
#define w_first_word(words) vgetq_lane_u64(words, 0)
#define v_unshuffle(packed, kind) (packed)

static inline uint64_t one_bit_a_lane(uint64_t mask) {
    mask &= 0x1111111111111111ull;
    mask = (mask | mask >> 3) & 0x0303030303030303ull;
    mask = (mask | mask >> 6) & 0x000F000F000F000Full;
    mask = (mask | mask >> 12) & 0x000000FF000000FFull;
    return (mask | mask >> 24) & 0xFFFFull;
}

VECTOR_INLINE Vector v_pack(const char *p, int kind, int above) {
    if (kind == 2) {
        uint8x16x2_t bytes = vld2q_u8((const uint8_t *)p);
        return above ? bytes.val[1] : bytes.val[0];
    }
    uint8x16x4_t bytes = vld4q_u8((const uint8_t *)p);
    return above ? v_or(bytes.val[1], bytes.val[2]) : bytes.val[0];
}

#else
static inline int simd_lanes(void) { return 0; }
#endif

#endif
