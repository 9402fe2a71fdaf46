/* Scans over text of 1, 2 or 4 bytes a character (its `kind`).
 * Each has a portable form and a vector form; `vector` chooses at run time. */
#ifndef THOMPSON_SIMD_H
#define THOMPSON_SIMD_H

#include "fingerprint.h"
#include "vector.h"

#define READ(at) (kind == 1 ? ((const uint8_t *)text)[at] \
                : kind == 2 ? ((const uint16_t *)text)[at] : ((const uint32_t *)text)[at])
#define BY_KIND(scan, ...) (kind == 1 ? scan(text, 1, __VA_ARGS__) \
                          : kind == 2 ? scan(text, 2, __VA_ARGS__) : scan(text, 4, __VA_ARGS__))

static inline ptrdiff_t skip_portable(const void *text, int kind, ptrdiff_t at, ptrdiff_t end,
                                      const unsigned char *nibbles, int inside) {
    for (; at < end; at++) {
        uint32_t c = READ(at);
        if (c > 255 || ((nibbles[(c & 15) + (c >> 7) * 16] >> ((c >> 4) & 7)) & 1) != inside) break;
    }
    return at;
}

static inline ptrdiff_t probe_portable(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop,
                                       const Fingerprint *f) {
#define BUCKETS(i) f->buckets[i][READ(at + f->offsets[i]) & 255]
    for (; at < stop; at++)
        if (BUCKETS(0) && (BUCKETS(0) & BUCKETS(1) & BUCKETS(2))) return at;
    return -1;
}

#ifdef LANES
#define FIRST_LANE(mask) (__builtin_ctzll(mask) / LANE_BITS)

VECTOR_INLINE Vector low_bytes(const void *text, int kind, ptrdiff_t at) {
    const char *p = (const char *)text + at * kind;
    return kind == 1 ? v_load(p) : v_narrow(p, kind, 0);
}

VECTOR_INLINE uint64_t zero_lanes(Vector v) { return v_mask(v_equal(v, v_all(0))); }

VECTOR_INLINE uint64_t stops(const void *text, int kind, ptrdiff_t at,
                             const unsigned char *nibbles, int inside) {
    static const unsigned char bits[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    Vector v = low_bytes(text, kind, at);
    Vector rows = v_or(v_look_up(v_table(nibbles), v),
                       v_look_up(v_table(nibbles + 16), v_xor(v, v_all(128))));
    uint64_t outside = zero_lanes(v_and(rows, v_look_up(v_table(bits), v_high_nibbles(v))));
    uint64_t wide = kind == 1 ? 0 : ~zero_lanes(v_narrow((const char *)text + at * kind, kind, 1));
    return ((inside ? outside : ~outside) | wide) & ALL_LANES;
}

/* The last block overlaps the one before it, so nothing past `end` is read. Needs end >= LANES. */
VECTOR_INLINE ptrdiff_t skip_blocks(const void *text, int kind, ptrdiff_t at, ptrdiff_t end,
                                    const unsigned char *nibbles, int inside) {
    uint64_t found;
    for (; at + LANES <= end; at += LANES)
        if ((found = stops(text, kind, at, nibbles, inside))) return at + FIRST_LANE(found);
    if (at >= end) return at;
    found = stops(text, kind, end - LANES, nibbles, inside) >> (LANES - (end - at)) * LANE_BITS;
    return found ? at + FIRST_LANE(found) : end;
}

VECTOR_INLINE Vector probe_one(const void *text, int kind, ptrdiff_t at, const Fingerprint *f,
                               int i, int exact) {
    Vector v = low_bytes(text, kind, at + f->offsets[i]);
    if (exact) return v_equal(v_or(v, v_all(f->fold[i])), v_all(f->value[i]));
    return v_and(v_look_up(v_table(f->low[i]), v_and(v, v_all(15))),
                 v_look_up(v_table(f->high[i]), v_high_nibbles(v)));
}

VECTOR_INLINE uint64_t candidates(const void *text, int kind, ptrdiff_t at, const Fingerprint *f,
                                  int exact) {
    Vector all = v_and(probe_one(text, kind, at, f, 0, exact),
                       v_and(probe_one(text, kind, at, f, 1, exact),
                             probe_one(text, kind, at, f, 2, exact)));
    return exact ? v_mask(all) : ~zero_lanes(all) & ALL_LANES;
}

VECTOR_INLINE ptrdiff_t probe_blocks(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop,
                                     const Fingerprint *f, int exact) {
    uint64_t found;
    for (; kind == 1 && at + 3 * LANES <= stop; at += 2 * LANES) {
        uint64_t next = candidates(text, 1, at + LANES, f, exact);
        found = candidates(text, 1, at, f, exact);
        if (found | next) return at + (found ? FIRST_LANE(found) : LANES + FIRST_LANE(next));
    }
    for (; at + LANES <= stop; at += LANES)
        if ((found = candidates(text, kind, at, f, exact))) return at + FIRST_LANE(found);
    if (at >= stop) return -1;
    found = candidates(text, kind, stop - LANES, f, exact) >> (LANES - (stop - at)) * LANE_BITS;
    return found ? at + FIRST_LANE(found) : -1;
}

VECTOR_CODE static inline ptrdiff_t skip_vector(const void *text, int kind, ptrdiff_t at,
                                                ptrdiff_t end, const unsigned char *nibbles,
                                                int inside) {
    return BY_KIND(skip_blocks, at, end, nibbles, inside);
}

VECTOR_CODE static inline ptrdiff_t probe_vector(const void *text, int kind, ptrdiff_t at,
                                                 ptrdiff_t stop, const Fingerprint *f) {
    return f->exact ? BY_KIND(probe_blocks, at, stop, f, 1) : BY_KIND(probe_blocks, at, stop, f, 0);
}
#endif

/* Skip characters under 256 that are in the set (`inside` is 1) or out of it (0). */
static inline ptrdiff_t simd_skip(int vector, const void *text, int kind, ptrdiff_t at,
                                  ptrdiff_t end, const unsigned char *nibbles, int inside) {
#ifdef LANES
    if (vector && end >= LANES) return skip_vector(text, kind, at, end, nibbles, inside);
#endif
    return BY_KIND(skip_portable, at, end, nibbles, inside);
}

/* The first candidate in [at, stop), or -1. The text must reach to stop + width - 1. */
static inline ptrdiff_t simd_probe(int vector, const void *text, int kind, ptrdiff_t at,
                                   ptrdiff_t stop, const Fingerprint *f) {
#ifdef LANES
    if (vector && stop >= LANES) return probe_vector(text, kind, at, stop, f);
#endif
    return BY_KIND(probe_portable, at, stop, f);
}

#endif
