"""`nonogram print`."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from nonogram.advice.designing.answers import answer_to
from nonogram.cli.common import EXIT_STATUS, complain, progress_bar, typed_puzzle
from nonogram.cli.options import add_input, add_output, add_timeout, require_folder
from nonogram.driver.batch import Task, tasks_of
from nonogram.errors import PuzzleError
from nonogram.files.reading import read_bytes
from nonogram.puzzle import Puzzle
from nonogram.result import Result
from nonogram.rules import valid_goal
from nonogram.views.book.cards import Card, answer_card, puzzle_card
from nonogram.views.book.fonts import Fonts, needs_shaping
from nonogram.views.book.pages import (
    ANSWERS,
    MM,
    PAPERS,
    PENCIL_CELL,
    PUZZLES,
    SMALLEST_CELL,
    Typesetter,
    numbered,
)
from nonogram.views.book.pdf import to_pdf
from thompson.terminal import write_whole

EXAMPLES = ["pack.json -o book.pdf", "teapot.non sailboat.xml --paper letter -o book.pdf"]

_TIMEOUT = 60  # seconds; one hard drawing must not hold up a book for ever
_MOST_NAMED = 8  # missing letters
_NOTES = {
    "multiple": "it has several solutions, and the answer shows one",
    "solved": "time ran out before its answer was shown to be the only one",
    "unsolvable": "it has no solution, so no answer is printed: {reason}",
    "timeout": "time ran out before a solution was found, so no answer is printed",
}


class _Item(NamedTuple):
    number: int  # in the book
    puzzle: Puzzle
    name: str  # for messages


def add_options(parser: ArgumentParser) -> None:
    add_input(parser, several=True)
    add_output(parser, "the .pdf file to write")
    parser.add_argument(
        "--paper", type=str.lower, choices=PAPERS, default="a4", help="its size (default: a4)"
    )
    parser.add_argument("--font", metavar="FILE", help="a TrueType font to use before any other")
    add_timeout(parser, default=_TIMEOUT)


def run(options: Namespace) -> int:
    _check_output(options)
    fonts = _fonts(options.font)
    front = Typesetter(PAPERS[options.paper], PUZZLES, fonts)
    back = Typesetter(PAPERS[options.paper], ANSWERS, fonts)
    items = _printable_items(options, front)
    puzzle_cards = []
    answer_cards = []
    status = 0
    with progress_bar("solving", len(items) if sys.stderr.isatty() else 0) as progress:
        for item in items:
            answer = _answer(item, options.timeout)
            puzzle_cards.append(card := puzzle_card(item.number, item.puzzle, answer.status))
            answer_cards.append(answer_card(item.number, answer))
            notes = chain(
                _notes_on_answer(item.puzzle, answer),
                _notes_on_size(front.largest_cell(card)),
                _notes_on_words([card, answer_cards[-1]], fonts),
            )
            with progress():
                for note in notes:
                    complain(f"note: {item.name}: {note}")
            status = max(status, EXIT_STATUS[answer.status])
    pages = numbered(chain(front.pages(puzzle_cards), back.pages(answer_cards)))
    write_whole(options.output, to_pdf(pages, fonts))
    return status


def _check_output(options: Namespace) -> None:
    output = options.output
    if not output:
        raise PuzzleError("give the file to write, as in -o book.pdf")
    if not output.lower().endswith(".pdf"):
        raise PuzzleError(f"{output}: --output takes a .pdf file")
    require_folder(output)
    inputs = filter(os.path.exists, [*options.files, options.font or ""])
    if os.path.exists(output) and any(os.path.samefile(path, output) for path in inputs):
        raise PuzzleError(f"{output} is also an input, and is not overwritten")


def _fonts(path: str | None) -> Fonts:
    fonts = Fonts()
    if path is not None:
        try:
            fonts.prefer(read_bytes(path))
        except PuzzleError as error:
            raise PuzzleError(f"--font {path}: {error}") from None
    return fonts


def _printable_items(options: Namespace, front: Typesetter) -> list[_Item]:
    """All of them or none, as a book that lacks one would be misnumbered. Every fault is told."""
    typed = typed_puzzle(options, bool(options.files))
    sources: list[Puzzle | str] = [typed] if typed else options.files or ["-"]
    tasks = tasks_of(sources, options.format, options.encoding, options.transpose, options.index)
    items = []
    faults = []
    for number, task in enumerate(tasks, 1):
        if not isinstance(task.entry, Puzzle):
            faults.append(str(task.entry))
            continue
        items.append(item := _Item(number, task.entry, _name(number, task)))
        if front.largest_cell(puzzle_card(number, item.puzzle)) < SMALLEST_CELL:
            faults.append(
                f"{item.name}: it is too large for a page, where its cells would be under "
                f"{_millimetres(SMALLEST_CELL)}; `solve --blank -o FILE.svg` draws it at any size"
            )
    for fault in faults:
        complain(fault)
    if faults:
        raise PuzzleError(f"{options.output} is not written")
    return items


def _name(number: int, task: Task) -> str:
    source = (task.file or "") + f", puzzle {task.number}" * (task.number > 1)
    return f"No. {number}" + f" ({source})" * bool(source)


def _millimetres(length: float) -> str:
    """Rounded down, so that what is under a limit does not look equal to it."""
    return f"{int(round(length / MM, 3) * 10) / 10:g} mm"


def _answer(item: _Item, timeout: float) -> Result:
    try:
        return answer_to(item.puzzle, timeout)
    except PuzzleError as error:
        raise PuzzleError(f"{item.name}: {error}") from None


def _notes_on_answer(puzzle: Puzzle, answer: Result) -> Iterator[str]:
    if puzzle.goal and not valid_goal(puzzle):
        yield "its stored goal is not a solution, and is not printed"
    if answer.status in _NOTES:
        yield _NOTES[answer.status].format(reason=answer.reason)


def _notes_on_size(cell: float) -> Iterator[str]:
    if cell < PENCIL_CELL:
        yield f"its cells are only {_millimetres(cell)} wide, which is small for a pencil"


def _notes_on_words(cards: list[Card], fonts: Fonts) -> Iterator[str]:
    text = "".join(card.text() for card in cards)
    if missing := fonts.missing(text):
        names = ", ".join(f"{char} (U+{ord(char):04X})" for char in missing[:_MOST_NAMED])
        names += ", …" * (len(missing) > _MOST_NAMED)
        yield f"boxes are printed for {names}; give a font that has them with --font"
    if needs_shaping(text):
        yield "its letters are printed one by one from the left, which is wrong for their script"
    if any(card.is_cut for card in cards):
        yield "its title or its credits are too long, and are cut short"
