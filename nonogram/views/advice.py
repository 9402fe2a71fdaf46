"""Hints and reviews in the terminal."""

from rich.console import Group, RenderableType
from rich.text import Text

from nonogram.advice.designing.checking import approved_puzzle
from nonogram.advice.hints import Hint
from nonogram.advice.review import Review
from nonogram.clues import UNKNOWN
from nonogram.methods.job import Job
from nonogram.puzzle import Puzzle
from nonogram.views.grid import GridView
from nonogram.views.results import differences, verdict
from thompson.terminal import printable

_DIFFICULTIES = {
    "overlap": "overlap: sliding blocks back and forth is enough",
    "line": "exact lines: one line at a time is enough, but overlap is not",
    "probe": "probing: it needs 'what if' on single cells",
    "search": "search: it needs guesses within guesses",
}


def hint_view(hint: Hint) -> RenderableType:
    picture = GridView(hint.grid.puzzle, hint.grid, hint.cells, hint.lines, hint.kind == "mistake")
    return Group(picture, Text(printable(hint.text), "bold"))


def mended_view(drawn: Puzzle, mended: Puzzle) -> RenderableType:
    cells = differences(list(drawn.goal or ()), list(mended.goal or ()))
    places = "; ".join(f"row {row + 1}, column {column + 1}" for row, column in cells[:12])
    words = f"{len(cells)} marked cell{' has' if len(cells) == 1 else 's have'} changed: {places}"
    words = words + "; …" * (len(cells) > 12) if cells else "no cell needs to change"
    return Group(GridView(mended, mended.goal, cells), Text(words))


def review_view(review: Review) -> RenderableType:
    result = review.result
    parts = list[RenderableType]()
    assert result.puzzle is not None
    if review.common is not None:
        cells = [
            (r, c) for r, row in enumerate(review.common) for c, x in enumerate(row) if x == UNKNOWN
        ]
        parts += [GridView(result.puzzle, review.common, cells), verdict(result)]
        parts.append(
            Text(
                f"{'they' if result.complete else 'those'} differ in the {len(cells)} marked cells"
            )
        )
    else:
        parts += [*(GridView(result.puzzle, grid) for grid in result.solutions), verdict(result)]
    if result.status == "solved" and result.timed_out:
        parts.append(Text("no other turned up, but it is very hard; --fix mends the picture"))
    if review.difficulty is not None:
        parts.append(Text(f"difficulty: {_DIFFICULTIES[review.difficulty]}"))
    parts += map(Text, _advice_on_givens(review))
    return Group(*parts)


def _advice_on_givens(review: Review) -> list[str]:
    puzzle = review.result.puzzle
    wanted = review.wanted_difficulty
    assert puzzle is not None
    if approved_puzzle(review) is None:
        were_sought = review.common is not None or (wanted and review.result.solutions)
        missed = "no given cells were found in time; --fix mends the picture instead"
        return [missed] if were_sought else []
    job = Job(puzzle)
    givens = review.givens or job.known
    cells = differences(job.known, givens)
    if not cells:
        return [f"it is no harder than {wanted}, so no cell needs to be given"] if wanted else []
    gains = ["unique"] * (review.result.status != "unique")
    gains += [f"no harder than {wanted}"] * bool(wanted)
    lines = [f"giving these cells makes it {', and '.join(gains)}:"]
    for row, column in cells:
        symbol = job.symbol_name(puzzle.symbols.index(givens[row][column]))
        lines.append(f"  row {row + 1}, column {column + 1}: {symbol}")
    return lines
