"""From a picture to a puzzle, with an account of everything that was doubtful."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from nonogram.clues import UNKNOWN
from nonogram.driver.verdict import trial
from nonogram.errors import NoPuzzleInPicture, PuzzleError
from nonogram.puzzle import Puzzle
from nonogram.rules import overlong_line, unequal_totals
from nonogram.scan.arrays import Array
from nonogram.scan.cells import Cells, cells_of
from nonogram.scan.choosing import Choice, blamed, choose, is_unique_as_read
from nonogram.scan.colors import has_colored_boxes, has_colored_digits, has_many_hues
from nonogram.scan.ink import Treatment
from nonogram.scan.marks import likely_marks, players_marks, undisputed
from nonogram.scan.patches import FEWEST_IN_A_GRID, Patch
from nonogram.scan.ruling import Ruling
from nonogram.scan.sides import Layout, layout_of
from nonogram.scan.spelling import Line, Numbers, lines_of
from nonogram.scan.surface import Flat, flattened

_SLIGHT_IMBALANCE = 20  # cells; a first view with no more is mended before others are tried
_LIKELY = 1.0  # the cost of a clue; views that have the same ones are mended only once
_CELLS_FOR_A_MISREADING = 2
_MOST_MENDED = 3  # other views whose clues the solver may try to mend
_NOT_WITH_COLORS = Treatment.FAINT, Treatment.SMOOTHED  # red strikes can pass for colours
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


class _View(NamedTuple):
    """One way to see the picture: a grid, and what stands beside it."""

    picture: Array
    flat: Flat
    cells: Cells
    layout: Layout
    cut_side: str | None
    lines: list[Line]
    seems_colored: bool

    @property
    def likely_clues(self) -> list[set[Numbers]]:
        return [{clue for cost, clue in line.options if cost < _LIKELY} for line in self.lines]

    @property
    def doubt(self) -> float:
        """About how many of its glyphs are misread, to sort by."""
        lines = [*self.layout.rows.lines, *self.layout.columns.lines]
        unsure = sum(1 - read.guess.digit_chance for line in lines for read in line)
        return unsure + self.imbalance / _CELLS_FOR_A_MISREADING

    @property
    def imbalance(self) -> int:
        """How far the clues, as first read, are from adding up."""
        totals = [sum(line.options[0].clue if line.options else line.seen) for line in self.lines]
        height = self.layout.area.height
        return abs(sum(totals[:height]) - sum(totals[height:]))


class _Attempt(NamedTuple):
    view: _View
    choice: Choice

    @property
    def repaired(self) -> list[int]:
        return [n for n, line in enumerate(self.view.lines) if line.seen != self.choice.clues[n]]

    @property
    def is_flawless(self) -> bool:
        return self.choice.is_unique and not self.repaired

    @property
    def flaws(self) -> tuple[int, ...]:
        """To sort by."""
        is_unsolved = not self.choice.solution
        return is_unsolved, not self.choice.is_unique, len(self.repaired), self.view.imbalance


def scan(picture: Array, found: list[Patch]) -> Scan:
    """Raises `PuzzleError` if it finds no clues to read by any of the patches that were `found`."""
    refusals: list[str] = []
    first = None
    for patch in found:
        if attempt := _best_attempt(_views(picture, patch, refusals)):
            if attempt.choice.is_unique or (attempt.choice.solution and first is None):
                return _judged(attempt)
            first = first or attempt
        if refusals[:1] == [_COLORED]:
            raise NoPuzzleInPicture(_COLORED)
    for view in _turned_views(picture, found[0]) if found else ():
        if is_unique_as_read(view.lines, view.layout.area.height):
            return _judged(_attempt(view))
    if first is None:
        raise NoPuzzleInPicture(refusals[0] if refusals else "no puzzle was found in the picture")
    return _judged(first)


def plain_scan(picture: Array, patch: Patch) -> Scan | None:
    """With little effort, for what may well be no puzzle. None if it has no clues."""
    attempt = _best_attempt(_views(picture, patch, [], [Treatment.PLAIN]))
    return _judged(attempt) if attempt else None


def _attempt(view: _View) -> _Attempt:
    return _Attempt(view, choose(view.lines, view.layout.area.height))


def _best_attempt(views: Iterable[_View]) -> _Attempt | None:
    """A view that needs no mending, or else the one that needs least."""
    seen: list[list[set[Numbers]]] = []
    waiting: list[_View] = []
    attempts: list[_Attempt] = []
    for view in views:
        if view.likely_clues in seen:
            continue
        seen.append(view.likely_clues)
        if is_unique_as_read(view.lines, view.layout.area.height):
            return _attempt(view)
        if len(seen) > 1 or view.imbalance > _SLIGHT_IMBALANCE:
            waiting.append(view)
            continue
        attempts.append(first := _attempt(view))
        if first.choice.is_unique and len(first.repaired) <= 1:
            return first
    for view in sorted(waiting, key=lambda view: view.doubt)[:_MOST_MENDED]:
        attempts.append(_attempt(view))
        if attempts[-1].choice.is_unique:
            break
    return min(attempts, key=lambda attempt: attempt.flaws, default=None)


def _turned_views(picture: Array, patch: Patch) -> Iterator[_View]:
    """A camera that points down does not know which way is up."""
    for _ in range(3):
        picture, patch = np.ascontiguousarray(np.rot90(picture)), patch.turned(picture.shape[1])
        yield from _views(picture, patch, [], [Treatment.PLAIN, Treatment.REVERSED])


def _views(
    picture: Array, patch: Patch, refusals: list[str], treatments: Iterable[Treatment] = Treatment
) -> Iterator[_View]:
    """Why the grid may have no clues to read goes to `refusals`."""
    flat = flattened(picture, *patch)
    cells = cells_of(flat)
    ruling = Ruling(flat, cells)
    area = ruling.grid()
    cut_side = ruling.cut_side(area)
    areas = dict.fromkeys([area, ruling.without_clue_boxes(area)] if area.width else [])
    is_colored = any(has_colored_boxes(cells, each) or has_many_hues(flat, each) for each in areas)
    if is_colored:
        treatments = [each for each in treatments if each not in _NOT_WITH_COLORS]
    for treatment, tried in product(treatments, areas):
        if layout := layout_of(flat, ruling, tried, treatment):
            yield _View(picture, flat, cells, layout, cut_side, lines_of(layout), is_colored)
    if area.width * area.height < FEWEST_IN_A_GRID:
        return
    if is_colored:
        refusals.append(_COLORED)
    elif cut_side:
        refusals.append(_CUT_OFF.format(cut_side))
    else:
        size = f"{area.width} × {area.height}"
        refusals.append(f"there is a grid of {size} cells, but its clues are missing or cut off")


def _judged(attempt: _Attempt) -> Scan:
    (picture, flat, cells, layout, cut_side, lines, seems_colored), choice = attempt
    area = layout.area
    is_unconfirmed = bool(attempt.repaired or not choice.solution)
    if has_colored_digits(layout, choice.is_unique) or (seems_colored and is_unconfirmed):
        raise PuzzleError(_COLORED)
    puzzle = Puzzle(choice.clues[: area.height], choice.clues[area.height :])
    if cut_side and not attempt.is_flawless:
        return Scan(puzzle, _CUT_OFF.format(cut_side), [], [], picture, flat, layout)
    if choice.solution is None:
        doubtful = [] if choice.is_too_hard else blamed(lines, area.height)
        return Scan(
            puzzle, _problem(puzzle, attempt, doubtful), [], doubtful, picture, flat, layout
        )
    doubtful = sorted({*attempt.repaired, *choice.doubtful})
    played = cells.within(area.cells)
    solution = choice.solution if choice.is_unique else _nearest(puzzle, played) or choice.solution
    marks = players_marks(played, solution)
    if choice.doubtful or len(attempt.repaired) > 1:  # one repair alone is checked by the totals
        marks = undisputed(marks, solution)
    if "".join(marks.grid).strip(UNKNOWN):
        puzzle = replace(puzzle, saved=tuple(marks.grid))
    notes = [*_notes(puzzle, lines, choice), *marks.doubts]
    if seems_colored:
        notes.append("the clues are in several colours, and are read as if all were black")
    return Scan(puzzle, "", notes, doubtful, picture, flat, layout)


def _nearest(puzzle: Puzzle, played: Cells) -> list[str] | None:
    """Of several solutions, one that has the marks that the grid seems to have."""
    for grid in likely_marks(played):
        if solutions := trial(replace(puzzle, givens=tuple(grid)), most=1).solutions:
            return solutions[0]
    return None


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
    if attempt.choice.is_too_hard:
        return f"{start}: they add up, but are too hard for a short search to confirm them"
    cause = overlong_line(puzzle) or unequal_totals(puzzle) or "no likely reading has a solution"
    totals = list(map(sum, attempt.choice.clues))
    less, more = sorted([sum(totals[: puzzle.height]), sum(totals[puzzle.height :])])
    if more - less > _FAR_APART * more:
        cause += ", so part of the puzzle may be cut off or hidden"
    elif side := _cut_clues(attempt.view.flat, attempt.view.layout):
        cause += f", and the clues may be cut off at the {side}"
    return f"{start}: {cause}. In doubt: {_named(puzzle, doubtful)}"
