"""A trace as one self-contained HTML page that steps forward and back."""

import json
from html import escape
from importlib.resources import files
from string import Template

from nonogram.clues import BLANK, UNKNOWN
from nonogram.methods.job import Job
from nonogram.views.drawing import CELL, Drawing
from nonogram.views.results import differences
from nonogram.views.svg import document, elements
from nonogram.views.trace import Trace


def to_html(trace: Trace) -> str:
    puzzle, steps = trace.puzzle, []
    start = before = Job(puzzle).known
    for kind, text, grid, line in trace.events:
        changes = [
            (r * puzzle.width + c, before[r][c], grid[r][c]) for r, c in differences(before, grid)
        ]
        steps.append({"kind": kind, "text": text, "line": line, "changes": changes})
        before = grid
    drawing = Drawing(puzzle, [UNKNOWN * puzzle.width] * puzzle.height)
    layers = [elements(drawing.shapes()), '<g id="cells"></g>', elements(drawing.rules())]
    data = {
        "steps": steps,
        "start": "".join(start),
        "width": puzzle.width,
        "height": puzzle.height,
        "left": drawing.left,
        "top": drawing.top,
        "cell": CELL,
        "paints": {} if puzzle.is_crossword else {BLANK: puzzle.background, **puzzle.colors},
        "paper": puzzle.background,
    }
    return Template(files(__package__).joinpath("player.html").read_text("utf-8")).substitute(
        title=escape(drawing.title or "Nonogram"),
        picture=document(drawing, "".join(layers) + '<g id="marks"></g>'),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
    )
