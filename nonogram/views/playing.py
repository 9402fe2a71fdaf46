"""A puzzle as one self-contained page to play. The page does not hold the solution."""

import json
from html import escape
from importlib.resources import files
from string import Template

from nonogram.clues import BLANK
from nonogram.errors import PuzzleError
from nonogram.palette import WHITE
from nonogram.puzzle import Puzzle
from nonogram.views.page import board_of


def play_page(puzzle: Puzzle) -> str:
    if puzzle.has_patterns:
        raise PuzzleError("a page to play takes clues of blocks, not patterns")
    picture, data = board_of(
        puzzle, None if puzzle.background == WHITE else [BLANK * puzzle.width] * puzzle.height
    )
    data |= {"clues": puzzle.clues, "inks": list(puzzle.colors)}
    return Template(files(__package__).joinpath("playing.html").read_text("utf-8")).substitute(
        title=escape(data["title"] or "Nonogram"),
        board=picture,
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
