"""Sets of code points.

The Unicode classes are not tabulated in advance. Membership asks the interpreter, as `re` does.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import cython
from cython import address, bint, cast, pointer
from cython.cimports.libc.stdlib import free, malloc
from cython.cimports.thompson.syntax.charset import (
    DIGIT,
    NOT_DIGIT,
    NOT_SPACE,
    NOT_WORD,
    SPACE,
    WORD,
    Members,
    Py_UNICODE_ISALNUM,
    Py_UNICODE_ISDECIMAL,
    Py_UNICODE_ISSPACE,
    Py_UNICODE_TOLOWER,
    Py_UNICODE_TOUPPER,
    add_bit,
    contains,
    has_all_narrow,
)

LAST_CODE = 0x10FFFF
CATEGORIES = {"d": DIGIT, "D": NOT_DIGIT, "s": SPACE, "S": NOT_SPACE, "w": WORD, "W": NOT_WORD}
_known_categories = cython.declare(cython.uchar[0x10000])  # type: ignore  # filled as texts need it
_case_pairs = cython.declare(cython.p_int, cython.NULL)  # lesser and greater, in order
_case_pair_count = cython.declare(cython.int, 0)

Ranges = tuple[tuple[int, int], ...]  # inclusive, in order, and apart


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


def intersection(one: Iterable[tuple[int, int]], other: Iterable[tuple[int, int]]) -> Ranges:
    return complement(merged(complement(one) + complement(other)))


@cython.no_gc
@cython.cclass
class CharSet:
    """Inclusive `ranges` and Unicode `categories`, or all but those. `code in chars` tests one."""

    if TYPE_CHECKING:  # the compiler has them from the .pxd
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
        _fill_mask(members)

    def __dealloc__(self) -> None:
        free(self.members.bounds)

    def __contains__(self, code: cython.int) -> bool:
        return bool(contains(address(self.members), code))

    def __repr__(self) -> str:
        return f"CharSet({self.ranges}, {self.categories}, {self.negated})"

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
    if not members.count and code < 0x10000 and _known_categories[code]:  # as for `\w`
        return (_known_categories[code] & members.categories != 0) != members.negated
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
    found: bint = members.categories != 0 and categories_of(code) & members.categories != 0
    return found != members.negated


def categories_of(code: cython.int) -> cython.int:
    if code < 0x10000 and _known_categories[code]:
        return _known_categories[code]
    own: cython.int = DIGIT if Py_UNICODE_ISDECIMAL(code) else NOT_DIGIT
    own |= SPACE if Py_UNICODE_ISSPACE(code) else NOT_SPACE
    own |= WORD if code == ord("_") or Py_UNICODE_ISALNUM(code) else NOT_WORD
    if code < 0x10000:
        _known_categories[code] = own  # threads can only race to write the same value
    return own


@cython.cfunc
def _fill_mask(members: pointer[Members]) -> cython.void:
    mask = address(members.mask)
    covered: bint = False  # one range holds everything past 255
    code: cython.int
    for i in range(members.count):
        first, last = members.bounds[2 * i], members.bounds[2 * i + 1]
        for code in range(first, min(last, 255) + 1):
            add_bit(mask.low, code)
        for code in range(max(first, 256), min(last, max(first, 256) + 63) + 1):
            add_bit(address(mask.wide), code & 63)
        members.some_wide = last if last > 255 and not members.negated else 0
        covered |= first <= 256 and last == 0x10FFFF
    if members.categories:
        for code in range(256):
            if categories_of(code) & members.categories:
                add_bit(mask.low, code)
        with_opposite: cython.int = members.categories & (members.categories >> 1)  # as in [\s\S]
        covered |= with_opposite & (DIGIT | SPACE | WORD) != 0
        mask.wide = ~cast(cython.ulonglong, 0)
    members.all_wide = mask.wide == 0 if members.negated else covered
    if members.negated:
        for i in range(4):
            mask.low[i] = ~mask.low[i]
        mask.wide = 0 if covered else ~cast(cython.ulonglong, 0)
    members.everything = members.all_wide and has_all_narrow(mask)


def set_case_pairs(codes: list[int]) -> None:
    """Give `are_case_pair` its table. That is never freed, since a search may be reading it."""
    global _case_pairs, _case_pair_count
    pairs = cast(cython.p_int, malloc(cython.sizeof(cython.int) * len(codes)))
    if not pairs:
        raise MemoryError
    for i in range(len(codes)):
        pairs[i] = codes[i]
    _case_pairs = pairs
    _case_pair_count = len(codes) // 2


def are_case_pair(one: cython.int, other: cython.int) -> bint:
    """Whether two code points differ only in case, by the table of `regex`."""
    lesser, greater = min(one, other), max(one, other)
    low: cython.int = 0
    high: cython.int = _case_pair_count
    while low < high:
        middle: cython.int = (low + high) >> 1
        if _case_pairs[2 * middle] < lesser:
            low = middle + 1
        else:
            high = middle
    while low < _case_pair_count and _case_pairs[2 * low] == lesser:
        if _case_pairs[2 * low + 1] == greater:
            return True
        low += 1
    return False


def lowercase_forms() -> dict[int, int]:
    """Every cased code point with its simple lower case. No plane past the second has any."""
    forms = {}
    code: cython.uint
    for code in range(0x20000):
        if Py_UNICODE_TOLOWER(code) != code or Py_UNICODE_TOUPPER(code) != code:
            forms[code] = Py_UNICODE_TOLOWER(code)
    return forms
