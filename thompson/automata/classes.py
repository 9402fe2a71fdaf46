"""Characters in classes, so that no set of a pattern tells two members of a class apart.

`Symbols` has one member of each class. `character_classes` lists every member, as the columns of a
DFA need, which takes 10 ms for each set with a Unicode category.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from thompson.automata.graphs import Effort
from thompson.nfa.states import NFA
from thompson.syntax.charset import CATEGORIES, LAST_CODE, CharSet, merged

Ranges = tuple[tuple[int, int], ...]

_LAST_ASCII = 127
_LAST_BYTE = 255
# The examples in a DFA's table read best when they are made of these.
_READABLE = [(97, 122), (48, 57), (65, 90), (33, 126), (32, 32), (0xA1, 0xD7FF), (0, LAST_CODE)]
# A slow text reads best, and passes most checks, if it is made of the first of these.
_FAVOURITES = "a0! \n"
_ASCII = sorted(
    range(_LAST_ASCII + 1),
    key=lambda code: (
        (_FAVOURITES + chr(code)).index(chr(code)),
        not chr(code).islower(),
        not chr(code).isalnum(),
        not chr(code).isprintable(),
    ),
)
_SETS_PER_UNIT = 8  # tests of membership that take a unit of effort


def partition(codes: Iterable[int], sets: Collection[CharSet]) -> dict[tuple[bool, ...], list[int]]:
    """The codes in classes, in their order. A class's key says which of the sets have it."""
    classes: dict[tuple[bool, ...], list[int]] = {}
    for code in codes:
        classes.setdefault(_memberships(code, sets), []).append(code)
    return classes


def representatives(codes: Iterable[int], sets: Collection[CharSet]) -> dict[int, int]:
    """For each code, the first in its class."""
    return {code: members[0] for members in partition(codes, sets).values() for code in members}


def _memberships(code: int, sets: Collection[CharSet]) -> tuple[bool, ...]:
    return tuple([code in chars for chars in sets])


def _partition_ranges(sets: Iterable[Ranges], last: int) -> dict[int, Ranges]:
    """The same for all codes up to `last`. A class's key has a bit for each set that has it."""
    toggles = {0: 0, last + 1: 0}
    for bit, ranges in enumerate(sets):
        for low, high in ranges:
            for edge in (low, high + 1):
                if edge <= last:
                    toggles[edge] = toggles.get(edge, 0) ^ 1 << bit
    classes: dict[int, list[tuple[int, int]]] = {}
    inside = 0
    for first, following in pairwise(sorted(toggles)):
        inside ^= toggles[first]
        classes.setdefault(inside, []).append((first, following - 1))
    return {inside: merged(ranges) for inside, ranges in classes.items()}


def last_code(is_text: bool) -> int:
    return LAST_CODE if is_text else _LAST_BYTE


def _sets_of(nfas: Sequence[NFA]) -> list[CharSet]:
    states = [state for nfa in nfas for state in nfa.states]
    return list(dict.fromkeys(s.node.chars for s in states if s.kind in ("chars", "anchor")))


def character_classes(nfas: Sequence[NFA], is_text: bool) -> list[Ranges]:
    """All characters or bytes, in classes that no set in any NFA divides."""
    sets = {chars.spans() for chars in _sets_of(nfas)}
    return sorted(_partition_ranges(sets, last_code(is_text)).values(), key=_taste)


def shared_classes(one: list[Ranges], two: list[Ranges]) -> dict[tuple[int, int], Ranges]:
    """The characters in each pair of classes, in the order of `one`. -1 is in none of a list."""
    shared = {}
    for inside, ranges in _partition_ranges([*one, *two], LAST_CODE).items():
        in_two, in_one = divmod(inside, 1 << len(one))
        if inside:
            shared[first_bit(in_one), first_bit(in_two)] = ranges
    return {pair: shared[pair] for pair in sorted(shared, key=lambda p: (p[0] < 0, p))}


def _taste(ranges: Ranges) -> tuple[int, int]:
    return next(
        (rank, max(first, low))
        for rank, (low, high) in enumerate(_READABLE)
        for first, last in ranges
        if first <= high and low <= last
    )


def example(ranges: Ranges) -> int:
    """The member of a class that is easiest to read."""
    return _taste(ranges)[1]


class Symbols:
    """`codes` has the symbols, the most readable first. A set of them is a mask of bits.

    They stand for all characters or bytes, or only for the codes of an `alphabet`.
    """

    def __init__(
        self,
        nfas: Sequence[NFA],
        is_text: bool,
        effort: Effort,
        alphabet: Iterable[int] | None = None,
    ) -> None:
        sets = _sets_of(nfas)
        self.sets = distinct = list({_key(chars): chars for chars in sets}.values())
        codes = list(_candidates(distinct, last_code(is_text)) if alphabet is None else alphabet)
        effort.spend(len(codes) * (1 + len(distinct) // _SETS_PER_UNIT))
        classes = partition(codes, distinct)
        self.codes = [members[0] for members in classes.values()]
        self.everything = (1 << len(self.codes)) - 1
        masks = {
            _key(chars): sum(1 << bit for bit, members in enumerate(classes) if members[i])
            for i, chars in enumerate(distinct)
        }
        self._masks = {chars: masks[_key(chars)] for chars in sets}
        self._numbers = {members: number for number, members in enumerate(classes)}
        self._popularity = [sum(members) for members in classes]

    def __contains__(self, chars: CharSet) -> bool:
        return chars in self._masks

    def mask(self, chars: CharSet) -> int:
        return self._masks[chars]

    def of(self, char: str | int) -> int:
        """The symbol of a character, or of a code."""
        code = ord(char) if isinstance(char, str) else char
        return self._numbers[_memberships(code, self.sets)]

    def rarest(self, count: int) -> int:
        """Those that are in the fewest sets, and so are the likeliest to make a match fail."""
        bits = sorted(range(len(self.codes)), key=self._popularity.__getitem__)
        return sum(1 << bit for bit in bits[:count])


def text_of_codes(codes: Iterable[int], is_text: bool) -> Any:
    return "".join(map(chr, codes)) if is_text else bytes(codes)


def bits_of(mask: int) -> Iterator[int]:
    while mask:
        yield first_bit(mask)
        mask &= mask - 1


def first_bit(mask: int) -> int:
    """-1 if there is none."""
    return (mask & -mask).bit_length() - 1


def _key(chars: CharSet) -> object:
    return chars.ranges, chars.categories, chars.negated


def _candidates(sets: list[CharSet], last: int) -> Iterator[int]:
    """At least one member of every class."""
    yield from _ASCII
    edges = {edge for chars in sets for low, high in chars.ranges for edge in (low, high + 1)}
    wide = {edge for edge in edges if _LAST_ASCII < edge <= last}
    has_categories = any(chars.categories for chars in sets)
    for first, following in pairwise(sorted({_LAST_ASCII + 1, last + 1, *wide})):
        yield first
        if has_categories:
            yield from _one_of_each_category(first, following)


def _one_of_each_category(first: int, following: int) -> Iterator[int]:
    if following > LAST_CODE and first == _LAST_ASCII + 1:
        yield from map(ord, "é٣¡\xa0")  # which saves listing the categories
        return
    for starts in _category_starts():
        index = bisect_left(starts, first)
        if index < len(starts) and starts[index] < following:
            yield starts[index]


@cache
def _category_starts() -> list[list[int]]:
    """Where each stretch begins: of digits, spaces, other word characters, and the rest."""
    digit, space, word, not_word = (CATEGORIES[name] for name in "dswW")
    kinds = [(digit, False), (space, False), (digit | not_word, True), (word | space, True)]
    return [[low for low, _ in CharSet((), *kind).spans()] for kind in kinds]
