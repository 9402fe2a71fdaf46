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
