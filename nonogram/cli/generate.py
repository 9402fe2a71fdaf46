"""`nonogram generate`."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from random import randrange

from nonogram.advice.designing.generating import generate
from nonogram.cli.common import new_console, progress_bar
from nonogram.cli.options import add_difficulty, add_target, at_least, grid_size
from nonogram.cli.saving import save_as
from nonogram.driver.workers import new_pool, owning, when_finished
from nonogram.files.writing import target_format
from nonogram.views.grid import GridView

EXAMPLES = ["15 --seed 7", "20x15 --difficulty probe --count 50 --jobs 2 -o pack.json"]


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument(
        "size", nargs="?", type=grid_size, default=15, help="the size in cells, like 15 or 20x15"
    )
    parser.add_argument(
        "--size",
        dest="named_size",
        type=grid_size,
        metavar="S",
        help="another way to give the size",
    )
    add_difficulty(parser, "exactly this")
    parser.add_argument(
        "--colors",
        type=at_least(int, 1),
        default=1,
        metavar="N",
        help="how many colours (default: 1)",
    )
    parser.add_argument(
        "--seed",
        type=at_least(int, 0),
        metavar="N",
        help="the random seed of the first puzzle; the next has N + 1",
    )
    parser.add_argument(
        "--count",
        type=at_least(int, 1),
        default=1,
        metavar="N",
        help="how many puzzles (default: 1)",
    )
    parser.add_argument(
        "--jobs",
        type=at_least(int, 1),
        default=1,
        metavar="N",
        help="how many processes to use (default: 1)",
    )
    add_target(parser)


def run(options: Namespace) -> int:
    to = options.to or (None if options.output else "non")
    target = target_format(options.output or "-", to)  # a wrong name is refused before the work
    first = randrange(10**9) if options.seed is None else options.seed
    seeds = range(first, first + options.count)
    puzzles = []
    work = partial(generate, options.named_size or options.size, options.difficulty, options.colors)
    with ExitStack() as stack:
        aside = stack.enter_context(progress_bar("generating", options.count * sys.stderr.isatty()))
        if options.jobs > 1:
            pool = stack.enter_context(owning(new_pool(options.jobs)))
            futures = [pool.submit(work, seed) for seed in seeds]
            made = (when_finished(future).result() for future in futures)
        else:
            made = (work(seed) for seed in seeds)
        for seed, puzzle in zip(seeds, made, strict=True):
            with aside():
                puzzles.append(replace(puzzle, title=f"Seed {seed}" * ("credits" in target.holds)))
    if options.output or options.to or not sys.stdout.isatty():
        save_as(puzzles, options.output, to)
    else:
        for puzzle in puzzles:
            new_console().print(
                GridView(puzzle, puzzle.goal), f"{puzzle.title}; --output FILE saves it"
            )
    return 0
