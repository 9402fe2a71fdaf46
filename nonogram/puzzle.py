"""The model: a grid, a clue for each line, and what the source said about it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import thompson
from nonogram.alphabets import inferred_alphabet, names_other_symbols
from nonogram.clues import (
    BLACK,
    BLANK,
    QUESTION_MARK,
    UNKNOWN,
    Clue,
    ClueLike,
    as_clue,
    clue_of,
    patterns_of,
)
from nonogram.errors import PastLimit, PuzzleError
from nonogram.palette import WHITE, completed_colors, rgb
from thompson.terminal import shown_by

MAX_SIZE = 1000
MAX_COLORS = 31
MAX_SYMBOLS = 128
CREDITS = ("title", "author", "copyright", "license", "source", "description")


@dataclass(frozen=True, init=False, repr=False)
class Puzzle:
    """A nonogram, or any grid whose rows and columns must match patterns. It cannot be changed.

    A clue is a list of blocks, a pattern, or a list of patterns that must all match. A block is a
    length, None if the length is hidden, or `(length, colour)`.

    A grid is a list of rows of text: `#` is black, `.` is blank, `?` is not known, and any other
    character is a colour. In an unfinished grid, `？` is a cell that holds a question mark.

    Each argument is also an attribute. A `line` is a number from 0: the rows, then the columns.

    Args:
        rows: A clue for each row, from the top.
        columns: A clue for each column, from the left.
        alphabet: The characters that a cell can hold. By default they follow from the clues.
        colors: Each colour's character, with its value as `#rrggbb`.
        background: The colour of a blank cell.
        givens: A grid of the cells that are fixed in advance.
        goal: The author's solution.
        saved: A player's unfinished grid.
        title: Its name.
        author: Who made it.
        copyright: Who owns it.
        license: On what terms it may be used.
        source: Where it came from.
        description: Any other words about it.

    Raises:
        PuzzleError: An argument is malformed or past a limit. Having no solution is no error.

    Example:
        >>> Puzzle(rows=[[2], [1, 1]], columns=[[2], [1], [1]])
        <Puzzle 3×2>
    """

    rows: tuple[Clue, ...]
    columns: tuple[Clue, ...]
    alphabet: str
    colors: dict[str, str]
    background: str
    givens: tuple[str, ...] | None
    goal: tuple[str, ...] | None
    saved: tuple[str, ...] | None
    title: str
    author: str
    copyright: str
    license: str
    source: str
    description: str
    _guesses = ""  # no field, so that a changed copy is without it; see `mark_unconfirmed`

    def __init__(
        self,
        rows: Iterable[ClueLike],
        columns: Iterable[ClueLike],
        *,
        alphabet: str | None = None,
        colors: Mapping[str, str] | None = None,
        background: str = WHITE,
        givens: Sequence[str] | None = None,
        goal: Sequence[str] | None = None,
        saved: Sequence[str] | None = None,
        title: str = "",
        author: str = "",
        copyright: str = "",
        license: str = "",
        source: str = "",
        description: str = "",
    ) -> None:
        fields = vars(self)
        fields.update(rows=_clues(rows, "row"), columns=_clues(columns, "column"))
        used = {b.color for clue in self.clues if isinstance(clue, tuple) for b in clue}
        if colors is not None and not isinstance(colors, Mapping):
            raise PuzzleError("colors must map each colour's character to #rrggbb")
        patterns = self._checked_patterns()
        if alphabet is None and not (used or colors) and names_other_symbols(patterns):
            alphabet = inferred_alphabet(patterns)
        if alphabet is None:
            inks = [*(colors or ()), *sorted(used.difference(colors or ()))] or [BLACK]
            if len(inks) > MAX_COLORS:
                raise PuzzleError(f"{len(inks)} colours are more than the limit of {MAX_COLORS}")
            fields.update(colors=completed_colors(inks, colors or {}))
            alphabet = BLANK + "".join(inks)
        else:
            fields.update(colors=completed_colors([*(colors or ()), *sorted(used)], colors or {}))
        fields.update(alphabet=alphabet, background=rgb(background))
        self._check_alphabet()
        for name, grid in (("givens", givens), ("goal", goal), ("saved", saved)):
            fields[name] = None if grid is None else self.checked_grid(grid, name)
        credits = (title, author, copyright, license, source, description)
        for name, text in zip(CREDITS, credits, strict=True):
            if not isinstance(text, str):
                raise PuzzleError(f"the {name} must be text, not {text!r:.40}")
            fields[name] = text

    @classmethod
    def from_grid(cls, grid: Sequence[str], **details: Any) -> Puzzle:
        """The puzzle whose goal is this `grid`. `details` are the other arguments of `Puzzle`."""
        check_size(len(grid[0]) if grid else 0, len(grid))
        for number, row in enumerate(grid, 1):
            if len(row) != len(grid[0]) or UNKNOWN in row:
                raise PuzzleError(
                    f"row {number} of the picture must have {len(grid[0])} known cells"
                )
        return cls(map(clue_of, grid), map(clue_of, zip(*grid, strict=True)), goal=grid, **details)

    @property
    def height(self) -> int:
        """The number of rows."""
        return len(self.rows)

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.columns)

    @property
    def clues(self) -> tuple[Clue, ...]:
        """The clue of each line. Lines are numbered from 0: the rows, then the columns."""
        return self.rows + self.columns

    @property
    def has_patterns(self) -> bool:
        """Whether any clue is a pattern."""
        return any(not isinstance(clue, tuple) for clue in self.clues)

    @property
    def has_blots(self) -> bool:
        """Whether any block has a hidden length."""
        return any(b.length is None for c in self.clues if isinstance(c, tuple) for b in c)

    @property
    def has_colors(self) -> bool:
        """Whether a cell can be anything but black or blank."""
        return self.alphabet != BLANK + BLACK

    @property
    def is_crossword(self) -> bool:
        """Whether cells are characters, so that `.` and `#` are not blank and black."""
        return not self.colors and bool(self.alphabet.strip(BLANK + BLACK))

    @property
    def symbols(self) -> str:
        """The alphabet as it is written in a grid that may have open cells."""
        return self.alphabet.replace(UNKNOWN, QUESTION_MARK)

    def line_name(self, line: int) -> str:
        """A line as people count it, such as "row 1"."""
        return f"row {line + 1}" if line < self.height else f"column {line - self.height + 1}"

    def line_cells(self, line: int) -> range:
        """The cells of a line. Cells are numbered from 0, row by row."""
        if line < self.height:
            return range(line * self.width, (line + 1) * self.width)
        return range(line - self.height, self.height * self.width, self.width)

    def checked_grid(self, grid: Any, name: str) -> tuple[str, ...]:
        """The `grid` as a tuple. One that does not fit raises `PuzzleError`, with its `name`."""
        if not isinstance(grid, (list, tuple)) or len(grid) != self.height:
            raise PuzzleError(f"the {name} grid must be a list of {self.height} rows")
        for number, row in enumerate(grid, 1):
            if not isinstance(row, str) or len(row) != self.width:
                raise PuzzleError(f"row {number} of the {name} grid must have {self.width} cells")
            if strange := row.strip(self.symbols + UNKNOWN):
                raise PuzzleError(
                    f"row {number} of the {name} grid has {strange[0]!r}; "
                    f"its cells can be {self.symbols + UNKNOWN!r}"
                )
        return tuple(grid)

    def _check_alphabet(self) -> None:
        alphabet = self.alphabet
        if not isinstance(alphabet, str) or not 0 < len(alphabet) <= MAX_SYMBOLS:
            raise PuzzleError(f"the alphabet must be text of 1 to {MAX_SYMBOLS} symbols")
        if len(set(self.symbols)) < len(alphabet) or not alphabet.isprintable():
            raise PuzzleError(f"the symbols {alphabet!r} must be printable and distinct")
        needed = [
            *self.colors,
            *([] if all(not isinstance(c, tuple) for c in self.clues) else [BLANK]),
        ]
        if missing := [symbol for symbol in needed if symbol not in alphabet]:
            raise PuzzleError(f"the alphabet {alphabet!r} lacks {missing[0]!r}")

    def _checked_patterns(self) -> list[str]:
        found = [(line, each) for line, clue in enumerate(self.clues) for each in patterns_of(clue)]
        for line, pattern in found:
            try:
                thompson.parse(pattern)
            except (thompson.error, ValueError) as error:
                raise PuzzleError(f"{self.line_name(line)}: {error}") from None
        return [pattern for _, pattern in found]

    def __hash__(self) -> int:
        return hash((self.rows, self.columns, self.givens))

    def __repr__(self) -> str:
        return f"<Puzzle {f'{self.title!r} ' if self.title else ''}{self.width}×{self.height}>"

    _repr_svg_ = shown_by("nonogram.views.svg", "to_svg")
    __rich__ = shown_by("nonogram.views.grid", "GridView")


class Grid(list[str]):
    """A solution, or a part of one: a list of rows of text that rich and notebooks can draw.

    Args:
        rows: The rows.
        puzzle: The puzzle that it belongs to. It is also an attribute.

    Example:
        >>> Grid(["#."], Puzzle([[1]], [[1], []]))
        ['#.']
    """

    def __init__(self, rows: Iterable[str], puzzle: Puzzle) -> None:
        super().__init__(rows)
        self.puzzle = puzzle

    _repr_svg_ = shown_by("nonogram.views.svg", "grid_svg")
    __rich__ = shown_by("nonogram.views.grid", "grid_view")


def transposed(puzzle: Puzzle) -> Puzzle:
    """The same puzzle with its rows as columns: its picture is flipped about the diagonal."""
    grids: dict[str, Any] = {
        name: ["".join(column) for column in zip(*grid, strict=True)]
        for name in ("givens", "goal", "saved")
        if (grid := getattr(puzzle, name))
    }
    flipped = replace(puzzle, rows=puzzle.columns, columns=puzzle.rows, **grids)
    if puzzle._guesses:
        mark_unconfirmed(flipped, puzzle._guesses)
    return flipped


def mark_unconfirmed(puzzle: Puzzle, guesses: str) -> None:
    """For a reader that has made `guesses`, and has not found a solution to bear them out."""
    vars(puzzle)["_guesses"] = guesses


def check_confirmed(puzzle: Puzzle) -> None:
    """For a puzzle that has no solution: the fault may be the reader's."""
    if puzzle._guesses:
        raise PuzzleError(
            f"the clues were read with {puzzle._guesses}, and then have no solution. "
            "Either there is a typo, or they are meant in another way"
        )


def check_size(width: int, height: int) -> None:
    if not (0 < width <= MAX_SIZE and 0 < height <= MAX_SIZE):
        raise PastLimit(
            f"the size {width} × {height} is outside the limits: 1 to {MAX_SIZE} cells a side"
        )


def _clues(clues: Any, kind: str) -> tuple[Clue, ...]:
    if isinstance(clues, (str, bytes, Mapping)) or not hasattr(clues, "__iter__"):
        raise PuzzleError(f"the {kind}s must be a list of clues, not {clues!r:.40}")
    result = []
    for number, clue in enumerate(clues, 1):
        if number > MAX_SIZE:
            raise PastLimit(f"there are more {kind}s than the limit of {MAX_SIZE}")
        try:
            result.append(as_clue(clue))
        except PuzzleError as error:
            raise PuzzleError(f"{kind} {number}: {error}") from None
    if not result:
        raise PuzzleError(f"there are no {kind}s")
    return tuple(result)
