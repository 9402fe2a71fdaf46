/* A quick test of each position in a text. It may pass a position wrongly, but never fails one. */
#ifndef THOMPSON_SIEVE_H
#define THOMPSON_SIEVE_H

#include <stddef.h>

enum {
    SIEVE_EQUAL,   /* (low byte | fold) == value, at each probe's offset */
    SIEVE_BUCKETS, /* one of eight buckets accepts both nibbles of the low byte at each */
    SIEVE_RUN,     /* `width` characters in a row are in sets[0] */
    SIEVE_PAIR     /* the character is in sets[0], and the one before it in sets[1] */
};

enum {
    MOST_PROBES = 3, /* a fourth rules out too little more to pay for itself */
    NIBBLES = 16,    /* values that half a byte can have */
    WORD_CHARS = 64  /* characters for which one word has a bit each */
};

enum { /* for shift_or.h */
    WINDOW = 8,          /* characters */
    MOST_WINDOWS = 2048, /* for one call */
    WIDE_BIT = 128,      /* set in the byte that stands for a character past 255 */
    SECOND_BYTES = 128,  /* that a pair tells apart */
    PAIR_ENTRIES = 256 * SECOND_BYTES
};

typedef struct {
    int count;                            /* of the accepted windows */
    int second_looks;                     /* windows that took longer to decide */
    unsigned short offsets[MOST_WINDOWS]; /* where the accepted ones start */
} Windows;

#define WINDOW_BYTE(code) ((code) > 255 ? ((code) & 255) | WIDE_BIT : (code))
#define PAIR_ENTRY(first, second) ((first) + 256 * ((second) % SECOND_BYTES))

typedef struct {
    int test;
    int probes;      /* two or three */
    ptrdiff_t width; /* characters that it reads, from the position on */
    ptrdiff_t offsets[MOST_PROBES];
    unsigned char value[MOST_PROBES], fold[MOST_PROBES];
    unsigned char low[MOST_PROBES][NIBBLES], high[MOST_PROBES][NIBBLES]; /* a bit for each bucket */
    unsigned long long sets[2][4]; /* one bit for each character under 256 */
    int wide[2];                   /* whether all the others count as members */
} Sieve;

#endif
