/* What gcc and clang spell in one way, and MSVC in another. */
#ifndef THOMPSON_COMPILER_H
#define THOMPSON_COMPILER_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__) || defined(__clang__)
#define LIKE_GCC
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define NEVER_INLINE static __attribute__((noinline, unused))
#define prefetch __builtin_prefetch
#define seldom(condition) __builtin_expect(condition, 0)
#define lowest_bit __builtin_ctzll
#define highest_bit(bits) (63 - __builtin_clzll(bits))

#else
#include <intrin.h>
#define ALWAYS_INLINE static __forceinline
#define NEVER_INLINE static __declspec(noinline)
#define seldom(condition) (condition)
#ifdef _M_X64
#define prefetch(p) _mm_prefetch((const char *)(p), _MM_HINT_T0)
#else
#define prefetch(p) ((void)0)
#endif

static inline int lowest_bit(uint64_t bits) {
    unsigned long index;
#ifdef _WIN64
    _BitScanForward64(&index, bits);
#else
    for (index = 0; !(bits >> index & 1); index++) {}
#endif
    return (int)index;
}

static inline int highest_bit(uint64_t bits) {
    unsigned long index;
#ifdef _WIN64
    _BitScanReverse64(&index, bits);
#else
    for (index = 63; !(bits >> index & 1); index--) {}
#endif
    return (int)index;
}
#endif

#endif
