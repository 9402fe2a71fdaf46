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

typedef struct {
    int test;
    int probes;      /* two or three */
    ptrdiff_t width; /* characters that it reads, from the position on */
    ptrdiff_t offsets[3];
    unsigned char value[3], fold[3];
    unsigned char low[3][16], high[3][16];
    unsigned long long sets[2][4]; /* one bit for each character under 256 */
    int wide[2];                   /* whether all the others count as members */
} Sieve;

#endif
