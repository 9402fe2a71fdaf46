/* The vector scans against the portable ones, on texts that end at an unreadable page. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "simd.h"

#define ROOM 65536
#define CHECK(scan, ...) \
    if (scan(1, text, kind, __VA_ARGS__) != scan(0, text, kind, __VA_ARGS__)) \
        return printf(#scan " differs in round %d\n", round), 1

static uint32_t draw(int kind) {
    static const uint32_t codes[] = {'a', 'A', 'b', 0, 0x80, 0xE1, 0xFF, 0x161, 0x8061, 0x10061};
    return codes[rand() % 40 ? rand() % 3 : rand() % (kind == 1 ? 7 : kind == 2 ? 9 : 10)];
}

static void allow(Fingerprint *f, int probe, int bucket, int byte) {
    f->low[probe][byte & 15] |= 1 << bucket;
    f->high[probe][byte >> 4] |= 1 << bucket;
    for (int b = 0; b < 256; b++) f->buckets[probe][b] = f->low[probe][b & 15] & f->high[probe][b >> 4];
}

int main(void) {
    char *memory = mmap(NULL, 3 * ROOM, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(memory + ROOM, ROOM, PROT_READ | PROT_WRITE);
    if (!simd_available()) return puts("no vectors"), 0;
    for (int round = 0; round < 30000; round++) {
        int kind = 1 << rand() % 3, length = 8 + rand() % 300, at = rand() % (length - 7);
        char *text = memory + (rand() % 2 ? ROOM : 2 * ROOM - length * kind);
        for (int i = 0; i < length; i++) {
            uint32_t code = draw(kind);
            memcpy(text + i * kind, &code, kind);
        }
        int inside = rand() % 2;
        unsigned char nibbles[32];
        for (int i = 0; i < 32; i++) nibbles[i] = rand() % 4 ? -inside : rand();
        CHECK(simd_skip, at, length, nibbles, inside);

        Fingerprint f = {.offsets = {0, rand() % 8, 7}, .width = 8, .exact = rand() % 2};
        for (int probe = 0; probe < 3; probe++) {
            f.fold[probe] = rand() % 2 * 32;
            f.value[probe] = (rand() % 3 ? draw(1) : 0xE1) | f.fold[probe];
            allow(&f, probe, 0, f.value[probe]);
            allow(&f, probe, 0, f.value[probe] ^ f.fold[probe]);
            if (!f.exact) allow(&f, probe, rand() % 8, draw(1));
        }
        CHECK(simd_probe, at, length - 7, &f);
    }
    return puts("equal"), 0;
}
