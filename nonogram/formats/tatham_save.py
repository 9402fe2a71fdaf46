"""Saved games of Simon Tatham's Pattern: lines of `KEY:length:value`, with every move made."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import thompson
from nonogram.clues import BLACK, BLANK, UNKNOWN
from nonogram.formats import tatham
from nonogram.formats.parts.text import Finding, Line, numbered
from nonogram.puzzle import Puzzle

_MAGIC = "Simon Tatham's Portable Puzzle Collection"
_MARKS = {"F": BLACK, "E": BLANK, "U": UNKNOWN}
_MOVE_KEYS = ("MOVE", "SOLVE", "RESTART")
_KEY_WIDTH = 8


def recognise(text: str) -> bool:
    return text.lstrip().startswith("SAVEFILE:")


def read(text: str) -> Iterator[Finding]:
    lines = numbered(text)
    records = []
    for line in (line for line in lines if line.text):
        if not (found := thompson.fullmatch(r"(\w+) *:\d+:(.*)", line.text)):
            raise line.error("expected a key, a length and a value, like GAME    :7:Pattern")
        records.append((found[1], Line(line.number, found[2])))
    fields = dict(records)
    for key in ("GAME", "CPARAMS", "DESC", "STATEPOS"):
        if key not in fields:
            raise lines[-1].error(f"the saved game ends without {key}")
    if fields["GAME"].text != "Pattern":
        raise fields["GAME"].error(f"this is a game of {fields['GAME'].text!r:.30}, not of Pattern")
    clues = fields["DESC"]
    puzzle = tatham.from_id(Line(clues.number, f"{fields['CPARAMS'].text}:{clues.text}"))
    # The moves past this position have been undone. The first position is the empty grid.
    position = fields["STATEPOS"]
    made = position.integer(position.text) - 1
    moves = [(key, value) for key, value in records if key in _MOVE_KEYS]
    if not 0 <= made <= len(moves):
        raise position.error(f"there is no position {made + 1}, as there are {len(moves)} moves")
    marks = _played(puzzle, moves[:made])
    yield replace(puzzle, saved=marks) if "".join(marks).strip(UNKNOWN) else puzzle


def _played(puzzle: Puzzle, moves: list[tuple[str, Line]]) -> tuple[str, ...]:
    """The moves are taken from the last one back, so that each cell is written only once."""
    width, height = puzzle.width, puzzle.height
    givens = puzzle.givens or [UNKNOWN * width] * height
    rows = [[UNKNOWN] * width for _ in range(height)]
    unwritten = [sum(1 << x for x, cell in enumerate(row) if cell == UNKNOWN) for row in givens]
    for key, move in reversed(moves):
        if key == "RESTART":
            break
        for mark, left, top, across, down in _rectangles(move, width, height):
            span = (1 << across) - 1 << left
            for y in range(top, top + down):
                cells = unwritten[y] & span
                unwritten[y] ^= cells
                while cells:
                    x = cells.bit_length() - 1
                    rows[y][x] = mark
                    cells ^= 1 << x
        if move.text.startswith("S"):  # it has marked every cell
            break
    return tuple(map("".join, rows))


def _rectangles(move: Line, width: int, height: int) -> Iterator[tuple[str, int, int, int, int]]:
    """What a move marks: the symbol, the left column, the top row, the width and the height."""
    if thompson.fullmatch(r"S[01]+", move.text) and len(move.text) == 1 + width * height:
        for cell, digit in enumerate(move.text[1:]):
            yield BLACK if digit == "1" else BLANK, cell % width, cell // width, 1, 1
        return
    if not (found := thompson.fullmatch(r"([FEU])(\d+),(\d+),(\d+),(\d+)", move.text)):
        raise move.error(f"expected a move like F0,0,1,4, found {move.text!r:.30}")
    left, top, across, down = map(move.integer, found.groups()[1:])
    if left + across > width or top + down > height:
        raise move.error(f"the move {move.text:.50} goes outside the grid")
    yield _MARKS[found[1]], left, top, across, down


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles
    size, clues = tatham.write([puzzle]).strip().split(":")
    letters = {mark: letter for letter, mark in _MARKS.items()}
    moves = [
        ("MOVE", f"{letters[run[1]]}{run.start()},{y},{len(run[0])},1")
        for y, row in enumerate(puzzle.saved or ())
        for run in thompson.finditer(r"(?=([#.]))(?:#+|\.+)", row)
    ]
    positions = str(len(moves) + 1)
    records = [("SAVEFILE", _MAGIC), ("VERSION", "1"), ("GAME", "Pattern")]
    records += [("PARAMS", size), ("CPARAMS", size), ("DESC", clues)]
    records += [("NSTATES", positions), ("STATEPOS", positions), *moves]
    return "".join(f"{key:{_KEY_WIDTH}}:{len(value)}:{value}\n" for key, value in records)
