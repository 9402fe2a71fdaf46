"""The columns of a DFA's table: a given alphabet, or all characters in classes that act alike."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise

from thompson.nfa.states import NFA
from thompson.syntax.charset import LAST_CODE, merged

Ranges = tuple[tuple[int, int], ...]

# Examples read best when they are made of these.
_FAVOURITES = [(97, 122), (48, 57), (65, 90), (33, 126), (32, 32), (0xA1, 0xD7FF), (0, LAST_CODE)]


def character_classes(nfas: Sequence[NFA], last_code: int) -> list[Ranges]:
    """Split the code points up to `last_code` so that no set in any NFA divides a class."""
    sets = {s.node.chars for nfa in nfas for s in nfa.states if s.kind in ("chars", "anchor")}
    toggles = {0: 0, last_code + 1: 0}
    for bit, spans in enumerate({chars.spans() for chars in sets}):
        for first, last in spans:
            for edge in (first, last + 1):
                if edge <= last_code:
                    toggles[edge] = toggles.get(edge, 0) ^ 1 << bit
    classes: dict[int, list[tuple[int, int]]] = {}
    inside = 0
    for first, following in pairwise(sorted(toggles)):
        inside ^= toggles[first]
        classes.setdefault(inside, []).append((first, following - 1))
    return sorted(map(merged, classes.values()), key=_taste)


def shared_classes(one: list[Ranges], two: list[Ranges]) -> dict[tuple[int, int], Ranges]:
    """The characters in each pair of classes, in the order of `one`. -1 is in none of a list."""
    lists = [
        sorted((*span, i) for i, each in enumerate(classes) for span in each)
        for classes in (one, two)
    ]

    def owner(spans: list[tuple[int, int, int]], code: int) -> int:
        at = bisect_right(spans, (code, LAST_CODE + 1)) - 1
        return spans[at][2] if at >= 0 and code <= spans[at][1] else -1

    edges = {edge for spans in lists for first, last, _ in spans for edge in (first, last + 1)}
    shared: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for first, following in pairwise(sorted(edges)):
        pair = owner(lists[0], first), owner(lists[1], first)
        shared.setdefault(pair, []).append((first, following - 1))
    shared.pop((-1, -1), None)
    return {pair: merged(shared[pair]) for pair in sorted(shared, key=lambda p: (p[0] < 0, p))}


def _taste(ranges: Ranges) -> tuple[int, int]:
    return next(
        (rank, max(first, low))
        for rank, (low, high) in enumerate(_FAVOURITES)
        for first, last in ranges
        if first <= high and low <= last
    )


def example(ranges: Ranges) -> int:
    """The member of a class that is easiest to read."""
    return _taste(ranges)[1]
