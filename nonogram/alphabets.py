"""The alphabet of a regex crossword that does not state one."""

from collections.abc import Iterable, Iterator
from string import ascii_uppercase, digits, punctuation

import thompson

USUAL = " " + digits + ascii_uppercase + punctuation
_ONLY_BLANK_AND_BLACK = r"(?:\\[.#1-9AZ]|\{[\d,]*\}|\(\?<?[:=!>]|[.#()\[\]|*+?^$])*"
_SYNTAX = r"\(\?P[<=]\w+|\(\?\(\w+|\(\?[a-zA-Z-]+|\(\?#[^)]*|\\N\{[^}]*\}"
_CHARACTER = r"\\x[\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}|\\.|."
_WIDEST_RANGE = 100  # a wider one, like \x00-\uffff, only means "anything"


def names_other_symbols(patterns: Iterable[str]) -> bool:
    """Whether the patterns speak of more than a nonogram's blank and black cells."""
    return not all(thompson.fullmatch(_ONLY_BLANK_AND_BLACK, pattern) for pattern in patterns)


def inferred_alphabet(patterns: Iterable[str]) -> str:
    named = {char for pattern in patterns for char in _named(pattern) if char.isprintable()}
    return USUAL + "".join(sorted(named.difference(USUAL)))


def _named(pattern: str) -> Iterator[str]:
    for inside, outside in thompson.findall(
        rf"(?s){_SYNTAX}|\[(\^?\]?(?:\\.|[^\]])*)\]|({_CHARACTER})", pattern
    ):
        for first, last in thompson.findall(
            rf"(?s)({_CHARACTER})(?:-({_CHARACTER}))?", inside or outside
        ):
            codes = range(_code(first), _code(last or first) + 1)
            yield from map(chr, codes if len(codes) <= _WIDEST_RANGE else ())


def _code(spelled: str) -> int:
    if len(spelled) > 2:
        return int(spelled[2:], 16)
    is_special = len(spelled) == 2 and spelled.isascii() and spelled[1].isalnum()
    return 0 if is_special else ord(spelled[-1])
