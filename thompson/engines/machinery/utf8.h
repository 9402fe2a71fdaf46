/* Whether some bytes are valid UTF-8, and how wide their characters are. */
#ifndef THOMPSON_UTF8_H
#define THOMPSON_UTF8_H

#include <string.h>

#include "vector.h"

enum { LONGEST_LOOK_BACK = 3 }; /* from the last byte of a character to its first */

#ifdef LANES
#define AT_LEAST(v, byte) v_equal(v_max(v, v_all(byte)), v)
#define IS(v, byte) v_equal(v, v_all(byte))

VECTOR_INLINE Vector greatest_bytes(const char *text, ptrdiff_t length) {
    Vector greatest = v_load(text + length - LANES);
    for (ptrdiff_t at = 0; at + LANES < length; at += LANES) greatest = v_max(greatest, v_load(text + at));
    return greatest;
}

/* Each byte is judged with the three before it. */
VECTOR_INLINE Vector utf8_mistakes(const char *p) {
    Vector own = v_load(p), before = v_load(p - 1);
    Vector must_go_on = v_or(AT_LEAST(before, 0xC0), v_or(AT_LEAST(v_load(p - 2), 0xE0), AT_LEAST(v_load(p - 3), 0xF0)));
    Vector misplaced = v_xor(must_go_on, IS(v_and(own, v_all(0xC0)), 0x80));
    Vector overlong_pair = IS(v_and(own, v_all(0xFE)), 0xC0);
    /* After these leads, one part of the second bytes is overlong, a surrogate or past Unicode. */
    Vector high = AT_LEAST(own, 0xA0), above_lowest = AT_LEAST(own, 0x90);
    Vector bad_three = IS(before, 0xE0), bad_four = IS(before, 0xF0);
    bad_three = v_or(v_xor(bad_three, v_and(bad_three, high)), v_and(IS(before, 0xED), high));
    bad_four = v_or(v_xor(bad_four, v_and(bad_four, above_lowest)), v_and(IS(before, 0xF4), above_lowest));
    return v_or(v_or(misplaced, overlong_pair), v_or(bad_three, bad_four));
}

VECTOR_CODE static int utf8_kind_vector(const char *text, ptrdiff_t length) {
    Vector greatest = greatest_bytes(text, length);
    if (!v_mask(AT_LEAST(greatest, 0x80))) return 1;
    if (v_mask(AT_LEAST(greatest, 0xF5))) return 0;
    /* The first and the last vector are read from a copy, with zeros beyond the text. */
    char edge[LONGEST_LOOK_BACK + LANES] = {0};
    memcpy(edge + LONGEST_LOOK_BACK, text, LANES);
    Vector mistakes = utf8_mistakes(edge + LONGEST_LOOK_BACK);
    ptrdiff_t at = LANES;
    for (; at + LANES <= length; at += LANES) mistakes = v_or(mistakes, utf8_mistakes(text + at));
    memset(edge, 0, sizeof edge);
    memcpy(edge, text + at - LONGEST_LOOK_BACK, LONGEST_LOOK_BACK + length - at);
    if (v_mask(v_or(mistakes, utf8_mistakes(edge + LONGEST_LOOK_BACK)))) return 0;
    return v_mask(AT_LEAST(greatest, 0xF0)) ? 4 : 2;
}
#endif

static inline int utf8_kind_portably(const uint8_t *text, ptrdiff_t length) {
    int kind = 1;
    for (ptrdiff_t at = 0; at < length;) {
        int lead = text[at++];
        if (lead < 0x80) continue;
        int more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
        int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
        int most = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
        if (lead < 0xC2 || lead > 0xF4 || length - at < more || text[at] < least || text[at] > most) return 0;
        for (int i = 1; i < more; i++)
            if ((text[at + i] & 0xC0) != 0x80) return 0;
        at += more;
        kind = more == 3 || kind == 4 ? 4 : 2;
    }
    return kind;
}

/* 0 if they are not valid, 1 for ASCII, and otherwise the bytes that hold any of the characters. */
static inline int simd_utf8_kind(ptrdiff_t lanes, const void *text, ptrdiff_t length) {
#ifdef LANES
    if (lanes && length >= LANES) return utf8_kind_vector((const char *)text, length);
#endif
    return utf8_kind_portably((const uint8_t *)text, length);
}

#endif
