"""The parts of a page with a grid that `board.js` paints: for solving and for playing."""

from collections.abc import Iterable
from importlib.resources import files
from string import Template
from typing import Any

from nonogram.clues import BLANK
from nonogram.methods.job import Job
from nonogram.puzzle import Puzzle
from nonogram.views.drawing import CELL, Drawing
from nonogram.views.svg import elements


def filled_in(template: str, scripts: Iterable[str], **fields: str) -> str:
    """One of this folder's HTML files, with its scripts inside it."""
    folder = files(__package__)
    code = "\n".join(folder.joinpath(name).read_text("utf-8") for name in scripts)
    return Template(folder.joinpath(template).read_text("utf-8")).substitute(fields, scripts=code)


def clue_layers(drawing: Drawing) -> list[str]:
    lines = range(len(drawing.puzzle.clues))
    return [f'<g data-line="{line}">{elements(drawing.clue(line))}</g>' for line in lines]


def grid_layers(drawing: Drawing) -> str:
    """The script paints into `cells`, under the lines, and outlines into `marks`, over them."""
    paper = f'<g id="paper">{elements(drawing.cells())}</g>'
    rules = f'<g id="rules">{elements(drawing.rules())}</g>'
    return f'{paper}<g id="cells"></g>{rules}<g id="marks"></g>'


def board_data(puzzle: Puzzle, drawing: Drawing) -> dict[str, Any]:
    return {
        "start": "".join(Job(puzzle).known),
        "width": puzzle.width,
        "height": puzzle.height,
        "left": drawing.left,
        "top": drawing.top,
        "cell": CELL,
        "paints": {} if puzzle.is_crossword else {BLANK: puzzle.background, **puzzle.colors},
        "paper": puzzle.background,
    }
