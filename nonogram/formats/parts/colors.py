"""From a file's own names for its colours to a puzzle's symbols."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from string import ascii_letters
from typing import Any

from nonogram.clues import BLACK, BLANK, UNKNOWN, Block
from nonogram.errors import PuzzleError
from nonogram.palette import assign_symbols, rgb
from nonogram.puzzle import MAX_COLORS, Puzzle

Palette = dict[str, tuple[str, str]]  # a file's name for a colour: its symbol and its #rrggbb
_WEB = {"gray": "808080", "green": "008000", "maroon": "800000", "purple": "800080"}  # not as X11


@cache
def _x11() -> dict[str, str]:
    words = Path(__file__).with_name("x11_colors.txt").read_text("ascii").split()
    return {name: value for name, _, value in (word.partition("=") for word in words) if value}


def named_color(text: str, web: bool = False) -> str:
    """`#rrggbb`, from an X11 name or else a `web` one, hexadecimal digits, or `r, g, b`."""
    name = "".join(text.lower().split()).replace("grey", "gray")
    parts = name.split(",")
    if len(parts) == 3 and all(p.isdecimal() and len(p) < 4 and int(p) < 256 for p in parts):
        return "#" + bytes(map(int, parts)).hex()
    if len(name) == 13 and name[0] == "#":  # X11's 16 bits a channel
        name = name[1:3] + name[5:7] + name[9:11]
    return rgb((web and _WEB.get(name)) or _x11().get(name, name))


def colored_puzzle(
    rows: Sequence[Sequence[Block]] | None,
    columns: Sequence[Sequence[Block]] | None,
    palette: Mapping[str, tuple[str, str]],
    grids: Mapping[str, Sequence[Sequence[str]]],
    **details: Any,
) -> Puzzle:
    """Blocks and cells hold keys of `palette`, whose values are (preferred symbol, `#rrggbb`).

    Colours that nothing uses are dropped. Without clues, they are taken from the goal.
    """
    used = {
        block.color
        for clue in [*(rows or ()), *(columns or ())]
        for block in clue
        if block.length != 0
    }
    used.update(cell for grid in grids.values() for row in grid for cell in set(row))
    keys = [key for key in palette if key in used]
    if len(keys) > MAX_COLORS:
        raise PuzzleError(f"{len(keys)} colours are more than the limit of {MAX_COLORS}")
    symbols = dict(zip(keys, assign_symbols(palette[key] for key in keys), strict=True))
    details["colors"] = {symbols[key]: palette[key][1] for key in keys}
    symbols |= {BLANK: BLANK, UNKNOWN: UNKNOWN}
    if strange := used - symbols.keys():
        raise PuzzleError(f"the colour {min(strange)!r:.30} is not declared")
    for name, grid in grids.items():
        details[name] = ["".join(map(symbols.__getitem__, row)) for row in grid]
    if rows is None or columns is None:
        return Puzzle.from_grid(details.pop("goal"), **details)

    def recolored(clues: Iterable[Sequence[Block]]) -> list[list[Block]]:
        return [[Block(n, symbols[key]) for n, key in clue if n != 0] for clue in clues]

    return Puzzle(recolored(rows), recolored(columns), **details)


def letters(puzzle: Puzzle, avoid: str = "") -> dict[str, str]:
    """A letter for each colour, for formats that take no other character."""
    usable = [letter for letter in dict.fromkeys("X" + ascii_letters) if letter not in avoid]
    spare = (letter for letter in usable if letter not in puzzle.colors)
    return {c: c if c in usable else next(spare) for c in puzzle.colors}


def is_plain_black(puzzle: Puzzle, symbol: str) -> bool:
    return symbol == BLACK and puzzle.colors[symbol] == "#000000"
