"""IGNORECASE: a set is widened, once, to every character that is taken for the same letter.

A *fold* says by which rules: ASCII or UNICODE for those of `re`, BY_TABLE for Unicode's in `regex`,
and 0 for none.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache

from thompson.syntax.charset import lowercase_forms, set_case_pairs
from thompson.syntax.flags import ASCII, IGNORECASE, REGEX, UNICODE, WHOLLY_UNICODE
from thompson.syntax.table import case_data

BY_TABLE = 1


def fold_of(flags: int) -> int:
    if not flags & IGNORECASE:
        return 0
    if flags & REGEX:
        return BY_TABLE if flags & WHOLLY_UNICODE else ASCII
    return UNICODE if flags & UNICODE else ASCII


@cache
def lowercase(fold: int) -> dict[int, int]:
    """The lower case of each code point that has case under a fold of `re`."""
    if fold == UNICODE:
        return lowercase_forms()
    return {code: code | 32 for code in range(128) if fold and chr(code).isalpha()}


def same(one: Sequence[int], other: Sequence[int], fold: int) -> bool:
    """How a reference compares. In `re` that is by lower case alone, so there s is not ſ."""
    if fold == BY_TABLE:
        pairs = zip(one, other, strict=False)
        return len(one) == len(other) and all((b, b) in folded([(a, a)], fold) for a, b in pairs)
    lower = lowercase(fold).get
    return list(map(lower, one, one)) == list(map(lower, other, other))


@cache
def _orbits(fold: int) -> tuple[list[int], list[list[int]]]:
    """The cased code points in order, and beside each the ones that it matches."""
    if fold == BY_TABLE:
        return _orbits_by_table()
    forms = lowercase(fold)
    letters: dict[str, list[int]] = {}
    orbits = []
    for code, lower in forms.items():
        # Going through upper case joins the lower-case letters that share one, like s and ſ.
        orbit = letters.setdefault(chr(lower).upper(), [])
        orbit.append(code)
        orbits.append(orbit)
    return list(forms), orbits


def _orbits_by_table() -> tuple[list[int], list[list[int]]]:
    """They overlap: i matches İ, and I matches ı, but i does not match ı."""
    (codes,) = case_data("PAIRS")
    set_case_pairs(codes)
    orbits: dict[int, list[int]] = {}
    for one, other in zip(codes[::2], codes[1::2], strict=True):
        orbits.setdefault(one, [one]).append(other)
        orbits.setdefault(other, [other]).append(one)
    cased = sorted(orbits)
    return cased, [orbits[code] for code in cased]


def first_cases(fold: int) -> dict[int, int]:
    """For each cased code point, the first of those that it matches."""
    codes, orbits = _orbits(fold)
    return {code: orbit[0] for code, orbit in zip(codes, orbits, strict=True)}


def folded(ranges: Sequence[tuple[int, int]], fold: int) -> list[tuple[int, int]]:
    codes, orbits = _orbits(fold)
    result = list(ranges)
    for first, last in ranges:
        for orbit in orbits[bisect_left(codes, first) : bisect_right(codes, last)]:
            result += [(code, code) for code in orbit if not first <= code <= last]
    return result


def has_case(ranges: Sequence[tuple[int, int]], fold: int) -> bool:
    codes, _ = _orbits(fold)
    return any(bisect_left(codes, first) < bisect_right(codes, last) for first, last in ranges)


def spellings(code: int, fold: int) -> list[int]:
    """The code points that a reference takes for this one."""
    orbit = [first for first, _ in folded([(code, code)], fold)]
    return [each for each in orbit if same([each], [code], fold)]
