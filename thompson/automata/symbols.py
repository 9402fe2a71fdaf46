"""One character for each class of characters that a pattern cannot tell apart.

classes.py lists every member of each class, which takes 10 ms for each set with a Unicode
category. Here one member will do.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from thompson.automata.graphs import Effort
from thompson.nfa.states import NFA
from thompson.syntax.charset import CATEGORIES, LAST_CODE, CharSet

_LAST_ASCII = 127
_LAST_BYTE = 255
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
        states = [state for nfa in nfas for state in nfa.states]
        sets = dict.fromkeys(s.node.chars for s in states if s.kind in ("chars", "anchor"))
        distinct = list({_key(chars): chars for chars in sets}.values())
        classes: dict[tuple[bool, ...], int] = {}
        if alphabet is None:
            alphabet = _candidates(distinct, LAST_CODE if is_text else _LAST_BYTE)
        for code in alphabet:
            effort.spend(1 + len(distinct) // _SETS_PER_UNIT)
            classes.setdefault(tuple([code in chars for chars in distinct]), code)
        self.codes = list(classes.values())
        self.everything = (1 << len(self.codes)) - 1
        masks = {
            _key(chars): sum(1 << bit for bit, members in enumerate(classes) if members[i])
            for i, chars in enumerate(distinct)
        }
        self._masks = {chars: masks[_key(chars)] for chars in sets}
        self._sets = distinct
        self._numbers = {members: number for number, members in enumerate(classes)}
        self._popularity = [sum(members) for members in classes]

    def __contains__(self, chars: CharSet) -> bool:
        return chars in self._masks

    def mask(self, chars: CharSet) -> int:
        return self._masks[chars]

    def of(self, char: str | int) -> int:
        """The symbol of a character or a byte."""
        code = ord(char) if isinstance(char, str) else char
        return self._numbers[tuple([code in chars for chars in self._sets])]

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
    return (mask & -mask).bit_length() - 1


def _key(chars: CharSet) -> object:
    return chars.ranges, chars.categories, chars.negated


def _candidates(sets: list[CharSet], last_code: int) -> Iterator[int]:
    """At least one member of every class."""
    yield from _ASCII
    edges = {edge for chars in sets for low, high in chars.ranges for edge in (low, high + 1)}
    wide = {edge for edge in edges if _LAST_ASCII < edge <= last_code}
    has_categories = any(chars.categories for chars in sets)
    for first, following in pairwise(sorted({_LAST_ASCII + 1, last_code + 1, *wide})):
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
