"""`nonogram convert`, `export` and `make`."""

import sys
from argparse import Namespace
from collections.abc import Sequence

from nonogram.advice.making import make
from nonogram.cli.common import chosen_puzzles, complain, new_console, one_puzzle
from nonogram.errors import PuzzleError
from nonogram.formats.writing import encode, target_format
from nonogram.methods.export import export
from nonogram.puzzle import Puzzle
from nonogram.solving import solve
from nonogram.views.pictures import draw
from thompson.terminal import write_whole


def _write(content: str | bytes, path: str | None) -> None:
    if path and path != "-":
        write_whole(path, content)
    else:
        sys.stdout.buffer.write(
            content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
        )


def _save(puzzles: Sequence[Puzzle], path: str | None, to: str | None) -> None:
    target = target_format(path or "-", to)
    _write(encode(puzzles, target), path)
    credited = any(p.title or p.author or p.copyright or p.license for p in puzzles)
    if credited and "credits" not in target.holds:
        complain(f"note: {target.name} has no place for the title, the author or the licence")


def run_convert(options: Namespace) -> int:
    path = options.output or options.target
    if options.rows is not None and options.file and not path:
        path, options.file = options.file, None
    if not (path or options.to):
        raise PuzzleError("give a file to write, or a format with --to")
    _save(chosen_puzzles(options), path, options.to)
    return 0


def run_export(options: Namespace) -> int:
    _write(export(one_puzzle(options), options.to, options.method), options.output)
    return 0


def run_make(options: Namespace) -> int:
    from nonogram.views.grid import GridView

    puzzle = make(options.picture, options.size, options.colors)
    if not options.to and (options.output or "").lower().endswith((".svg", ".png")):
        draw(puzzle, options.output)
    elif options.output or options.to or not sys.stdout.isatty():
        _save([puzzle], options.output, options.to or (None if options.output else "non"))
    console = new_console(stderr=True)
    console.print(GridView(puzzle, puzzle.goal))
    verdicts = {
        "unique": "it has one solution",
        "multiple": "it has several solutions; `nonogram check` offers given cells that leave one",
    }
    verdict = verdicts.get(
        solve(puzzle, timeout=5).status, "5 seconds did not settle whether it is unique"
    )
    console.print(f"{puzzle.width} × {puzzle.height}: {verdict}")
    if not (options.output or options.to) and sys.stdout.isatty():
        console.print("--output FILE saves it")
    return 0
