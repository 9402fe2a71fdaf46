#ifndef THOMPSON_FINGERPRINT_H
#define THOMPSON_FINGERPRINT_H

#include <stddef.h>

/* Three probes at fixed offsets. A position is a candidate if one of eight buckets accepts the low
 * byte under all three. When `exact`, there is one bucket and (byte | fold) == value says the same. */
typedef struct {
    ptrdiff_t offsets[3];
    ptrdiff_t width;
    int exact;
    unsigned char value[3], fold[3];
    unsigned char low[3][16], high[3][16];
    unsigned char buckets[3][256];
} Fingerprint;

#endif
