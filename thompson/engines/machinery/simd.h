/* Scans over text of 1, 2 or 4 bytes a character (its `kind`).
 *
 * Each has a vector form, and one in portable.h. The last vector overlaps the one before it, so that
 * nothing past the end is read. So the vector form needs LANES readable characters before the end,
 * and the caller says how long a text that takes: `least`, which is huge if there are no vectors. */
#ifndef THOMPSON_SIMD_H
#define THOMPSON_SIMD_H

#include "portable.h"
#include "vector.h"

#ifdef LANES
#define FIRST_LANE(mask) (lowest_bit(mask) / LANE_BITS)
#define LAST_LANE(mask) (highest_bit(mask) / LANE_BITS)
#define CACHE_LINE 64       /* bytes */
#define PREFETCH_AHEAD 1024 /* bytes: about what the scan reads while memory answers */

/* The low bytes of LANES characters; with `above`, a byte that is not zero for each one past 255. */
VECTOR_INLINE Vector v_narrow(const char *p, int kind, int above) {
    return v_unshuffle(v_pack(p, kind, above), kind);
}

VECTOR_INLINE Vector low_bytes(const void *text, int kind, ptrdiff_t at) {
    return kind == 1 ? v_load(AT(at)) : v_narrow(AT(at), kind, 0);
}

VECTOR_INLINE uint64_t zero_lanes(Vector v) { return v_mask(v_equal(v, v_all(0))); }

/* A mask of the characters that are not in the set. A byte's top five bits pick one of the set's 32
 * bytes, by a look-up in each half of it, and its low three bits pick the bit. */
VECTOR_INLINE uint64_t outsiders(const void *text, int kind, ptrdiff_t at, Bits set, int wide) {
    static const unsigned char bits[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    Vector v = low_bytes(text, kind, at), index = v_or(v_eighths(v), v_and(v, v_all(128)));
    Vector bytes = v_or(v_look_up(v_table(set), index),
                        v_look_up(v_table(set + 2), v_xor(index, v_all(128))));
    uint64_t outside = zero_lanes(v_and(bytes, v_look_up(v_table(bits), v_and(v, v_all(7)))));
    if (kind == 1) return outside;
    uint64_t narrow = zero_lanes(v_narrow(AT(at), kind, 1));
    return wide ? outside & narrow : outside | (narrow ^ ALL_LANES);
}

/* A bit for each of WORD_CHARS characters, set for a member. */
VECTOR_INLINE uint64_t member_word(const void *text, int kind, ptrdiff_t at, Bits set, int wide) {
    uint64_t outside = 0;
    for (int i = 0; i < WORD_CHARS; i += LANES)
        outside |= one_bit_a_lane(outsiders(text, kind, at + i, set, wide)) << i;
    return ~outside;
}

VECTOR_INLINE ptrdiff_t skip_blocks(const void *text, int kind, ptrdiff_t at, ptrdiff_t end,
                                    Bits set, int wide, uint64_t flip) {
    uint64_t found;
    for (; at + LANES <= end; at += LANES)
        if ((found = outsiders(text, kind, at, set, wide) ^ flip)) return at + FIRST_LANE(found);
    if (at >= end) return at;
    found = (outsiders(text, kind, end - LANES, set, wide) ^ flip) >> (LANES - (end - at)) * LANE_BITS;
    return found ? at + FIRST_LANE(found) : end;
}

VECTOR_INLINE ptrdiff_t back_blocks(const void *text, int kind, ptrdiff_t at, ptrdiff_t floor,
                                    Bits set, int wide, uint64_t flip) {
    for (; at > floor && at >= LANES; at -= LANES) {
        uint64_t found = outsiders(text, kind, at - LANES, set, wide) ^ flip;
        if (found) return at - LANES + LAST_LANE(found) + 1;
    }
    return at;
}

/* Its lanes are in the order of `v_pack`, so that all the probes are put right at once. */
VECTOR_INLINE Vector bucket_probe(const void *text, int kind, ptrdiff_t at, const Sieve *s, int i) {
    Vector v = kind == 1 ? v_load(AT(at + s->offsets[i])) : v_pack(AT(at + s->offsets[i]), kind, 0);
    return v_and(v_look_up(v_table(s->low[i]), v_and(v, v_all(15))),
                 v_look_up(v_table(s->high[i]), v_high_nibbles(v)));
}

/* A byte that is not zero for each position that passes a SIEVE_BUCKETS of so many probes. */
VECTOR_INLINE Vector buckets(const void *text, int kind, ptrdiff_t at, const Sieve *s, int probes) {
    Vector two = v_and(bucket_probe(text, kind, at, s, 0), bucket_probe(text, kind, at, s, 1));
    return probes == 2 ? two : v_and(two, bucket_probe(text, kind, at, s, 2));
}

VECTOR_INLINE uint64_t passing(Vector packed, int kind) {
    return zero_lanes(kind == 1 ? packed : v_unshuffle(packed, kind)) ^ ALL_LANES;
}

VECTOR_INLINE ptrdiff_t bucket_blocks(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop,
                                      const Sieve *s, int probes) {
    for (; at + 2 * LANES <= stop; at += 2 * LANES) {
        Vector first = buckets(text, kind, at, s, probes);
        Vector second = buckets(text, kind, at + LANES, s, probes);
        if (zero_lanes(v_or(first, second)) == ALL_LANES) continue;
        uint64_t one = passing(first, kind), two = passing(second, kind);
        return at + (one ? 0 : LANES) + FIRST_LANE(one ? one : two);
    }
    for (; at < stop; at += LANES) {
        ptrdiff_t block = at + LANES <= stop ? at : stop - LANES;
        uint64_t found = passing(buckets(text, kind, block, s, probes), kind) >> (at - block) * LANE_BITS;
        if (found) return at + FIRST_LANE(found);
    }
    return stop;
}

/* Both sets are tested on the same characters, and the left one's mask is moved on by a lane. */
VECTOR_INLINE ptrdiff_t pair_blocks(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop,
                                    const Sieve *s) {
    uint64_t carried = at < stop && is_member(READ(at - 1), s->sets[1], s->wide[1]);
    for (; at < stop; at += LANES) {
        ptrdiff_t block = at + LANES <= stop ? at : stop - LANES;
        int behind = (at - block) * LANE_BITS;
        uint64_t right = (outsiders(text, kind, block, s->sets[0], s->wide[0]) ^ ALL_LANES) >> behind;
        uint64_t left = (outsiders(text, kind, block, s->sets[1], s->wide[1]) ^ ALL_LANES) >> behind;
        uint64_t found = right & (left << LANE_BITS | carried);
        if (found) return at + FIRST_LANE(found);
        carried = left >> (LANES - 1) * LANE_BITS & 1;
    }
    return stop;
}

/* Only the first half vector of a run is looked for, so the result may come too early. Each of four
 * shifts of a mask of members doubles the length of the runs that are left in it. */
#define KEEP_RUNS(found, bits) for (int i = 0; i < 4; i++) found &= found >> shifts[i] * (bits)

VECTOR_INLINE ptrdiff_t run_blocks(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop,
                                   const Sieve *s) {
    int width = s->width < LANES / 2 ? s->width : LANES / 2, shifts[4];
    ptrdiff_t end = stop + width - 1;
    for (int i = 0, done = 1; i < 4; done += shifts[i++])
        shifts[i] = done < width - done ? done : width - done;
    for (; at + WORD_CHARS <= end; at += WORD_CHARS - width + 1) {
        uint64_t found = member_word(text, kind, at, s->sets[0], s->wide[0]);
        KEEP_RUNS(found, 1);
        if (found) return at + lowest_bit(found);
    }
    for (; at < stop; at += LANES - width + 1) {
        ptrdiff_t block = at + LANES <= end ? at : end - LANES;
        uint64_t found = outsiders(text, kind, block, s->sets[0], s->wide[0]) ^ ALL_LANES;
        KEEP_RUNS(found, LANE_BITS);
        if ((found >>= (at - block) * LANE_BITS)) return at + FIRST_LANE(found);
    }
    return stop;
}

/* Equality needs no narrowing: these read the text as bytes, and heed every kind-th lane. */
#define EQUAL(i, at) v_equal(v_or(v_load(from[i] + (at)), fold[i]), value[i])
#define EQUALS(at) (probes == 2 ? v_and(EQUAL(0, at), EQUAL(1, at)) \
                                : v_and(v_and(EQUAL(0, at), EQUAL(1, at)), EQUAL(2, at)))

VECTOR_INLINE ptrdiff_t equal_blocks(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop,
                                     const Sieve *s, int probes) {
    const char *from[3] = {AT(s->offsets[0]), AT(s->offsets[1]), AT(s->offsets[2])};
    Vector fold[3] = {v_all(s->fold[0]), v_all(s->fold[1]), v_all(s->fold[2])};
    Vector value[3] = {v_all(s->value[0]), v_all(s->value[1]), v_all(s->value[2])};
    uint64_t heeded = EVERY_LANE_OF(kind), found;
    int scale = kind >> 1;
    for (at <<= scale, stop <<= scale; at + 4 * LANES <= stop; at += 4 * LANES) {
        prefetch(from[0] + at + PREFETCH_AHEAD);
        prefetch(from[0] + at + PREFETCH_AHEAD + CACHE_LINE);
        Vector a = EQUALS(at), b = EQUALS(at + LANES);
        Vector c = EQUALS(at + 2 * LANES), d = EQUALS(at + 3 * LANES);
        if (!(v_mask(v_or(v_or(a, b), v_or(c, d))) & heeded)) {
            at -= (uintptr_t)(from[0] + at) % LANES & -kind; /* aligned loads are quicker */
            continue;
        }
        uint64_t masks[4] = {v_mask(a), v_mask(b), v_mask(c), v_mask(d)};
        int i = !(masks[0] & heeded) + !((masks[0] | masks[1]) & heeded)
              + !((masks[0] | masks[1] | masks[2]) & heeded);
        return (at + i * LANES + FIRST_LANE(masks[i] & heeded)) >> scale;
    }
    for (; at < stop; at += LANES) {
        ptrdiff_t block = at + LANES <= stop ? at : stop - LANES;
        if ((found = (v_mask(EQUALS(block)) & heeded) >> (at - block) * LANE_BITS))
            return (at + FIRST_LANE(found)) >> scale;
    }
    return stop >> scale;
}

VECTOR_INLINE int member_blocks(const void *text, int kind, ptrdiff_t at, int count, Bits set, int wide,
                                unsigned long long *words) {
    for (int word = 0; word < count; word++, at += WORD_CHARS)
        words[word] = member_word(text, kind, at, set, wide);
    return count;
}

VECTOR_CODE static int members_vector(const void *text, int kind, ptrdiff_t at, int count, Bits set,
                                      int wide, unsigned long long *__restrict words) {
    int only = kind == 1 ? only_stop(set, 0) : -1;
    if (only < 0) return BY_KIND(member_blocks, at, count, set, wide, words);
    for (int word = 0; word < count; word++, at += WORD_CHARS) {
        uint64_t equal = 0;
        for (int i = 0; i < WORD_CHARS; i += LANES)
            equal |= one_bit_a_lane(v_mask(v_equal(v_load(AT(at + i)), v_all(only)))) << i;
        words[word] = equal;
    }
    return count;
}

VECTOR_CODE static ptrdiff_t skip_vector(const void *text, int kind, ptrdiff_t at, ptrdiff_t end,
                                         Bits set, int wide, int inside) {
    return BY_KIND(skip_blocks, at, end, set, wide, inside ? 0 : ALL_LANES);
}

VECTOR_INLINE ptrdiff_t stretch_block(const void *text, int kind, ptrdiff_t at, Bits set, int wide,
                                      ptrdiff_t *end) {
    uint64_t outside = outsiders(text, kind, at, set, 0), inside = outside ^ ALL_LANES;
    uint64_t after = outside & -(inside & -inside);
    uint64_t unsure = kind > 1 && wide ? zero_lanes(v_narrow(AT(at), kind, 1)) ^ ALL_LANES : 0;
    if (!after || unsure & (after ^ (after - 1))) return -1;
    *end = at + FIRST_LANE(after);
    return at + FIRST_LANE(inside);
}

VECTOR_CODE static ptrdiff_t stretch_vector(const void *text, int kind, ptrdiff_t at, Bits set, int wide,
                                            ptrdiff_t *end) {
    return BY_KIND(stretch_block, at, set, wide, end);
}

VECTOR_CODE static ptrdiff_t back_vector(const void *text, int kind, ptrdiff_t at, ptrdiff_t floor,
                                         Bits set, int wide, int inside) {
    return BY_KIND(back_blocks, at, floor, set, wide, inside ? 0 : ALL_LANES);
}

VECTOR_CODE static ptrdiff_t sift_vector(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop,
                                         const Sieve *s) {
    switch (s->test) {
    case SIEVE_EQUAL:
        if (s->probes == 2) return equal_blocks(text, kind, at, stop, s, 2);
        return equal_blocks(text, kind, at, stop, s, 3);
    case SIEVE_RUN: return BY_KIND(run_blocks, at, stop, s);
    case SIEVE_PAIR: return BY_KIND(pair_blocks, at, stop, s);
    default:
        if (s->probes == 2) return BY_KIND(bucket_blocks, at, stop, s, 2);
        return BY_KIND(bucket_blocks, at, stop, s, 3);
    }
}
#endif

/* Step towards `end` over the members of a set (`inside` is 1) or over the others (0). */
static inline ptrdiff_t simd_skip(ptrdiff_t least, const void *text, int kind, ptrdiff_t at,
                                  ptrdiff_t end, Bits set, int wide, int inside) {
#ifdef LANES
    if (end >= least) return skip_vector(text, kind, at, end, set, wide, inside);
#endif
    return skip_portably(text, kind, at, end, set, wide, inside);
}

/* The same from right to left, over the characters before `at`. */
static inline ptrdiff_t simd_skip_back(ptrdiff_t least, const void *text, int kind, ptrdiff_t at,
                                       ptrdiff_t floor, Bits set, int wide, int inside) {
#ifdef LANES
    if (at >= least) at = back_vector(text, kind, at, floor, set, wide, inside);
#endif
    while (at > floor && is_member(READ(at - 1), set, wide) == inside) at--;
    return at < floor ? floor : at;
}

/* Where the next stretch of members starts and ends, if one vector shows both; else -1. If the set
 * may have `wide` members, no wide character may come before that end. */
static inline ptrdiff_t simd_stretch(ptrdiff_t least, const void *text, int kind, ptrdiff_t at,
                                     ptrdiff_t stop, Bits set, int wide, ptrdiff_t *end) {
#ifdef LANES
    if (stop >= least && at + LANES <= stop) return stretch_vector(text, kind, at, set, wide, end);
#endif
    return -1;
}

/* Fill `count` words with a bit for each character from `at`: set for a member, and from `end` on. */
static inline void simd_members(ptrdiff_t least, const void *text, int kind, ptrdiff_t at, int count,
                                ptrdiff_t end, Bits set, int wide, unsigned long long *words) {
    int word = 0;
#ifdef LANES
    ptrdiff_t whole = (end - at) / WORD_CHARS;
    if (end >= least) word = members_vector(text, kind, at, whole < count ? whole : count, set, wide, words);
#endif
    for (at += word * WORD_CHARS; word < count; word++, at += WORD_CHARS)
        words[word] = BY_KIND(member_word_portably, at, end, set, wide);
}

/* A position in [at, stop] before which none passes. The text must reach to stop + width - 1. */
static inline ptrdiff_t simd_sift(ptrdiff_t least, const void *text, int kind, ptrdiff_t at,
                                  ptrdiff_t stop, const Sieve *s) {
#ifdef LANES
    if (stop >= least) return sift_vector(text, kind, at, stop, s);
#endif
    return sift_portably(text, kind, at, stop, s);
}

#endif
