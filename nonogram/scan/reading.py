"""From a picture to a puzzle, with an account of everything that was doubtful."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import cv2
import numpy as np

from nonogram.clues import UNKNOWN
from nonogram.errors import NoPuzzleInPicture, PuzzleError
from nonogram.puzzle import Puzzle
from nonogram.rules import overlong_line, unequal_totals
from nonogram.scan.arrays import Array, grey_of
from nonogram.scan.choosing import Choice, choose
from nonogram.scan.colors import has_colored_boxes, has_colored_digits
from nonogram.scan.marks import Cells, cells_of, players_grid
from nonogram.scan.patches import patches
from nonogram.scan.ruling import Ruling
from nonogram.scan.sides import Layout, layout_of
from nonogram.scan.spelling import Line, Numbers, lines_of
from nonogram.scan.surface import Flat, flattened

_MOST_PIXELS = 6_000_000  # a larger picture is shrunk
_SMALL_SIDE = 900  # pixels; a smaller picture is enlarged, as its cells may be too small to find
_MOST_ENLARGED = 3
_PATCHES_TRIED = 4
_FEWEST_CUT_CELLS = 16  # in a grid without clues, for it to pass for a puzzle that is cut off
_MOST_NAMED = 12
_FAR_APART = 0.15  # the share by which the totals differ when whole lines are missing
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


def scan(image: Any) -> Scan:
    """Takes a Pillow image in RGB. Raises `PuzzleError` if it finds no clues to read."""
    picture = _at_working_size(np.asarray(image))
    refusal = None
    for patch in patches(grey_of(picture))[:_PATCHES_TRIED]:
        flat = flattened(picture, *patch)
        cells = cells_of(flat)
        ruling = Ruling(flat, cells)
        area = ruling.grid()
        cut_side = ruling.cut_side(area)
        if layout := layout_of(flat, ruling, area):
            return _judged(picture, flat, cells, layout, cut_side)
        if refusal is None and area.width * area.height >= _FEWEST_CUT_CELLS:
            if has_colored_boxes(cells, area):
                refusal = _COLORED
            elif cut_side:
                refusal = _CUT_OFF.format(cut_side)
            else:
                size = f"{area.width} × {area.height}"
                refusal = f"there is a grid of {size} cells, but its clues are missing or cut off"
    raise NoPuzzleInPicture(refusal or "no puzzle was found in the picture")


def _at_working_size(picture: Array) -> Array:
    height, width = picture.shape[:2]
    scale = min(max(_SMALL_SIDE // max(height, width), 1), _MOST_ENLARGED)
    if height * width > _MOST_PIXELS:
        scale = (_MOST_PIXELS / (height * width)) ** 0.5
    how = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    return np.asarray(cv2.resize(picture, None, fx=scale, fy=scale, interpolation=how))


def _judged(picture: Array, flat: Flat, cells: Cells, layout: Layout, cut_side: str | None) -> Scan:
    area = layout.area
    lines = lines_of(layout)
    choice = choose(lines, area.height)
    puzzle = Puzzle(choice.clues[: area.height], choice.clues[area.height :])
    repaired = [n for n, line in enumerate(lines) if line.seen != choice.clues[n]]
    is_flawless = choice.is_unique and not repaired
    if has_colored_digits(layout) or (not is_flawless and has_colored_boxes(cells, area)):
        raise PuzzleError(_COLORED)
    if not is_flawless and (cut_side := cut_side or _cut_clues(flat, layout, choice)):
        raise PuzzleError(_CUT_OFF.format(cut_side))
    doubtful = sorted({*repaired, *choice.doubtful})
    if choice.solution is None:
        return Scan(puzzle, _problem(puzzle, choice), [], doubtful, picture, flat, layout)
    played = players_grid(Cells(*(each[area.cells] for each in cells)), choice.solution)
    if "".join(played).strip(UNKNOWN):
        puzzle = replace(puzzle, saved=tuple(played))
    return Scan(puzzle, "", list(_notes(puzzle, lines, choice)), doubtful, picture, flat, layout)


def _cut_clues(flat: Flat, layout: Layout, choice: Choice) -> str | None:
    """The side, if any, on which clues that do not add up reach the edge of the picture."""
    for band in (layout.rows, layout.columns) if choice.solution is None else ():
        outermost = 0 if band.side in ("left", "top") else -1
        at_edge = 0
        for line in filter(None, band.lines):
            box = line[outermost].glyph.box
            x, y = (box.left + box.right) // 2, (box.top + box.bottom) // 2
            step = box.height if outermost else -box.height
            x, y = (x + step, y) if band is layout.rows else (x, y + step)
            at_edge += not flat.shows(x, y)
        if at_edge > 1:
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


def _problem(puzzle: Puzzle, choice: Choice) -> str:
    start = f"the clues of this {puzzle.width} × {puzzle.height} grid could not be read for sure"
    if choice.timed_out:
        return f"{start}: they add up, but no solution was found in time to confirm them"
    cause = overlong_line(puzzle) or unequal_totals(puzzle) or "no likely reading has a solution"
    less, more = sorted(
        sum(map(sum, side))
        for side in (choice.clues[: puzzle.height], choice.clues[puzzle.height :])
    )
    if more - less > _FAR_APART * more:
        cause += ", so part of the puzzle may be cut off or hidden"
    return f"{start}: {cause}. In doubt: {_named(puzzle, choice.doubtful)}"
