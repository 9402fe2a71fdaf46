"""Read, solve, check and design nonograms and regex crosswords.

Start with `load` or `Puzzle`, and then `solve`. `METHODS` is a tuple of the names that `solve`
takes as its method.

The examples assume `from nonogram import *`, in a clone of the repository.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from nonogram.clues import Block, clue_pattern, color_order
from nonogram.driver.verdict import METHODS, solutions, solve
from nonogram.errors import PuzzleError
from nonogram.events import Event
from nonogram.files.reading import load, load_all
from nonogram.puzzle import Grid, Puzzle
from nonogram.result import Result
from nonogram.rules import is_solution
from thompson import __version__ as __version__

if TYPE_CHECKING:
    from nonogram.advice.designing.checking import check
    from nonogram.advice.designing.generating import generate
    from nonogram.advice.designing.making import make
    from nonogram.advice.playing.next_step import hint
    from nonogram.driver.batch import solve_all
    from nonogram.files.writing import save
    from nonogram.line.report import solve_line
    from nonogram.methods.models.export import export
    from nonogram.views.pictures import draw
    from nonogram.views.trace import Trace
else:
    # These are imported on first use, which keeps a plain solve quick to start.
    _HOMES = {
        "generate": "advice.designing.generating",
        "hint": "advice.playing.next_step",
        "make": "advice.designing.making",
        "check": "advice.designing.checking",
        "solve_all": "driver.batch",
        "save": "files.writing",
        "solve_line": "line.report",
        "export": "methods.models.export",
        "draw": "views.pictures",
        "Trace": "views.trace",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'nonogram' has no attribute {name!r}")
        return getattr(import_module(f"nonogram.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "METHODS",
    "Block",
    "Event",
    "Grid",
    "Puzzle",
    "PuzzleError",
    "Result",
    "Trace",
    "check",
    "clue_pattern",
    "color_order",
    "draw",
    "export",
    "generate",
    "hint",
    "is_solution",
    "load",
    "load_all",
    "make",
    "save",
    "solutions",
    "solve",
    "solve_all",
    "solve_line",
]
