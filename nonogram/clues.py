"""Clues, and the patterns that they stand for.

In a clue's pattern a cell is 1 (black, or the first colour), 2 (white) or 3 (unknown). Further
colours are letters.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, groupby
from string import ascii_letters
from typing import Any, NamedTuple

import thompson
from nonogram.errors import PuzzleError

BLANK = "."
BLACK = "#"
UNKNOWN = "?"
QUESTION_MARK = "？"  # a cell that is known to be "?", in a grid where "?" is an open cell
WHITE_CELL = "2"
UNKNOWN_CELL = "3"


class Block(NamedTuple):
    """One number of a clue: a run of cells of one colour.

    Attributes:
        length: The number of cells, or None if that is hidden, which is called a blot.
        color: The colour's character. `#` is black.

    Example:
        >>> Puzzle([[(1, "r")]], [[(1, "r")]]).rows[0]
        (Block(length=1, color='r'),)
    """

    length: int | None
    color: str = BLACK

    def __str__(self) -> str:
        return f"{self.length or '?'}{'' if self.color == BLACK else self.color}"


@dataclass(frozen=True)
class AllOf:
    """Several patterns that one line must all match."""

    patterns: tuple[str, ...]

    def __iter__(self) -> Iterator[str]:
        return iter(self.patterns)

    def __str__(self) -> str:
        return " & ".join(self.patterns)


Clue = tuple[Block, ...] | str | AllOf
ClueLike = Iterable[int | None | Sequence[Any]] | str

# Shared, so that a puzzle is quick to build and to send to another process.
COMMON_BLOCKS = {length: Block(length) for length in range(1, 101)}


def as_clue(clue: Any) -> Clue:
    """Normalise lengths, `(length, colour)` pairs and None for a blot. A 0 is no block."""
    if isinstance(clue, str):
        return clue
    if isinstance(clue, (bytes, Mapping)) or not hasattr(clue, "__iter__"):
        raise PuzzleError(f"a clue is a list of blocks or a pattern, not {clue!r:.40}")
    items = tuple(clue)
    if items and isinstance(items[0], str) and all(isinstance(item, str) for item in items):
        if not all(map(str.isdecimal, items)):  # those are lengths by mistake
            return AllOf(items) if len(items) > 1 else items[0]
    blocks = [(type(item) is int and COMMON_BLOCKS.get(item)) or _as_block(item) for item in items]
    return tuple([block for block in blocks if block.length != 0])


def _as_block(item: Any) -> Block:
    if type(item) is Block and type(item.length) is int and item.color == BLACK:
        if common := COMMON_BLOCKS.get(item.length):
            return common
    length, color = item if isinstance(item, (tuple, list)) and len(item) == 2 else (item, BLACK)
    if isinstance(length, float) and length.is_integer():  # as spreadsheets write it
        length = int(length)
    if length is not None:
        if isinstance(length, bool) or not hasattr(length, "__index__") or length < 0:
            raise PuzzleError(f"a block's length is a whole number, not {length!r:.40}")
        length = int(length)
    if not isinstance(color, str) or len(color) != 1 or color in (BLANK, UNKNOWN):
        raise PuzzleError(f"a colour is one character other than . and ?, not {color!r:.40}")
    return Block(length, color)


def patterns_of(clue: Clue) -> tuple[str, ...]:
    """There are none in a clue of blocks."""
    return () if isinstance(clue, tuple) else (clue,) if isinstance(clue, str) else clue.patterns


def clue_text(clue: Clue) -> str:
    return " ".join(map(str, clue)) or "0" if isinstance(clue, tuple) else str(clue)


def clue_of(line: Iterable[str]) -> tuple[Block, ...]:
    """The clue that a finished line has."""
    stretches = filter(None, "".join(line).split(BLANK))
    return tuple(chain.from_iterable(map(_touching_blocks, stretches)))


@lru_cache(maxsize=1024)
def _touching_blocks(cells: str) -> tuple[Block, ...]:
    return tuple(Block(len(list(run)), color) for color, run in groupby(cells))


def shortest_line(clue: Sequence[Block]) -> int:
    cells = 0
    previous = ""
    for length, color in clue:
        cells += (length or 1) + (color == previous)
        previous = color
    return cells


def cell_codes(symbols: Iterable[str]) -> dict[str, str]:
    """What each of a puzzle's symbols is called in a clue's pattern."""
    names = "1" + ascii_letters
    colors = [symbol for symbol in symbols if symbol != BLANK]
    codes = {c: names[i] if i < len(names) else chr(0x100 + i) for i, c in enumerate(colors)}
    return {BLANK: WHITE_CELL, **codes}


@lru_cache(maxsize=1024)
def _block_pattern(length: int | None, cell: str, needs_gap: bool) -> str:
    gap = "([23]+)" if needs_gap else "([23]*)"  # different colours may touch
    return f"{gap}([{cell}3]){{{length}}}" if length else f"{gap}([{cell}3]+)"


def pattern_pieces(clue: Sequence[Block], codes: Mapping[str, str]) -> list[str]:
    """Each block with the gap before it, then the last gap."""
    pieces = []
    previous = ""
    for length, color in clue:
        pieces.append(_block_pattern(length, codes[color], color == previous))
        previous = color
    return [*pieces, "([23]*)"]


def blocks_pattern(clue: Sequence[Block], codes: Mapping[str, str]) -> str:
    return "".join(pattern_pieces(clue, codes))


def clue_pattern(clue: ClueLike) -> str:
    """Turn a clue into the pattern that a line must match.

    In the pattern, 1 is a black cell, 2 a blank one and 3 an unknown one. Colours are letters.

    Args:
        clue: A list of blocks. A pattern is returned as it is.

    Raises:
        PuzzleError: The clue is malformed, or is several patterns.

    Example:
        >>> clue_pattern([3, 1])
        '([23]*)([13]){3}([23]+)([13]){1}([23]*)'
    """
    blocks = as_clue(clue)
    if isinstance(blocks, str):
        return blocks
    if isinstance(blocks, AllOf):
        raise PuzzleError(f"the clue {blocks!s:.60} is several patterns, not one")
    colors = sorted({block.color for block in blocks}, key=lambda c: (c != BLACK, c))
    return blocks_pattern(blocks, cell_codes(colors))


def color_order(colors: str) -> str:
    """Make a clue that gives only the order of a line's colours, and no lengths.

    Args:
        colors: The colours' characters, in order.

    Example:
        >>> color_order("rgb")
        'r+g+b+'
    """
    return "".join(thompson.escape(color) + "+" for color in colors)
