"""A result in the terminal, or as JSON."""

from collections.abc import Iterator

from nonogram.clues import UNKNOWN
from nonogram.result import Result
from nonogram.views.grid import GridView
from nonogram.views.spans import Paragraph, SpanView
from thompson.terminal import printable

_STYLES = {"unique": "green", "multiple": "yellow", "solved": "green", "unsolvable": "red"}


def verdict(result: Result) -> Paragraph:
    count = len(result.solutions)
    open_cells = sum(row.count(UNKNOWN) for row in result.partial or ())
    detail = {
        "unique": "one solution",
        "multiple": f"{'exactly' if result.complete else 'at least'} {count} solutions",
        "solved": "there may be other solutions",
        "unsolvable": result.reason,
        "stalled": f"this method leaves {open_cells} cells open; --method auto finishes",
        "timeout": f"{open_cells} cells are still open",
        "error": result.error,
    }[result.status] + "; time ran out" * (result.timed_out and count > 0)
    time = f"{result.seconds * 1000:.1f} ms" if result.seconds < 1 else f"{result.seconds:.1f} s"
    status = (result.status, f"bold {_STYLES.get(result.status, 'yellow')}")
    return Paragraph(status, (f": {printable(detail)} ", ""), (f"({time})", "dim"))


def heading(result: Result) -> Paragraph:
    assert result.puzzle is not None
    puzzle = result.puzzle
    source = [result.file or "", f"puzzle {result.index}" * (result.index > 1)]
    details = [
        *source,
        f"{puzzle.width} × {puzzle.height}",
        puzzle.author and f"by {puzzle.author}",
    ]
    title = printable(puzzle.title) + "  " * bool(puzzle.title)
    return Paragraph((title, "bold"), (printable(", ".join(filter(None, details))), "dim"))


def result_views(result: Result) -> Iterator[SpanView]:
    """After the first solution, the cells that differ from it stand out."""
    assert result.puzzle is not None
    yield heading(result)
    for number, grid in enumerate(result.solutions, 1):
        if len(result.solutions) > 1:
            words = f"solution {number}" + "; marked cells differ from the first" * (number == 2)
            yield Paragraph((words, ""))
        yield GridView(result.puzzle, grid, differences(result.solutions[0], grid))
    if result.partial is not None:
        yield GridView(result.puzzle, result.partial)
    yield verdict(result)


def result_json(result: Result, **more: object) -> str:
    """One line. The fields in `more` are always there, even if they are null."""
    import json

    fields = {
        "file": result.file,
        "index": result.index,
        "title": (result.puzzle and result.puzzle.title) or None,
        "status": result.status,
        "solutions": result.solutions,
        "seconds": round(result.seconds, 6),
    }
    extras = {
        "partial": result.partial,
        "reason": result.reason,
        "error": result.error,
        "timed_out": result.timed_out,
    }
    return json.dumps(fields | more | {key: value for key, value in extras.items() if value})


def differences(before: list[str], after: list[str]) -> list[tuple[int, int]]:
    return [
        (row, column)
        for row, (old, new) in enumerate(zip(before, after, strict=True))
        if old != new
        for column in range(len(new))
        if old[column] != new[column]
    ]
