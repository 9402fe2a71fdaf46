/* The vector scans against the portable ones, on texts that touch an unreadable page. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "shift_or.h"
#include "utf8.h"

#define ROOM 65536
#define BY_VECTOR(scan, ...) scan(simd_lanes() + 1, text, kind, __VA_ARGS__)
#define PORTABLY(scan, ...) scan(PTRDIFF_MAX, text, kind, __VA_ARGS__)
#define SAME(...) (BY_VECTOR(__VA_ARGS__) == PORTABLY(__VA_ARGS__))
#define CHECK(fact) if (!(fact)) return printf(#fact " fails in round %d\n", round), 1

static uint32_t draw(int kind) {
    static const uint32_t codes[] = {'a', 'A', 'b', 0, 0x80, 0xE1, 0xFF, 0x161, 0x8061, 0x10061};
    return codes[rand() % 40 ? rand() % 3 : rand() % (kind == 1 ? 7 : kind == 2 ? 9 : 10)];
}

static Sieve any_sieve(void) {
    Sieve s = {.test = rand() % 4, .probes = 2 + rand() % 2, .offsets = {0, 7, rand() % 8}, .width = 8};
    for (int i = 0; i < 3; i++) {
        s.fold[i] = rand() % 2 * 32;
        s.value[i] = (rand() % 3 ? draw(1) : 0xE1) | s.fold[i];
        for (int n = 0; n < 3; n++) {
            int byte = rand() % 3 ? draw(1) : 0xE1, bucket = 1 << rand() % 8;
            s.low[i][byte & 15] |= bucket;
            s.high[i][byte >> 4] |= bucket;
        }
    }
    for (int i = 0; i < 2; i++) {
        s.wide[i] = rand() % 2;
        memset(s.sets[i], -(rand() % 2), 32);
        for (int n = rand() % 3; n > 0; n--) {
            int byte = rand() % 2 ? draw(1) : 0x80 + rand() % 2 * 0x7F;
            s.sets[i][byte >> 6] ^= 1ull << (byte & 63);
        }
    }
    return s;
}

/* Each bucket accepts about half of the pairs in each place. */
static unsigned long long table[PAIR_ENTRIES];
static long windows_accepted;

static int same_windows(const char *text, int kind, int at, int length) {
    static Windows by_vector, portably;
    int count = 1 + rand() % (length - at);
    BY_VECTOR(simd_windows, at, count, length, table, &by_vector);
    PORTABLY(simd_windows, at, count, length, table, &portably);
    windows_accepted += portably.count;
    return by_vector.count == portably.count
        && !memcmp(by_vector.offsets, portably.offsets, portably.count * sizeof *portably.offsets);
}

/* Valid characters, of which one byte may be spoilt. */
static int same_utf8(char *end) {
    static const char *characters[] = {"a", "\xC2\x80", "\xE0\xA0\x80", "\xED\x9F\xBF", "\xF0\x90\x80\x80", "\xF4\x8F\xBF\xBF"};
    static const unsigned char odd[] = {'a', 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xC1, 0xC2, 0xE0, 0xED, 0xF0, 0xF4, 0xF5};
    char *text = end;
    for (int n = 1 + rand() % 70, widest = 1 + rand() % 6; n > 0; n--) {
        const char *character = characters[rand() % widest];
        text -= strlen(character);
        memcpy(text, character, strlen(character));
    }
    if (rand() % 4) text[rand() % (end - text)] = odd[rand() % sizeof odd];
    return simd_utf8_kind(simd_lanes(), text, end - text) == simd_utf8_kind(0, text, end - text);
}

int main(void) {
    char *memory = mmap(NULL, 3 * ROOM, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(memory + ROOM, ROOM, PROT_READ | PROT_WRITE);
    if (!simd_lanes()) return puts("no vectors"), 0;
    for (size_t i = 0; i < sizeof table; i++) ((unsigned char *)table)[i] = rand();
    for (int round = 0; round < 30000; round++) {
        int kind = 1 << rand() % 3, length = 9 + rand() % 400, at = 1 + rand() % (length - 8);
        char *text = memory + (rand() % 2 ? ROOM : 2 * ROOM - length * kind);
        for (int i = 0; i < length; i++) {
            uint32_t code = draw(kind);
            memcpy(text + i * kind, &code, kind);
        }
        Sieve s = any_sieve();
        int inside = rand() % 2, floor = rand() % at;
        CHECK(SAME(simd_skip, at, length, s.sets[0], s.wide[0], inside));
        CHECK(SAME(simd_skip_back, at, floor, s.sets[0], s.wide[0], inside));
        unsigned long long words[2][5];
        BY_VECTOR(simd_members, at, 5, length, s.sets[0], s.wide[0], words[0]);
        PORTABLY(simd_members, at, 5, length, s.sets[0], s.wide[0], words[1]);
        CHECK(!memcmp(words[0], words[1], sizeof words[0]));
        CHECK(SAME(simd_sift, at, length - 7, &s));
        CHECK(same_windows(text, kind, at - 1, length));
        ptrdiff_t end, start = BY_VECTOR(simd_stretch, at, length, s.sets[0], s.wide[0], &end);
        CHECK(start < 0 || start == PORTABLY(simd_skip, at, length, s.sets[0], s.wide[0], 0));
        CHECK(start < 0 || end == PORTABLY(simd_skip, start, length, s.sets[0], s.wide[0], 1));
        CHECK(same_utf8(memory + 2 * ROOM));
    }
    return puts(windows_accepted ? "equal" : "no window was accepted"), 0;
}
