"""`nonogram make`."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace

import thompson
from nonogram.advice.making import make
from nonogram.cli.common import (
    new_console,
)
from nonogram.cli.options import add_target
from nonogram.cli.saving import save_as
from nonogram.driver.verdict import solve
from nonogram.views.grid import GridView
from nonogram.views.pictures import draw

EXAMPLES = ["logo.png --size 25 --colors 3 -o logo.xml"]


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("picture", metavar="PICTURE", help="an image, or ASCII art")
    parser.add_argument("--size", type=_size, help="the longer side, or WIDTHxHEIGHT")
    parser.add_argument(
        "--colors", type=int, metavar="N", help="besides the background (default: 1)"
    )
    add_target(parser)


def _size(text: str) -> int | tuple[int, int]:
    found = thompson.fullmatch(r"([0-9]{1,9})(?:[xX×]([0-9]{1,9}))?", text)
    if found is None:
        raise ArgumentTypeError(f"expected a size like 25 or 30x20, not {text!r}")
    return (int(found[1]), int(found[2])) if found[2] else int(found[1])


def run(options: Namespace) -> int:
    puzzle = make(options.picture, options.size, options.colors)
    if not options.to and (options.output or "").lower().endswith((".svg", ".png")):
        draw(puzzle, options.output)
    elif options.output or options.to or not sys.stdout.isatty():
        save_as([puzzle], options.output, options.to or (None if options.output else "non"))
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
