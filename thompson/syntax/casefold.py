"""IGNORECASE: a set is widened, once, to every character that `re` takes for the same letter."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import cache

from thompson.syntax.charset import lowercase_forms


@cache
def _orbits(unicode: bool) -> tuple[list[int], list[list[int]]]:
    """The cased code points in order, and beside each the ones that it matches."""
    forms = lowercase_forms() if unicode else {c: c | 32 for c in range(128) if chr(c).isalpha()}
    letters: dict[str, list[int]] = {}
    orbits = []
    for code, lower in forms.items():
        # Going through upper case joins the lower-case letters that share one, like s and ſ.
        orbit = letters.setdefault(chr(lower).upper(), [])
        orbit.append(code)
        orbits.append(orbit)
    return list(forms), orbits


def folded(ranges: Sequence[tuple[int, int]], unicode: bool) -> list[tuple[int, int]]:
    codes, orbits = _orbits(unicode)
    result = list(ranges)
    for first, last in ranges:
        for orbit in orbits[bisect_left(codes, first) : bisect_right(codes, last)]:
            result += [(code, code) for code in orbit if not first <= code <= last]
    return result
