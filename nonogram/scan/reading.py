"""From a picture to a puzzle, with an account of everything that was doubtful."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import cv2
import numpy as np

from nonogram.clues import UNKNOWN
from nonogram.errors import NoPuzzleInPicture, PuzzleError
from nonogram.puzzle import Puzzle
from nonogram.rules import overlong_line, unequal_totals
from nonogram.scan.arrays import Array, grey_of
from nonogram.scan.choosing import Choice, blamed, choose
from nonogram.scan.colors import has_colored_boxes, has_colored_digits
from nonogram.scan.marks import Cells, cells_of, players_grid
from nonogram.scan.patches import Patch, patches
from nonogram.scan.ruling import Ruling
from nonogram.scan.sides import Layout, layout_of
from nonogram.scan.spelling import Line, Numbers, lines_of
from nonogram.scan.surface import Flat, flattened

_MOST_PIXELS = 6_000_000  # a larger picture is shrunk
_SMALL_SIDE = 900  # pixels; a smaller picture is enlarged, as its cells may be too small to find
_MOST_ENLARGED = 3
_PATCHES_TRIED = 4
_SECONDS_TO_RETRY = 6  # after a first reading has failed
_FEWEST_CUT_CELLS = 16  # in a grid without clues, for it to pass for a puzzle that is cut off
_MOST_NAMED = 12
_FAR_APART = 0.05  # the share by which the totals differ when whole lines are missing
_COLORED = "the clues in this picture have colours, and only black-and-white puzzles are read"
_CUT_OFF = "the puzzle is cut off at the {} of the picture; take one that shows all of it"


@dataclass(frozen=True)
class Scan:
    """If there is a `problem`, the puzzle is only what was seen, and must not be judged."""

    puzzle: Puzzle
    problem: str
    notes: list[str]
    doubtful: list[int]  # lines
    picture: Array
    flat: Flat
    layout: Layout


class _Attempt(NamedTuple):
    picture: Array
    flat: Flat
    cells: Cells
    layout: Layout
    cut_side: str | None
    lines: list[Line]
    choice: Choice
    is_turned: bool

    @property
    def repaired(self) -> list[int]:
        return [n for n, line in enumerate(self.lines) if line.seen != self.choice.clues[n]]

    @property
    def is_flawless(self) -> bool:
        return self.choice.is_unique and not self.repaired


def scan(image: Any) -> Scan:
    """Takes a Pillow image in RGB. Raises `PuzzleError` if it finds no clues to read."""
    picture = _at_working_size(np.asarray(image))
    refusals: list[str] = []
    first = None
    deadline = time.monotonic() + _SECONDS_TO_RETRY
    for attempt in _attempts(picture, refusals):
        if first is None and not attempt.is_turned:
            first = attempt
        if attempt.choice.solution and attempt is first:
            return _judged(attempt)
        if attempt.is_flawless or (attempt.choice.is_unique and not attempt.is_turned):
            return _judged(attempt)
        if first and time.monotonic() > deadline:
            break
    if first is None or refusals[:1] == [_COLORED]:
        raise NoPuzzleInPicture(refusals[0] if refusals else "no puzzle was found in the picture")
    return _judged(first)


def _attempts(picture: Array, refusals: list[str]) -> Iterator[_Attempt]:
    """The likeliest way to see the picture first. Why a grid has no clues goes to `refusals`."""
    found = patches(grey_of(picture))[:_PATCHES_TRIED]
    for patch in found:
        yield from _attempts_on(picture, patch, refusals)
    for patch in found[:1]:  # a camera that points down does not know which way is up
        for _ in range(3):
            picture, patch = np.ascontiguousarray(np.rot90(picture)), patch.turned(picture.shape[1])
            yield from _attempts_on(picture, patch, [], is_turned=True)


def _attempts_on(
    picture: Array, patch: Patch, refusals: list[str], is_turned: bool = False
) -> Iterator[_Attempt]:
    flat = flattened(picture, *patch)
    cells = cells_of(flat)
    ruling = Ruling(flat, cells)
    area = ruling.grid()
    cut_side = ruling.cut_side(area)
    for reversed_ink in False, True:  # digits with an outline have both shades
        if layout := layout_of(flat, ruling, area, reversed_ink):
            lines = lines_of(layout)
            choice = choose(lines, layout.area.height)
            yield _Attempt(picture, flat, cells, layout, cut_side, lines, choice, is_turned)
    if area.width * area.height < _FEWEST_CUT_CELLS:
        return
    if has_colored_boxes(cells, area):
        refusals.append(_COLORED)
    elif cut_side:
        refusals.append(_CUT_OFF.format(cut_side))
    else:
        size = f"{area.width} × {area.height}"
        refusals.append(f"there is a grid of {size} cells, but its clues are missing or cut off")


def _at_working_size(picture: Array) -> Array:
    height, width = picture.shape[:2]
    scale = min(max(_SMALL_SIDE // max(height, width), 1), _MOST_ENLARGED)
    if height * width > _MOST_PIXELS:
        scale = (_MOST_PIXELS / (height * width)) ** 0.5
    how = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    return np.asarray(cv2.resize(picture, None, fx=scale, fy=scale, interpolation=how))


def _judged(attempt: _Attempt) -> Scan:
    picture, flat, cells, layout, cut_side, lines, choice, _ = attempt
    area = layout.area
    if has_colored_digits(layout, choice.is_unique) or (
        not attempt.is_flawless and has_colored_boxes(cells, area)
    ):
        raise PuzzleError(_COLORED)
    puzzle = Puzzle(choice.clues[: area.height], choice.clues[area.height :])
    if cut_side and not attempt.is_flawless:
        return Scan(puzzle, _CUT_OFF.format(cut_side), [], [], picture, flat, layout)
    if choice.solution is None:
        doubtful = [] if choice.timed_out else blamed(lines, area.height)
        return Scan(
            puzzle, _problem(puzzle, attempt, doubtful), [], doubtful, picture, flat, layout
        )
    played = players_grid(Cells(*(each[area.cells] for each in cells)), choice.solution)
    if "".join(played).strip(UNKNOWN):
        puzzle = replace(puzzle, saved=tuple(played))
    doubtful = sorted({*attempt.repaired, *choice.doubtful})
    return Scan(puzzle, "", list(_notes(puzzle, lines, choice)), doubtful, picture, flat, layout)


def _cut_clues(flat: Flat, layout: Layout) -> str | None:
    """The side, if any, on which a clue reaches the edge of the picture."""
    for band in layout.rows, layout.columns:
        outermost, outwards = (0, -1) if band.side in ("left", "top") else (-1, 1)
        for box in (line[outermost].glyph.box for line in band.lines if line):
            x, y = (box.left + box.right) // 2, (box.top + box.bottom) // 2
            step = outwards * flat.pitch
            if not flat.shows(*((x + step, y) if band is layout.rows else (x, y + step))):
                return band.side
    return None


def _named(puzzle: Puzzle, lines: Iterable[int]) -> str:
    names = [puzzle.line_name(line) for line in lines]
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def _spelled(clue: Numbers) -> str:
    return " ".join(map(str, clue)) or "0"


def _notes(puzzle: Puzzle, lines: list[Line], choice: Choice) -> Iterator[str]:
    for number, (line, clue) in enumerate(zip(lines, choice.clues, strict=True)):
        if clue != line.seen:
            yield (
                f"{puzzle.line_name(number)} looked like {_spelled(line.seen)}, "
                f"but is taken as {_spelled(clue)}, which gives a solution"
            )
    if choice.doubtful:
        yield f"another reading has a solution too; check {_named(puzzle, choice.doubtful)}"
    if not choice.is_unique:
        yield "these clues may have several solutions, which is unusual: check them"


def _problem(puzzle: Puzzle, attempt: _Attempt, doubtful: list[int]) -> str:
    start = f"the clues of this {puzzle.width} × {puzzle.height} grid could not be read for sure"
    if attempt.choice.timed_out:
        return f"{start}: they add up, but no solution was found in time to confirm them"
    cause = overlong_line(puzzle) or unequal_totals(puzzle) or "no likely reading has a solution"
    totals = list(map(sum, attempt.choice.clues))
    less, more = sorted([sum(totals[: puzzle.height]), sum(totals[puzzle.height :])])
    if more - less > _FAR_APART * more:
        cause += ", so part of the puzzle may be cut off or hidden"
    elif side := _cut_clues(attempt.flat, attempt.layout):
        cause += f", and the clues may be cut off at the {side}"
    return f"{start}: {cause}. In doubt: {_named(puzzle, doubtful)}"
