/* The scan of a set's filter: shift-or over pairs of bytes, after Hyperscan's FDR.
 *
 * A *window* is WINDOW characters in a row, and a bucket accepts some windows. The table has an
 * entry for each pair of neighbouring bytes. Its byte k has a bit for each bucket that rejects the
 * pair k places before a window's last character. So, when the entries of a window's pairs are each
 * shifted by their place and ORed, a bit that is still clear is a bucket that accepts it. */
#ifndef THOMPSON_SHIFT_OR_H
#define THOMPSON_SHIFT_OR_H

#include <string.h>

#include "simd.h"

#define ALL_REJECT 0xFF
#define BEFORE_FIRST_WINDOW (UINT64_MAX >> 8) /* rejects the seven that would start too early */

/* `bytes[0]` stands before the first character. */
static inline void accepted_portably(const uint8_t *bytes, int count, Bits table, Windows *found) {
    uint64_t state = BEFORE_FIRST_WINDOW;
    for (int i = 0; i < count + WINDOW - 1; i++, state >>= 8) {
        state |= table[PAIR_ENTRY(bytes[i], bytes[i + 1])];
        if ((uint8_t)state != ALL_REJECT) found->offsets[found->count++] = i - (WINDOW - 1);
    }
}

#ifdef LANES
static inline int is_accepted(const uint8_t *bytes, Bits table) {
    uint64_t state = 0;
    for (int i = 0; i < WINDOW; i++) state = state >> 8 | table[PAIR_ENTRY(bytes[i], bytes[i + 1])];
    return (uint8_t)state != ALL_REJECT;
}

static inline uint16_t two_bytes(const uint8_t *bytes) {
    uint16_t pair;
    memcpy(&pair, bytes, sizeof pair);
    return pair;
}

#define SHIFTED(k) w_shifted(table + two_bytes(bytes + i + k) % PAIR_ENTRIES, k)

/* Eight windows at a time. Every second pair is enough to reject nearly all, for half the work. */
VECTOR_CODE static void accepted_vector(const uint8_t *bytes, int count, Bits table, Windows *found) {
    TwoWords before = w_as_second(BEFORE_FIRST_WINDOW);
    for (ptrdiff_t i = 0; i < count + WINDOW - 1; i += WINDOW) {
        prefetch(bytes + i + PREFETCH_AHEAD);
        TwoWords own = w_or(w_or(SHIFTED(0), SHIFTED(2)), w_or(SHIFTED(4), SHIFTED(6)));
        uint64_t open = ~w_first_word(w_or(own, w_second(before)));
        before = own;
        while (seldom(open != 0)) {
            int last = lowest_bit(open) / 8, start = i + last - (WINDOW - 1);
            open &= ~((uint64_t)ALL_REJECT << 8 * last);
            found->second_looks++;
            if (start < count && is_accepted(bytes + start, table))
                found->offsets[found->count++] = start;
        }
    }
}

/* As many bytes of a wide text as fill whole vectors. */
VECTOR_CODE static int narrow_vector(const void *text, int kind, ptrdiff_t at, int count, uint8_t *bytes) {
    int i = 0;
    for (; i + LANES <= count; i += LANES) {
        Vector is_narrow = v_equal(v_narrow(AT(at + i), kind, 1), v_all(0));
        Vector mark = v_xor(v_and(is_narrow, v_all(WIDE_BIT)), v_all(WIDE_BIT));
        Vector marked = v_or(v_narrow(AT(at + i), kind, 0), mark);
        memcpy(bytes + i, &marked, LANES);
    }
    return i;
}
#endif

/* With a zero before them, and two windows of zeros after them. */
static inline void copy_bytes(int by_vector, const void *text, int kind, ptrdiff_t at, int count,
                              uint8_t *copy) {
    int done = 0;
    *copy++ = 0;
    memset(copy + count, 0, 2 * WINDOW);
    if (kind == 1) memcpy(copy, (const char *)text + at, done = count);
#ifdef LANES
    else if (by_vector) done = narrow_vector(text, kind, at, count, copy);
#endif
    for (; done < count; done++) copy[done] = WINDOW_BYTE(READ(at + done));
}

/* Test the `count` windows that start from `at` on, up to MOST_WINDOWS. Zeros follow the `end`. */
static inline void simd_windows(ptrdiff_t least, const void *text, int kind, ptrdiff_t at, int count,
                                ptrdiff_t end, Bits table, Windows *found) {
    uint8_t copy[1 + MOST_WINDOWS + 3 * WINDOW];
    const uint8_t *bytes = copy;
    int length = end - at < count + WINDOW ? (int)(end - at) : count + WINDOW;
    if (kind == 1 && at > 0 && at + count + 2 * WINDOW <= end)
        bytes = (const uint8_t *)text + at - 1;
    else
        copy_bytes(end >= least, text, kind, at, length, copy);
    found->count = found->second_looks = 0;
#ifdef LANES
    if (end >= least) {
        accepted_vector(bytes, count, table, found);
        return;
    }
#endif
    accepted_portably(bytes, count, table, found);
}

#endif
