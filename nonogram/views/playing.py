"""A puzzle as one self-contained page to play. The page does not hold the solution."""

import json
from dataclasses import replace
from html import escape

from nonogram.clues import BLANK
from nonogram.errors import PuzzleError
from nonogram.puzzle import Puzzle
from nonogram.views.board import board_data, clue_layers, filled_in, grid_layers
from nonogram.views.drawing import Drawing, title_for_players


def play_page(puzzle: Puzzle) -> str:
    if puzzle.has_patterns:
        raise PuzzleError("a page to play takes clues of blocks, not patterns")
    shown = replace(puzzle, givens=None, title=title_for_players(puzzle))
    drawing = Drawing(shown, [BLANK * puzzle.width] * puzzle.height)
    clues = clue_layers(drawing)
    data = board_data(puzzle, drawing) | {"clues": puzzle.clues, "inks": list(puzzle.colors)}
    return filled_in(
        "playing.html",
        ["board.js", "viewport.js", "playing.js"],
        title=escape(drawing.title or "Nonogram"),
        credit=escape(drawing.credit),
        grid=grid_layers(drawing),
        row_clues="".join(clues[: puzzle.height]),
        column_clues="".join(clues[puzzle.height :]),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
