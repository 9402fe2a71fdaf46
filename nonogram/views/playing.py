"""A puzzle as one self-contained page to play. The page does not hold the solution."""

import json
from dataclasses import replace
from hashlib import sha256
from html import escape

from nonogram.clues import BLANK
from nonogram.errors import PuzzleError
from nonogram.palette import INK, WHITE, is_dark
from nonogram.puzzle import Puzzle
from nonogram.views.board import board_data, clue_layers, filled_in, grid_layers
from nonogram.views.drawing import Drawing, title_for_players

# Each uses only those before it.
_SCRIPTS = (
    "board.js",
    "viewport.js",
    "game.js",
    "storage.js",
    "stroke.js",
    "marks.js",
    "playing.js",
    "pointers.js",
    "keys.js",
)


def _fingerprint(puzzle: Puzzle, start: str) -> str:
    """Names the game in the browser's storage, so a change here loses every saved game."""
    return sha256(json.dumps([puzzle.clues, start, puzzle.width]).encode()).hexdigest()


def _paper_class(puzzle: Puzzle) -> str:
    """Black on white follows the page's theme. Any other colours are the picture's own."""
    if puzzle.background == WHITE and list(puzzle.colors.values()) == [INK]:
        return "themed-paper"
    return "dark-paper" if is_dark(puzzle.background) else "light-paper"


def play_page(puzzle: Puzzle) -> str:
    if puzzle.has_patterns:
        raise PuzzleError("a page to play takes clues of blocks, not patterns")
    shown = replace(puzzle, givens=None, title=title_for_players(puzzle))
    drawing = Drawing(shown, [BLANK * puzzle.width] * puzzle.height)
    clues = clue_layers(drawing)
    data = board_data(puzzle, drawing)
    data["clues"] = puzzle.clues
    data["inks"] = list(puzzle.colors)
    data["fingerprint"] = _fingerprint(puzzle, data["start"])
    return filled_in(
        "playing.html",
        _SCRIPTS,
        paper_class=_paper_class(puzzle),
        title=escape(drawing.title or "Nonogram"),
        credit=escape(drawing.credit),
        grid=grid_layers(drawing),
        row_clues="".join(clues[: puzzle.height]),
        column_clues="".join(clues[puzzle.height :]),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
