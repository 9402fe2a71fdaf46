"""`nonogram make`."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace

from nonogram.advice.designing.making import make
from nonogram.advice.designing.mending import fair
from nonogram.advice.designing.uniqueness import verdict_near_goal
from nonogram.cli.common import (
    new_console,
)
from nonogram.cli.options import add_difficulty, add_target, grid_size
from nonogram.cli.saving import save_as
from nonogram.views.advice import mended_view
from nonogram.views.grid import GridView
from nonogram.views.pictures import draw

EXAMPLES = ["logo.png --size 25 --colors 3 -o logo.xml"]


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="PICTURE", help="an image, or ASCII art")
    parser.add_argument(
        "--size", type=grid_size, help="the cells on the longer side, or WIDTHxHEIGHT"
    )
    parser.add_argument(
        "--colors",
        type=int,
        metavar="N",
        help="how many colours, besides the background (default: 1)",
    )
    parser.add_argument(
        "--fair", action="store_true", help="change a few cells, so that it needs no guess"
    )
    parser.add_argument(
        "--title", help="a title for players to see; the file's name is hidden from them"
    )
    add_difficulty(parser, "at most this, with --fair")
    add_target(parser)


def run(options: Namespace) -> int:
    drawn = make(options.file, options.size, options.colors)
    if options.title is not None:
        drawn = replace(drawn, title=options.title, source="")
    puzzle = drawn
    if options.fair:
        puzzle = fair(drawn, options.difficulty)
    if not options.to and (options.output or "").lower().endswith((".svg", ".png")):
        draw(puzzle, options.output)
    elif options.output or options.to or not sys.stdout.isatty():
        save_as([puzzle], options.output, options.to or (None if options.output else "non"))
    console = new_console(stderr=True)
    console.print(mended_view(drawn, puzzle) if options.fair else GridView(puzzle, puzzle.goal))
    verdicts = {
        "unique": "it has one solution",
        "multiple": "it has several solutions; --fair changes a few cells to leave one",
    }
    verdict = verdicts.get(
        verdict_near_goal(puzzle, 2, 5).status, "5 seconds did not settle whether it is unique"
    )
    console.print(f"{puzzle.width} × {puzzle.height}: {verdict}")
    if not (options.output or options.to) and sys.stdout.isatty():
        console.print("--output FILE saves it")
    return 0
