"""IGNORECASE: a set is widened, once, to every character that `re` takes for the same letter."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache

from thompson.syntax.charset import lowercase_forms
from thompson.syntax.flags import ASCII, UNICODE


@cache
def lowercase(fold: int) -> dict[int, int]:
    """The lower case of each code point that has case under the flag `fold`; of none if it is 0."""
    if fold == UNICODE:
        return lowercase_forms()
    return {code: code | 32 for code in range(128) if fold and chr(code).isalpha()}


def same(one: Sequence[int], other: Sequence[int], fold: int) -> bool:
    """How a reference compares. In `re` that is by lower case alone, so there s is not ſ."""
    lower = lowercase(fold).get
    return list(map(lower, one, one)) == list(map(lower, other, other))


@cache
def _orbits(unicode: bool) -> tuple[list[int], list[list[int]]]:
    """The cased code points in order, and beside each the ones that it matches."""
    forms = lowercase(UNICODE if unicode else ASCII)
    letters: dict[str, list[int]] = {}
    orbits = []
    for code, lower in forms.items():
        # Going through upper case joins the lower-case letters that share one, like s and ſ.
        orbit = letters.setdefault(chr(lower).upper(), [])
        orbit.append(code)
        orbits.append(orbit)
    return list(forms), orbits


def first_cases(fold: int) -> dict[int, int]:
    """For each cased code point, the first of those that it matches."""
    codes, orbits = _orbits(fold == UNICODE)
    return {code: orbit[0] for code, orbit in zip(codes, orbits, strict=True)}


def folded(ranges: Sequence[tuple[int, int]], unicode: bool) -> list[tuple[int, int]]:
    codes, orbits = _orbits(unicode)
    result = list(ranges)
    for first, last in ranges:
        for orbit in orbits[bisect_left(codes, first) : bisect_right(codes, last)]:
            result += [(code, code) for code in orbit if not first <= code <= last]
    return result


def spellings(code: int, fold: int) -> list[int]:
    """The code points that a reference takes for this one."""
    orbit = [first for first, _ in folded([(code, code)], fold == UNICODE)] if fold else [code]
    return [each for each in orbit if same([each], [code], fold)]
