"""One line worked through by both line solvers."""

from typing import NamedTuple

from nonogram.clues import (
    BLACK,
    BLANK,
    QUESTION_MARK,
    UNKNOWN,
    UNKNOWN_CELL,
    Clue,
    ClueLike,
    as_clue,
    blocks_pattern,
    cell_codes,
    shortest_line,
)
from nonogram.errors import PuzzleError
from nonogram.line.automata import LineAutomata
from nonogram.line.overlap import leftmost, overlap, rightmost
from nonogram.puzzle import MAX_SIZE, Puzzle
from thompson.automata import Sweep
from thompson.terminal import shown_by


class LineReport(NamedTuple):
    """What `solve_line` returns. Print it with rich to see it drawn.

    The last four attributes are written like `cells`, and are None if the clue does not fit. A clue
    that is a pattern has only `exact`.

    Attributes:
        clue: The clue.
        cells: The line as it was given.
        pattern: The clue as a pattern.
        leftmost: The line with its blocks as far left as they go.
        rightmost: Likewise to the right.
        overlap: The cells that lie in the same block, or the same gap, in both of those.
        exact: The cells on which all possible placements agree.
    """

    clue: Clue
    cells: str
    pattern: str
    leftmost: str | None = None
    rightmost: str | None = None
    overlap: str | None = None
    exact: str | None = None

    def __rich__(self) -> object:
        return shown_by("nonogram.views.line", "line_view")(self)


def coded_line(clue: Clue, cells: str) -> tuple[str, dict[str, str]]:
    """The cells as the clue's pattern reads them, and each symbol's code."""
    if isinstance(clue, tuple):
        colors = sorted({block.color for block in clue} or {BLACK}, key=lambda c: (c != BLACK, c))
        codes = cell_codes(colors)
        to_code = {**{code: code for code in "123"}, **codes, UNKNOWN: UNKNOWN_CELL}
    else:
        alphabet = Puzzle([clue], [".*"]).alphabet
        codes = {
            c: c for c in alphabet.replace(UNKNOWN, "") + cells if c != UNKNOWN and c.isprintable()
        }
        codes |= {QUESTION_MARK: UNKNOWN} if UNKNOWN in alphabet else {}
        to_code = {**codes, UNKNOWN: "\0"}
    for place, cell in enumerate(cells, 1):
        if cell not in to_code:
            allowed = " ".join([*(c for c in codes if c != BLANK), BLANK, UNKNOWN])
            raise PuzzleError(f"cell {place} is {cell!r}; a cell is one of {allowed}")
    return "".join(to_code[cell] for cell in cells), codes


def _by_pattern(clue: Clue, cells: str) -> LineReport:
    _, codes = coded_line(clue, cells)
    symbols = "".join(codes)
    automata = LineAutomata(Puzzle([clue], [".*"], alphabet="".join(codes.values())))
    masks = [2 ** len(symbols) - 1 if c == UNKNOWN else 1 << symbols.index(c) for c in cells]
    found = automata.sweep(clue)(masks) or ()
    exact = "".join(symbols[m.bit_length() - 1] if m.bit_count() == 1 else UNKNOWN for m in found)
    return LineReport(clue, cells, str(clue), exact=exact or None)


def solve_line(clue: ClueLike, cells: str) -> LineReport:
    """Find what follows from one clue, in one line.

    Args:
        clue: A list of blocks, or a pattern.
        cells: What is known so far: `#`, `.` and `?`, or the codes 1, 2 and 3.

    Returns:
        A `LineReport`.

    Raises:
        PuzzleError: The clue or a cell is malformed.

    Example:
        >>> solve_line([3], "????").exact
        '?##?'
    """
    blocks = as_clue(clue)
    if not 0 < len(cells) <= MAX_SIZE or (isinstance(blocks, tuple) and len(blocks) > MAX_SIZE):
        raise PuzzleError(f"a line has from 1 to {MAX_SIZE} cells and at most that many blocks")
    if not isinstance(blocks, tuple):
        return _by_pattern(blocks, cells)
    line, codes = coded_line(blocks, cells)
    pattern = blocks_pattern(blocks, codes)
    if shortest_line(blocks) > len(line) or (left := leftmost(blocks, line, codes)) is None:
        return LineReport(blocks, cells, pattern)
    alphabet = "".join(codes.values())
    options = Sweep(pattern, alphabet).symbols([alphabet if c == UNKNOWN_CELL else c for c in line])
    exact = "".join(each if len(each) == 1 else UNKNOWN_CELL for each in options or ())
    lines = (left, rightmost(blocks, line, codes) or "", overlap(blocks, line, codes) or "", exact)
    if not cells.strip("123") and not set(codes) & set("123"):
        return LineReport(blocks, cells, pattern, *lines)
    back = str.maketrans({code: symbol for symbol, code in codes.items()} | {UNKNOWN_CELL: UNKNOWN})
    return LineReport(blocks, line.translate(back), pattern, *(x.translate(back) for x in lines))
