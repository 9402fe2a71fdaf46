"""Sets of code points.

The Unicode classes are never tabulated: membership asks the running interpreter, as `re` does.
"""

from __future__ import annotations

from collections.abc import Iterable

import cython
from cython import address, bint, cast, pointer
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.thompson.syntax.charset import (
    Members,
    Py_UNICODE_ISALNUM,
    Py_UNICODE_ISDECIMAL,
    Py_UNICODE_ISSPACE,
    Py_UNICODE_TOLOWER,
    Py_UNICODE_TOUPPER,
    add_nibbles,
    contains,
)

LAST_CODE = 0x10FFFF
CATEGORIES = {"d": 1, "D": 2, "s": 4, "S": 8, "w": 16, "W": 32}


def merged(ranges: Iterable[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    """Sort inclusive ranges, and join those that touch."""
    result: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if result and first <= result[-1][1] + 1:
            result[-1] = (result[-1][0], max(last, result[-1][1]))
        else:
            result.append((first, last))
    return tuple(result)


def complement(ranges: Iterable[tuple[int, int]]) -> tuple[tuple[int, int], ...]:
    """The code points outside sorted, disjoint ranges."""
    edges = [(-1, -1), *ranges, (LAST_CODE + 1, 0)]
    gaps = [(edges[i][1] + 1, edges[i + 1][0] - 1) for i in range(len(edges) - 1)]
    return tuple([gap for gap in gaps if gap[0] <= gap[1]])


class CharSet:
    """Inclusive `ranges` and Unicode `categories`, or all but those. `code in chars` tests one."""

    members: Members

    def __init__(
        self,
        ranges: Iterable[tuple[int, int]] = (),
        categories: cython.int = 0,
        negated: bint = False,
    ) -> None:
        self.ranges = merged(ranges)
        self.categories = categories
        self.negated = negated
        members = address(self.members)
        members.count = len(self.ranges)
        members.categories = categories
        members.negated = negated
        members.bounds = cast(
            cython.p_int, malloc(cython.sizeof(cython.int) * 2 * members.count + 1)
        )
        if not members.bounds:
            raise MemoryError
        for i in range(members.count):
            members.bounds[2 * i], members.bounds[2 * i + 1] = self.ranges[i]
        code: cython.int
        for code in range(256):
            if look_up(members, code):
                members.low[code >> 6] |= cast(cython.ulonglong, 1) << (code & 63)
                add_nibbles(members.nibbles, code)

    def __dealloc__(self) -> None:
        free(self.members.bounds)

    def __contains__(self, code: cython.int) -> bool:
        return bool(contains(address(self.members), code))

    def __repr__(self) -> str:
        return f"CharSet({self.ranges}, {self.categories}, {self.negated})"

    def latin1(self) -> int:
        """The members under 256, one bit each."""
        words: list[int] = self.members.low
        return words[0] | words[1] << 64 | words[2] << 128 | words[3] << 192

    def spans(self, enough: cython.int = 0x110000) -> tuple[tuple[int, int], ...]:
        """Every member, as inclusive ranges. It may stop once it has more than `enough`."""
        if not self.categories:
            return complement(self.ranges) if self.negated else self.ranges
        edges: list[int] = []
        inside: bint = False
        code: cython.int
        for code in range(0x110001):
            if inside != (code < 0x110000 and look_up(address(self.members), code)):
                inside = not inside
                edges.append(code)
            enough -= inside
            if enough < 0:
                edges.append(code + 1)
                break
        return tuple([(edges[i], edges[i + 1] - 1) for i in range(0, len(edges), 2)])


def look_up(members: pointer[Members], code: cython.int) -> bint:
    low: cython.int = 0
    high: cython.int = members.count
    while low < high:
        middle: cython.int = (low + high) >> 1
        if code < members.bounds[2 * middle]:
            high = middle
        elif code > members.bounds[2 * middle + 1]:
            low = middle + 1
        else:
            return not members.negated
    own: cython.int = 0
    if members.categories:
        own |= 1 if Py_UNICODE_ISDECIMAL(code) else 2
        own |= 4 if Py_UNICODE_ISSPACE(code) else 8
        own |= 16 if code == 95 or Py_UNICODE_ISALNUM(code) else 32
    return (own & members.categories == 0) == members.negated


def lowercase_forms() -> dict[int, int]:
    """Every cased code point with its simple lower case. No plane past the second has any."""
    forms = {}
    code: cython.uint
    for code in range(0x20000):
        if Py_UNICODE_TOLOWER(code) != code or Py_UNICODE_TOUPPER(code) != code:
            forms[code] = Py_UNICODE_TOLOWER(code)
    return forms
