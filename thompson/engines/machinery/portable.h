/* The scans of simd.h in plain C, for a processor without vectors and for the shortest texts.
 * Where they compare for equality, a 64-bit word serves as a vector. */
#ifndef THOMPSON_PORTABLE_H
#define THOMPSON_PORTABLE_H

#include <string.h>

#include "compiler.h"
#include "sieve.h"

typedef const unsigned long long *Bits;

#define READ(at) (kind == 1 ? ((const uint8_t *)text)[at] \
                : kind == 2 ? ((const uint16_t *)text)[at] : ((const uint32_t *)text)[at])
#define AT(at) ((const char *)text + (at) * kind)
#define BY_KIND(scan, ...) (kind == 1 ? scan(text, 1, __VA_ARGS__) \
                          : kind == 2 ? scan(text, 2, __VA_ARGS__) : scan(text, 4, __VA_ARGS__))

static inline int is_member(uint32_t c, Bits set, int wide) {
    return c > 255 ? wide : (int)(set[c >> 6] >> (c & 63)) & 1;
}

#define CHARS_IN_WORD (8 / kind)
#define IN_EACH_CHAR(byte) (UINT64_MAX / (UINT64_MAX >> (64 - 8 * kind)) * (byte))
#define SHORT_SKIP 2   /* characters, after which a skip looks whether memchr can do it */
#define MEMCHR_PAYS 32 /* characters that it must skip for each call, or words are faster */

ALWAYS_INLINE int passes(const void *text, int kind, ptrdiff_t at, const Sieve *s, int test, int probes) {
    int all = 255;
    for (int i = 0; i < probes; i++) {
        int byte = READ(at + s->offsets[i]) & 255;
        all &= test == SIEVE_BUCKETS ? s->low[i][byte & 15] & s->high[i][byte >> 4]
                                     : (byte | s->fold[i]) == s->value[i];
    }
    return all;
}

/* The low byte of each character is zero if that passes the probe. */
ALWAYS_INLINE uint64_t differences(const char *chars, uint64_t fold, uint64_t value) {
    uint64_t word;
    memcpy(&word, chars, sizeof word);
    return (word | fold) ^ value;
}

ALWAYS_INLINE ptrdiff_t equal_words(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop,
                                    const Sieve *s, int probes) {
#define DIFFERENCES(i) differences(AT(at + offsets[i]), folds[i], values[i])
    const ptrdiff_t offsets[3] = {s->offsets[0], s->offsets[1], s->offsets[2]};
    const uint64_t folds[3] = {IN_EACH_CHAR(s->fold[0]), IN_EACH_CHAR(s->fold[1]), IN_EACH_CHAR(s->fold[2])};
    const uint64_t values[3] = {IN_EACH_CHAR(s->value[0]), IN_EACH_CHAR(s->value[1]), IN_EACH_CHAR(s->value[2])};
    for (; at + CHARS_IN_WORD <= stop; at += CHARS_IN_WORD) {
        uint64_t low = (DIFFERENCES(0) | DIFFERENCES(1) | (probes == 3 ? DIFFERENCES(2) : 0)) & IN_EACH_CHAR(255);
        if ((low - IN_EACH_CHAR(1)) & ~low & IN_EACH_CHAR(128)) break; /* only a zero borrows */
    }
    while (at < stop && !passes(text, kind, at, s, SIEVE_EQUAL, probes)) at++;
    return at;
}

/* The first character that has the byte anywhere in it, or `end`. */
static inline ptrdiff_t next_with_byte(const void *text, int kind, ptrdiff_t at, ptrdiff_t end, int byte) {
    const char *found = (const char *)memchr(AT(at), byte, (end - at) * kind);
    return found ? at + ((found - AT(at)) >> (kind >> 1)) : end;
}

/* It goes from one of the first probe's bytes to the next, for as long as they are far apart. */
ALWAYS_INLINE ptrdiff_t sift_equal(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop, const Sieve *s) {
    for (ptrdiff_t due = at - MEMCHR_PAYS; !s->fold[0] && at < stop && at >= due; due += MEMCHR_PAYS) {
        at = next_with_byte(AT(s->offsets[0]), kind, at, stop, s->value[0]);
        if (at == stop || passes(text, kind, at, s, SIEVE_EQUAL, s->probes)) return at;
        at++;
    }
    return s->probes == 2 ? equal_words(text, kind, at, stop, s, 2) : equal_words(text, kind, at, stop, s, 3);
}

ALWAYS_INLINE ptrdiff_t sift_chars(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop, const Sieve *s) {
    switch (s->test) {
    case SIEVE_EQUAL: return sift_equal(text, kind, at, stop, s);
    case SIEVE_RUN: /* from its end, since an outsider rules out every run that would hold it */
        while (at < stop) {
            ptrdiff_t last = at + s->width - 1;
            while (last >= at && is_member(READ(last), s->sets[0], s->wide[0])) last--;
            if (last < at) return at;
            at = last + 1;
        }
        return stop;
    case SIEVE_PAIR:
        for (; at < stop; at++)
            if (is_member(READ(at), s->sets[0], s->wide[0]) & is_member(READ(at - 1), s->sets[1], s->wide[1]))
                break;
        return at;
    default:
        for (; at < stop; at++)
            if (passes(text, kind, at, s, SIEVE_BUCKETS, 2) && passes(text, kind, at, s, SIEVE_BUCKETS, s->probes))
                break;
        return at;
    }
}

ALWAYS_INLINE uint64_t member_word_portably(const void *text, int kind, ptrdiff_t at, ptrdiff_t end,
                                            Bits set, int wide) {
    uint64_t word = UINT64_MAX;
    for (ptrdiff_t i = end - at < WORD_CHARS ? end - at : WORD_CHARS; i > 0; i--)
        word = word << 1 | is_member(READ(at + i - 1), set, wide);
    return word;
}

/* The one byte that ends a skip, or -1 if there are more or none. */
static inline int only_stop(Bits set, int inside) {
    int only = -1;
    for (int i = 0; i < 4; i++) {
        uint64_t stops = inside ? ~set[i] : set[i];
        if (stops && (only >= 0 || stops & (stops - 1))) return -1;
        if (stops) only = 64 * i + lowest_bit(stops);
    }
    return only;
}

ALWAYS_INLINE ptrdiff_t skip_chars(const void *text, int kind, ptrdiff_t at, ptrdiff_t end, Bits set,
                                   int wide, int inside) {
#define GOES_ON(at) (is_member(READ(at), set, wide) == inside)
    for (ptrdiff_t soon = at + SHORT_SKIP; at < soon; at++)
        if (at >= end || !GOES_ON(at)) return at;
    int byte = kind == 1 || wide == inside ? only_stop(set, inside) : -1;
    if (byte > 0) /* a wide text is full of zeros */
        while (at < end && (at = next_with_byte(text, kind, at, end, byte)) < end && GOES_ON(at)) at++;
    while (at < end && GOES_ON(at)) at++;
    return at;
}

NEVER_INLINE ptrdiff_t sift_portably(const void *text, int kind, ptrdiff_t at, ptrdiff_t stop, const Sieve *s) {
    return BY_KIND(sift_chars, at, stop, s);
}

NEVER_INLINE ptrdiff_t skip_portably(const void *text, int kind, ptrdiff_t at, ptrdiff_t end, Bits set,
                                     int wide, int inside) {
    return BY_KIND(skip_chars, at, end, set, wide, inside);
}

#endif
