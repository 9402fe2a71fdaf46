/* Vector scans over text of 1, 2 or 4 bytes a character.
 * Each scan has a portable form; the AVX2 form is chosen at run time. */
#ifndef THOMPSON_SIMD_H
#define THOMPSON_SIMD_H

#include <Python.h>
#include <stdint.h>

/* Three probes at fixed offsets. A position is a candidate if one of eight buckets accepts the low
 * byte under all three. When `exact`, there is one bucket and (byte | fold) == value says the same. */
typedef struct {
    Py_ssize_t offsets[3];
    Py_ssize_t width;
    int exact;
    unsigned char value[3], fold[3];
    unsigned char low[3][16], high[3][16];
    unsigned char buckets[3][256];
} Fingerprint;

#if defined(__GNUC__)
#define SIMD_INLINE static inline __attribute__((always_inline))
#else
#define SIMD_INLINE static inline
#endif

SIMD_INLINE Py_ssize_t skip_portable(const void *text, int kind, Py_ssize_t at, Py_ssize_t end,
                                     const unsigned char *nibbles, int inside) {
    for (; at < end; at++) {
        Py_UCS4 c = PyUnicode_READ(kind, text, at);
        if (c > 255 || ((nibbles[(c & 15) + (c >> 7) * 16] >> ((c >> 4) & 7)) & 1) != inside) break;
    }
    return at;
}

SIMD_INLINE Py_ssize_t probe_portable(const void *text, int kind, Py_ssize_t at, Py_ssize_t stop,
                                      const Fingerprint *f) {
#define BUCKETS(i) f->buckets[i][PyUnicode_READ(kind, text, at + f->offsets[i]) & 255]
    for (; at < stop; at++)
        if (BUCKETS(0) && (BUCKETS(0) & BUCKETS(1) & BUCKETS(2))) return at;
    return -1;
}

#if defined(__GNUC__) && defined(__x86_64__)
#include <immintrin.h>
#define HAS_AVX2_PATH 1
#define AVX2 __attribute__((target("avx2")))
#define LOAD(p) _mm256_loadu_si256((const __m256i *)(p))
#define TABLE(p) _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(p)))

static inline int simd_available(void) { return __builtin_cpu_supports("avx2") != 0; }

/* The low bytes of 32 characters; with `above`, instead a non-zero byte for each one past 255. */
AVX2 SIMD_INLINE __m256i load_bytes(const void *text, int kind, Py_ssize_t at, int above) {
    const char *p = (const char *)text + at * kind;
    if (kind == 1) return above ? _mm256_setzero_si256() : LOAD(p);
#define PART2(i) (above ? _mm256_srli_epi16(LOAD(p + 32 * i), 8) \
                        : _mm256_and_si256(LOAD(p + 32 * i), _mm256_set1_epi16(255)))
    if (kind == 2) return _mm256_permute4x64_epi64(_mm256_packus_epi16(PART2(0), PART2(1)), 0xD8);
#define PART4(i) (above ? _mm256_srli_epi32(LOAD(p + 32 * i), 8) \
                        : _mm256_and_si256(LOAD(p + 32 * i), _mm256_set1_epi32(255)))
    __m256i packed = _mm256_packus_epi16(_mm256_packus_epi32(PART4(0), PART4(1)),
                                         _mm256_packus_epi32(PART4(2), PART4(3)));
    return _mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

AVX2 SIMD_INLINE uint32_t zero_bytes(__m256i v) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(v, _mm256_setzero_si256()));
}

AVX2 SIMD_INLINE __m256i high_nibbles(__m256i v) {
    return _mm256_and_si256(_mm256_srli_epi16(v, 4), _mm256_set1_epi8(15));
}

AVX2 SIMD_INLINE uint32_t stops(const void *text, int kind, Py_ssize_t at,
                                const unsigned char *nibbles, int inside) {
    __m256i v = load_bytes(text, kind, at, 0);
    /* A shuffle gives 0 for an index with its top bit set, which picks the table's half. */
    __m256i rows = _mm256_or_si256(
        _mm256_shuffle_epi8(TABLE(nibbles), v),
        _mm256_shuffle_epi8(TABLE(nibbles + 16), _mm256_xor_si256(v, _mm256_set1_epi8(-128))));
    __m256i bit = _mm256_shuffle_epi8(_mm256_set1_epi64x((long long)0x8040201008040201ULL),
                                      high_nibbles(v));
    uint32_t outside = zero_bytes(_mm256_and_si256(rows, bit));
    uint32_t wide = kind == 1 ? 0 : ~zero_bytes(load_bytes(text, kind, at, 1));
    return (inside ? outside : ~outside) | wide;
}

/* The last block overlaps the one before it, so nothing past `end` is read. Needs end >= 32. */
AVX2 SIMD_INLINE Py_ssize_t skip_blocks(const void *text, int kind, Py_ssize_t at, Py_ssize_t end,
                                        const unsigned char *nibbles, int inside) {
    uint32_t found;
    for (; at + 32 <= end; at += 32)
        if ((found = stops(text, kind, at, nibbles, inside))) return at + __builtin_ctz(found);
    if (at >= end) return at;
    found = stops(text, kind, end - 32, nibbles, inside) >> (32 - (end - at));
    return found ? at + __builtin_ctz(found) : end;
}

AVX2 SIMD_INLINE __m256i probe_one(const void *text, int kind, Py_ssize_t at, const Fingerprint *f,
                                   int i, int exact) {
    __m256i v = load_bytes(text, kind, at + f->offsets[i], 0);
    if (exact)
        return _mm256_cmpeq_epi8(_mm256_or_si256(v, _mm256_set1_epi8((char)f->fold[i])),
                                 _mm256_set1_epi8((char)f->value[i]));
    return _mm256_and_si256(
        _mm256_shuffle_epi8(TABLE(f->low[i]), _mm256_and_si256(v, _mm256_set1_epi8(15))),
        _mm256_shuffle_epi8(TABLE(f->high[i]), high_nibbles(v)));
}

AVX2 SIMD_INLINE uint32_t candidates(const void *text, int kind, Py_ssize_t at,
                                     const Fingerprint *f, int exact) {
    __m256i all = _mm256_and_si256(
        probe_one(text, kind, at, f, 0, exact),
        _mm256_and_si256(probe_one(text, kind, at, f, 1, exact),
                         probe_one(text, kind, at, f, 2, exact)));
    return exact ? (uint32_t)_mm256_movemask_epi8(all) : ~zero_bytes(all);
}

AVX2 SIMD_INLINE Py_ssize_t probe_blocks(const void *text, int kind, Py_ssize_t at, Py_ssize_t stop,
                                         const Fingerprint *f, int exact) {
    uint32_t found;
    for (; kind == 1 && at + 96 <= stop; at += 64) {
        uint64_t both = candidates(text, 1, at, f, exact)
                      | (uint64_t)candidates(text, 1, at + 32, f, exact) << 32;
        if (both) return at + __builtin_ctzll(both);
    }
    for (; at + 32 <= stop; at += 32)
        if ((found = candidates(text, kind, at, f, exact))) return at + __builtin_ctz(found);
    if (at >= stop) return -1;
    found = candidates(text, kind, stop - 32, f, exact) >> (32 - (stop - at));
    return found ? at + __builtin_ctz(found) : -1;
}

#define BY_KIND(scan, ...) (kind == 1 ? scan(text, 1, __VA_ARGS__) \
                          : kind == 2 ? scan(text, 2, __VA_ARGS__) : scan(text, 4, __VA_ARGS__))

AVX2 static inline Py_ssize_t skip_avx2(const void *text, int kind, Py_ssize_t at, Py_ssize_t end,
                                        const unsigned char *nibbles, int inside) {
    return BY_KIND(skip_blocks, at, end, nibbles, inside);
}

AVX2 static inline Py_ssize_t probe_avx2(const void *text, int kind, Py_ssize_t at, Py_ssize_t stop,
                                         const Fingerprint *f) {
    return f->exact ? BY_KIND(probe_blocks, at, stop, f, 1) : BY_KIND(probe_blocks, at, stop, f, 0);
}
#else
static inline int simd_available(void) { return 0; }
#endif

/* Skip characters under 256 that are in the set (`inside` is 1) or out of it (0). */
SIMD_INLINE Py_ssize_t simd_skip(int vector, const void *text, int kind, Py_ssize_t at,
                                 Py_ssize_t end, const unsigned char *nibbles, int inside) {
#ifdef HAS_AVX2_PATH
    if (vector && end >= 32) return skip_avx2(text, kind, at, end, nibbles, inside);
#endif
    return kind == 1 ? skip_portable(text, 1, at, end, nibbles, inside)
                     : skip_portable(text, kind, at, end, nibbles, inside);
}

/* The first candidate in [at, stop), or -1. The text must reach to stop + width - 1. */
SIMD_INLINE Py_ssize_t simd_probe(int vector, const void *text, int kind, Py_ssize_t at,
                                  Py_ssize_t stop, const Fingerprint *f) {
#ifdef HAS_AVX2_PATH
    if (vector && stop >= 32) return probe_avx2(text, kind, at, stop, f);
#endif
    return kind == 1 ? probe_portable(text, 1, at, stop, f) : probe_portable(text, kind, at, stop, f);
}

#endif
