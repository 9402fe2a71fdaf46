"""Traces as self-contained HTML pages that step forward and back."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from html import escape
from itertools import groupby
from typing import Any

from nonogram.clues import BLANK, UNKNOWN, clue_text
from nonogram.line.report import LineReport
from nonogram.line.walk import moments
from nonogram.methods.job import Job
from nonogram.palette import is_dark
from nonogram.rules import lines_of
from nonogram.views.board import board_data, clue_layers, filled_in, grid_layers
from nonogram.views.drawing import Drawing
from nonogram.views.grid import GridView
from nonogram.views.line import paints_of
from nonogram.views.results import differences
from nonogram.views.svg import document, elements
from nonogram.views.trace import Trace
from thompson.terminal import printable
from thompson.trace import stepping_page

_MOST_PLACED = 300_000  # cells of lines whose placements are shown; each run of them is an element
_ABOUT_BLOCKS = (
    "The clue's automaton reads the line from each end, to push the blocks as far left and as far "
    "right as they go. The cells on which both placements agree are decided."
)
_ABOUT_A_PATTERN = "Which cells of a line are decided, if the whole line must match this pattern."
_ABOUT_SOLVING = "Each step that the solver took, from the empty grid to its verdict."
_START = "No cell is known yet, apart from any that are given. Press ▶ for the first deduction."
_OVERVIEW = """<ol>
<li>Grey cells are not known yet.
<li>The solver looks at one row or column at a time, framed in blue. The cells that it decides there
are framed in orange.
<li>This panel then shows the line's blocks pushed as far left, and as far right, as they go.
<li>When no line gives more, the solver tries a cell both ways, and at last it guesses.
</ol>"""
_STRIPS = """<style>
  .strips { flex: 1; max-width: calc(7em + var(--cells) * 26px);
    min-width: calc(7em + var(--cells) * 5px); }
  .strips th { white-space: pre; width: 6.2em; border: 0; }
  .strips td { border: 0; padding-right: 0; }
  .strip { display: flex; height: 22px; font: 14px/22px monospace; text-align: center; }
  .strip i { font-style: normal; flex: var(--n) 0 0; min-width: 0; }
  .strip i[data-cell] { box-shadow: inset 0 0 0 1px #888; background-size: calc(100% / var(--n));
    background-image: linear-gradient(90deg, #888 1px, transparent 1px); }
</style>"""


def _strips(rows: Iterable[tuple[str, str]], paints: Mapping[str, str]) -> str:
    """Lines of cells, one above the other. A space is a cell that is not drawn."""
    parts = []
    length = 0
    for label, cells in rows:
        parts.append(f'<tr><th>{escape(label)}<td><div class="strip">')
        for symbol, run in groupby(cells):
            count = len(list(run))
            paint = paints.get(symbol, paints[BLANK])
            mark = {BLANK: "", UNKNOWN: "?", "#": ""}.get(symbol, symbol)
            style = f"background-color:{paint};color:{'#fff' if is_dark(paint) else '#000'}"
            if symbol == " ":
                parts.append(f'<i style="--n:{count}"></i>')
            elif mark and len(cells) <= 40:
                parts.append(f'<i data-cell style="--n:1;{style}">{escape(mark)}</i>' * count)
            else:
                parts.append(f'<i data-cell style="--n:{count};{style}"></i>')
        parts.append("</div>")
        length = len(cells)
    return f'<table class="strips" style="--cells:{length}">{"".join(parts)}</table>'


def line_page(report: LineReport) -> str:
    paints = paints_of(report)
    clue = printable(clue_text(report.clue))
    steps = list(moments(report))
    nfas = list({id(step.nfa): step.nfa for step in steps if step.nfa}.values())
    frames = [
        {
            "kind": step.kind,
            "text": step.text,
            "panel": _strips(step.rows, paints),
            "nfa": nfas.index(step.nfa) if step.nfa else 0,
            "lit": step.active,
        }
        for step in steps
    ]
    is_blocks = isinstance(report.clue, tuple)
    body = f"<p>The clue as a pattern: <code>{escape(printable(report.pattern))}</code>"
    body += "<br>1 is a filled cell, 2 a blank one, and 3 one that is not known yet." * is_blocks
    about = _ABOUT_BLOCKS if is_blocks else _ABOUT_A_PATTERN
    return stepping_page(f"The clue {clue}", f"{_STRIPS}{body}</p>", frames, about=about, nfas=nfas)


def to_html(trace: Trace) -> str:
    puzzle = trace.puzzle
    job = Job(trace.puzzle)
    before = job.known
    paints = GridView(puzzle).paints
    room = _MOST_PLACED
    steps: list[dict[str, Any]] = [
        {"kind": "start", "text": _START, "line": None, "changes": [], "panel": _OVERVIEW}
    ]
    for kind, text, grid, line in trace.events:
        changes = [
            (r * puzzle.width + c, before[r][c], grid[r][c]) for r, c in differences(before, grid)
        ]
        steps.append({"kind": kind, "text": text, "line": line, "changes": changes})
        if line is not None and isinstance(clue := puzzle.clues[line], tuple):
            if (room := room - len(puzzle.line_cells(line))) < 0:
                steps[-1]["panel"] = "<small>Placements are shown only for earlier steps.</small>"
            elif placed := job.automata.placements(clue, old := lines_of(before)[line]):
                names = ("before", "leftmost", "rightmost", "after")
                rows = zip(names, (old, *placed, lines_of(grid)[line]), strict=True)
                steps[-1]["panel"] = _strips(rows, paints)
        before = grid
    drawing = Drawing(
        replace(puzzle, givens=None, title=""), [UNKNOWN * puzzle.width] * puzzle.height
    )
    layers = elements(drawing.sheet()) + "".join(clue_layers(drawing)) + grid_layers(drawing)
    board = filled_in("solving.html", ["board.js", "solving.js"], picture=document(drawing, layers))
    return stepping_page(
        f"Solving {printable(puzzle.title)[:100] or 'a nonogram'}",
        _STRIPS + board,
        steps,
        board_data(puzzle, drawing),
        about=_ABOUT_SOLVING,
    )
