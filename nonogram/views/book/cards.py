"""A card is a puzzle or an answer with its words: a heading above it, and small print below."""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from nonogram.alphabets import inferred_alphabet
from nonogram.clues import BLANK, patterns_of
from nonogram.palette import INK, WHITE, is_dark
from nonogram.puzzle import Puzzle
from nonogram.result import Result
from nonogram.views.drawing import CELL, MARGIN, Box, Drawing, Label, credit_line, title_for_players
from thompson.terminal import printable

_LONGEST_TITLE = 200  # characters
_LONGEST_CREDIT = 600
_PALE = 0xE0  # a colour with no channel below this is hard to see on paper
_OUTLINE = 1.5
_OUTLINE_COLOR = "#777777"
_KEY_STEP = 1.25 * CELL  # from one colour of the key to the next
_CAVEATS = {
    "multiple": "This puzzle has several solutions.",
    "solved": "It is not known whether this puzzle has only one solution.",
    "unsolvable": "This puzzle has no solution.",
    "timeout": "It is not known whether this puzzle has a solution.",
}


class Figure(NamedTuple):
    """In the units of `Drawing`, with its top left corner at (`left`, `top`)."""

    shapes: list[Box | Label]
    left: float = 0
    top: float = 0
    width: float = 0
    height: float = 0


@dataclass(frozen=True)
class Card:
    """`is_cut` if a title or a credit was too long to keep whole."""

    heading: str
    figure: Figure
    small_print: list[str]
    is_cut: bool

    def text(self) -> str:
        labels = (shape.text for shape in self.figure.shapes if isinstance(shape, Label))
        return "".join([self.heading, *self.small_print, *labels])


def puzzle_card(number: int, puzzle: Puzzle, status: str = "unique") -> Card:
    title = _one_line(title_for_players(puzzle))
    credit = _one_line(credit_line(puzzle))
    small_print = [_CAVEATS.get(status), *_explanations(puzzle), _cut(credit, _LONGEST_CREDIT)]
    is_cut = len(title) > _LONGEST_TITLE or len(credit) > _LONGEST_CREDIT
    return Card(_heading(number, title), _blank(puzzle), [*filter(None, small_print)], is_cut)


def answer_card(number: int, answer: Result) -> Card:
    assert answer.puzzle is not None
    title = _one_line(answer.puzzle.title)
    figure = _solved(answer.puzzle, answer.solutions[0]) if answer.solutions else Figure([])
    caveats = [_CAVEATS[answer.status]] if answer.status in _CAVEATS else []
    return Card(_heading(number, title), figure, caveats, len(title) > _LONGEST_TITLE)


def _one_line(text: str) -> str:
    """Accents are joined to their letters, as fonts have those more often."""
    return printable(unicodedata.normalize("NFC", " ".join(text.split())))


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[:longest] + "…"


def _heading(number: int, title: str) -> str:
    return f"No. {number}" + f" · {_cut(title, _LONGEST_TITLE)}" * bool(title)


def _explanations(puzzle: Puzzle) -> Iterator[str]:
    if puzzle.has_blots:
        yield "? is a block of hidden length."
    if not puzzle.is_crossword and BLANK in "".join(puzzle.givens or ()):
        yield "× is a blank cell."
    patterns = [pattern for clue in puzzle.clues for pattern in patterns_of(clue)]
    if patterns and puzzle.alphabet != inferred_alphabet(patterns):
        letters = " ".join("space" if char == " " else char for char in puzzle.alphabet)
        yield f"A cell holds one of: {letters}"


def _bare_drawing(puzzle: Puzzle, grid: list[str] | None = None) -> Drawing:
    return Drawing(replace(puzzle, title="", author="", copyright="", license=""), grid)


def _blank(puzzle: Puzzle) -> Figure:
    drawing = _bare_drawing(puzzle)
    clues = (shape for line in range(len(puzzle.clues)) for shape in drawing.clue(line))
    right = drawing.left + CELL * puzzle.width
    bottom: float = drawing.bottom
    key = list(_color_key(puzzle, right, bottom + CELL / 2))
    if key:
        bottom = max(shape.y + shape.height for shape in key if isinstance(shape, Box))
    shapes = [*_outlined([*clues, *drawing.cells(), *key]), *drawing.rules()]
    return Figure(shapes, MARGIN, MARGIN, right - MARGIN, bottom - MARGIN)


def _solved(puzzle: Puzzle, solution: list[str]) -> Figure:
    drawing = _bare_drawing(puzzle, solution)
    shapes = [*drawing.cells(), *drawing.rules()]
    return Figure(shapes, drawing.left, drawing.top, CELL * puzzle.width, CELL * puzzle.height)


def _color_key(puzzle: Puzzle, right: float, top: float) -> Iterator[Box | Label]:
    """Patterns name colours by their letters, which a player must be shown."""
    if not (puzzle.has_patterns and puzzle.has_colors):
        return
    in_a_row = int((right - MARGIN) // _KEY_STEP)
    for place, (symbol, color) in enumerate(puzzle.colors.items()):
        row, column = divmod(place, in_a_row)
        x, y = MARGIN + _KEY_STEP * column, top + _KEY_STEP * row
        yield Box(x, y, CELL, CELL, color)
        yield Label(x + CELL / 2, y + CELL / 2, symbol, color=WHITE if is_dark(color) else INK)


def _outlined(shapes: Iterable[Box | Label]) -> Iterator[Box | Label]:
    """Or a white clue would pass for a black one, and a white given cell for an open one."""
    for shape in shapes:
        if isinstance(shape, Box) and min(bytes.fromhex(shape.color[1:])) >= _PALE:
            for inset, color in (_OUTLINE, _OUTLINE_COLOR), (2 * _OUTLINE, shape.color):
                width, height = shape.width - 2 * inset, shape.height - 2 * inset
                yield Box(shape.x + inset, shape.y + inset, width, height, color)
        else:
            yield shape
