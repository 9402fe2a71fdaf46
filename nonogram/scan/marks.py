"""Which cells the player has filled, and which are marked as blank.

Apps draw these in every way, so nothing is assumed about them. The cells are sorted into groups
that look alike, and the solution shows what each group is: paint lies on black cells, and crosses
on blank ones. A group that fits the solution no better than chance is not the player's work.

Only the one look that is taken as paint, and the one that is taken as blank, can be a mistake.
A cell that merely resembles them counts as marked only if the solution agrees.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from nonogram.clues import BLACK, BLANK, UNKNOWN
from nonogram.scan.arrays import Array, chroma, distance
from nonogram.scan.cells import Cells, Sign

# Distances in CIELAB:
_COLOR_STEP = 3  # colours are rounded to this
_SAME_COLOR = 9  # between neighbours in a group, which may thus span the light and shade of a photo
_PAINT_CONTRAST = 20  # more than the shading of stripes or blocks
_STRONGEST_HIGHLIGHT = 45
_AS_DARK_AS_INK = 55  # in lightness
_HUE_WEIGHTS = np.array([1, 0.35, 0.35])
_FAINTEST_SIGN = 9
# Signs:
_ABOVE_GRAIN = 3
_PLAIN_CELLS = 15  # the percentile of the faces' contrast that shows the paper's own grain
_MOST_GRAIN = 6
_IN_THE_MIDDLE = 0.35  # of a face's contrast must be there, or its ink is a frame or a ruler
_INK_EDGE = 0.25  # of a sign's contrast; anything fainter is paper
_SAME_SIGN = 0.7  # the overlap of two signs' ink
_LIKE_SIGN = 0.2
_COVERED = 0.9  # of a sign's strokes
_LEAST_TYPICAL = 10  # the percentile of a group's overlaps with its sign
_SOLID = 0.5  # of a face's middle
_LEEWAY = 0.05
_SYMMETRIC = 0.86  # the overlap of a sign with itself upside down
_MOST_SIGNS = 12  # kinds of them
# Groups:
_MOST_SPECKS = 2
_BY_CHANCE = 0.01  # a fit that is less likely than this is no accident
_MOST_WRONG = 1 / 3
_STRAY_SHARE = 0.1  # of a group may be on the other side, and it is still not mixed
_CLEARLY_NEARER = 0.5  # the distance to one colour over that to any other


class Marks(NamedTuple):
    grid: list[str]
    doubts: list[str]


class _Group(NamedTuple):
    """Cells that look alike, and the mark that they may be. The arrays have one value per cell."""

    symbol: str
    members: Array
    agrees: Array  # whether the solution has that symbol

    @property
    def size(self) -> int:
        return int(self.members.sum())

    @property
    def wrong(self) -> int:
        return int((self.members & ~self.agrees).sum())

    @property
    def chance(self) -> float:
        """That as many cells, picked at random, would fit the solution so well."""
        size, share = self.size, float(self.agrees.mean())
        if share in (0, 1):
            return 1.0
        ways = math.lgamma(size + 1)
        return sum(
            math.exp(
                ways
                - math.lgamma(wrong + 1)
                - math.lgamma(size - wrong + 1)
                + (size - wrong) * math.log(share)
                + wrong * math.log(1 - share)
            )
            for wrong in range(self.wrong + 1)
        )

    @property
    def is_beyond_doubt(self) -> bool:
        return self.wrong <= _STRAY_SHARE * self.size and self.chance < _BY_CHANCE**2

    def fits(self, support: float = 1.0) -> bool:
        """`support` is the `chance` of the other marks in the picture."""
        is_mostly_right = self.wrong <= _MOST_WRONG * self.size
        return not self.wrong or (is_mostly_right and self.chance * support < _BY_CHANCE)


def players_marks(cells: Cells, solution: Sequence[str]) -> Marks:
    """The cells are those of the grid alone."""
    return _Sorter(cells, solution).marks()


def likely_marks(cells: Cells) -> list[list[str]]:
    """Guesses by looks alone, the fullest first, to choose among a puzzle's solutions with."""
    paper = np.median(cells.colors.reshape(-1, 3), axis=0)
    is_paint = np.abs(cells.colors[..., 0] - paper[0]) > _AS_DARK_AS_INK
    is_crossed = cells.signs == Sign.CROSS
    painted = np.where(is_paint, BLACK, UNKNOWN)
    crossed = np.where(is_crossed & ~is_paint, BLANK, painted)
    return [["".join(row) for row in grid] for grid in (crossed, painted)]


def undisputed(marks: Marks, solution: Sequence[str]) -> Marks:
    """For clues that are in doubt: where a mark and the solution differ, either may be wrong."""
    played = np.array([list(row) for row in marks.grid])
    differs = (played != UNKNOWN) & (played != np.array([list(row) for row in solution]))
    if not differs.any():
        return marks
    row, column = np.argwhere(differs)[0] + 1
    doubt = (
        f"marks that disagree with the clues as read are left out ({differs.sum()}, from row "
        f"{row}, column {column}). They may be mistakes, or those clues may be misread"
    )
    return Marks(
        ["".join(row) for row in np.where(differs, UNKNOWN, played)], [*marks.doubts, doubt]
    )


class _Sorter:
    def __init__(self, cells: Cells, solution: Sequence[str]) -> None:
        self.shape = cells.signs.shape
        self.colors = cells.colors.reshape(-1, 3)
        self.faces = cells.faces.reshape(-1, *cells.faces.shape[2:])
        self.inks = _inks(self.faces)
        self.solution = np.array(list("".join(solution)))
        self.shades = _alike_in_color(self.colors)
        self.signs = list(_alike_in_sign(self.inks))

    def group(self, symbol: str, members: Array) -> _Group:
        return _Group(symbol, members, self.solution == symbol)

    def color_of(self, members: Array) -> Array:
        return np.asarray(np.median(self.colors[members], axis=0))

    def marks(self) -> Marks:
        cross = self.likeliest_sign(BLANK)
        is_crossed = cross.members if cross and cross.fits() else np.zeros(len(self.colors), bool)
        paper = self.paper(is_crossed)
        shades = [each & ~is_crossed for each in self.shades if each is not paper]
        shades = [each for each in shades if each.any() and self.stands_out(each, paper)]
        shades = [each for each in shades if not self.is_cursor(each, paper)]
        paint = self.paint(shades)
        blank = cross
        if not is_crossed.any():
            pale = [each for each in shades if self.may_be_blank(each, paper, paint)]
            blank = self.likeliest_shade(BLANK, pale) or cross
        groups = self.believed([group for group in (paint, blank) if group])

        grid = np.full(len(self.colors), UNKNOWN)
        for group in groups:
            if self.is_sign(group):
                grid[self.with_sign(group)] = group.symbol
                continue
            rivals = [paper, *(each.members for each in groups if each is not group)]
            for shade in self.tints(group, rivals):
                grid[shade & ~is_crossed] = group.symbol
        rows = ["".join(row) for row in grid.reshape(self.shape)]
        return Marks(rows, list(self.doubts(grid == UNKNOWN, shades, cross)))

    def is_sign(self, group: _Group) -> bool:
        return any(group.members is sign for sign in self.signs)

    def paint(self, shades: list[Array]) -> _Group | None:
        shade = self.likeliest_shade(BLACK, shades)
        dab = self.likeliest_sign(BLACK)  # paint that covers too little of a cell to colour it
        return dab if dab and dab.chance < _BY_CHANCE * (shade.chance if shade else 1) else shade

    def believed(self, groups: list[_Group]) -> list[_Group]:
        """A single cell may be the cursor or a speck, so it needs other marks to bear it out."""
        believed = []
        for group in groups:
            support = math.prod(each.chance for each in groups if each is not group and each.fits())
            is_clear = self.is_sign(group) and self.faces[group.members].max() > _PAINT_CONTRAST
            if group.fits(support) and (group.size > 1 or support < 1 or is_clear):
                believed.append(group)
        return believed

    def likeliest_sign(self, symbol: str) -> _Group | None:
        """Crosses, dots and dashes look the same upside down. Stars and digits do not."""
        groups = [self.group(symbol, members) for members in self.signs]
        likely = [
            group
            for group in groups
            if _is_symmetric(self.inks[group.members].mean(axis=0))
            or (symbol == BLANK and group.is_beyond_doubt)
        ]
        return min(likely, key=lambda group: (group.chance, -group.size), default=None)

    def likeliest_shade(self, symbol: str, shades: list[Array]) -> _Group | None:
        groups = (self.group(symbol, members) for members in shades)
        likely = [group for group in groups if 2 * group.wrong < group.size]
        return min(likely, key=lambda group: (group.chance, -group.size), default=None)

    def may_be_blank(self, shade: Array, paper: Array, paint: _Group | None) -> bool:
        """One cell is rather the cursor. What is as far from the paper as ink is, is paint."""
        contrast = abs(self.color_of(shade)[0] - self.color_of(paper)[0])
        return bool(shade.sum() > 1 and (contrast < _AS_DARK_AS_INK or paint is not None))

    def stands_out(self, shade: Array, paper: Array) -> bool:
        return bool(distance(self.color_of(shade), self.color_of(paper)) > _PAINT_CONTRAST)

    def paper(self, is_crossed: Array) -> Array:
        """The shade of the open cells: that under the crosses, or else one that is mixed."""

        def mixture(shade: Array) -> float:
            black = (self.solution[shade] == BLACK).sum()
            return float(min(black, shade.sum() - black) - _STRAY_SHARE * shade.sum())

        shades = [each for each in self.shades if not self.lines_holding(each)] or self.shades
        under_crosses = max(self.shades, key=lambda shade: (shade & is_crossed).sum())
        most_mixed = max(shades, key=mixture)
        if is_crossed.any() and ((under_crosses & ~is_crossed).any() or mixture(most_mixed) <= 0):
            return under_crosses
        if mixture(most_mixed) > 0:
            return most_mixed
        blank = [each for each in shades if (self.solution[each] == BLANK).mean() > 1 / 2]
        if blank:
            return min(blank, key=lambda shade: float(chroma(self.color_of(shade))))
        return max(self.shades, key=np.sum)

    def lines_holding(self, shade: Array) -> tuple[int, int] | None:
        """A row and a column that hold all of it, as they would if it were a cursor's."""
        members = shade.reshape(self.shape)
        held = members.sum(axis=1, keepdims=True) + members.sum(axis=0) - members
        row, column = np.unravel_index(held.argmax(), self.shape)
        return (int(row), int(column)) if held.max() == members.sum() else None

    def is_cursor(self, shade: Array, paper: Array) -> bool:
        """Whether it is the highlight of a row and a column, which leaves no paper in them."""
        if not (lines := self.lines_holding(shade)):
            return False
        members, plain = shade.reshape(self.shape), paper.reshape(self.shape)
        row, column = lines
        is_highlighted = np.zeros_like(members)
        is_highlighted[row] = not plain[row].any()
        is_highlighted[:, column] |= not plain[:, column].any()
        is_mixed = len(set(self.solution[shade])) > 1
        is_pale = distance(self.color_of(shade), self.color_of(paper)) < _STRONGEST_HIGHLIGHT
        return bool((is_mixed or is_pale) and not (members & ~is_highlighted).any())

    def with_sign(self, group: _Group) -> Array:
        """A cell may have a ruler's number too. A wrong one must look as the right ones do."""
        sign = self.inks[group.members].mean(axis=0)
        overlaps = _overlap(self.inks, sign)
        usual = np.percentile(overlaps[group.members & group.agrees], _LEAST_TYPICAL)
        is_typical = group.members & (overlaps > usual - _LEEWAY)
        strokes = sign > sign.max() / 2
        strength = np.median(self.faces[group.members], axis=0)[strokes]
        is_alike = (2 * self.faces[:, strokes] > strength).mean(axis=1) > _COVERED
        is_alike &= overlaps > _LIKE_SIGN
        for other in self.signs:
            other_sign = self.inks[other].mean(axis=0)
            if _is_solid(other_sign, sign):
                is_alike &= ~other
            elif _is_symmetric(other_sign) and group.agrees[other].all():
                is_alike |= other  # the sign, drawn a little to one side
        return np.asarray(is_typical | (group.agrees & (group.members | is_alike)))

    def tints(self, group: _Group, rivals: list[Array]) -> Iterator[Array]:
        """The cells of each shade that is the group's own, under a highlight."""
        is_lit = any(
            self.is_cursor(shade, rivals[0]) for shade in self.shades if shade is not rivals[0]
        )
        for shade in self.shades:
            color = self.color_of(shade)
            own = _apart_from_hue(color, self.color_of(group.members))
            nearest = min(_apart_from_hue(color, self.color_of(rival)) for rival in rivals)
            tint = self.group(group.symbol, shade)
            is_close = distance(color, self.color_of(group.members)) < _PAINT_CONTRAST
            is_mostly_right = tint.size > 2 * tint.wrong + 2
            if shade[group.members].any() or (own < _CLEARLY_NEARER * nearest and is_mostly_right):
                yield shade
            elif own < nearest and not tint.wrong and (is_close or is_lit or tint.size > 1):
                yield shade

    def doubts(self, is_open: Array, shades: list[Array], cross: _Group | None) -> Iterator[str]:
        seem_marked = list(shades)
        # A few signs may be specks, and most of the cells show how an open one looks.
        if cross and _MOST_SPECKS < cross.size < len(is_open) / 2:
            seem_marked.append(cross.members)
        left_out = [int((members & is_open).sum()) for members in seem_marked]
        if not is_open.all():  # beside the player's marks, a lone cell is the cursor
            left_out = [count for count in left_out if count > 1]
        if count := sum(left_out):
            yield (
                f"what looks like a mark in {count} cell{'s' * (count > 1)} fits the solution no "
                "better than chance. It may be misread, so it is left out"
            )


def _apart_from_hue(one: Array, other: Array) -> float:
    """A highlight changes the hue of what is under it more than the lightness."""
    return float(distance(one * _HUE_WEIGHTS, other * _HUE_WEIGHTS))


def _alike_in_color(colors: Array) -> list[Array]:
    """The members of each group. Small steps join a group, and a clear step parts two."""
    steps, step_of = np.unique((colors / _COLOR_STEP).round(), axis=0, return_inverse=True)
    labels = np.full(len(steps), -1)
    for first in range(len(steps)):
        waiting = [first] if labels[first] < 0 else []
        while waiting:
            is_near = distance(steps, steps[waiting.pop()]) * _COLOR_STEP < _SAME_COLOR
            joined = np.flatnonzero(is_near & (labels < 0))
            labels[joined] = first
            waiting += joined.tolist()
    return [labels[step_of.ravel()] == label for label in np.unique(labels)]


def _inks(faces: Array) -> Array:
    """Each face from 0 to 1, if there is a sign in its middle, and otherwise all 0."""
    quarter = faces.shape[1] // 4
    contrasts = faces[:, quarter:-quarter, quarter:-quarter].max(axis=(1, 2))
    grain = min(np.percentile(contrasts, _PLAIN_CELLS), _MOST_GRAIN)
    has_sign = contrasts >= max(_FAINTEST_SIGN, _ABOVE_GRAIN * grain)
    has_sign &= contrasts >= _IN_THE_MIDDLE * faces.max(axis=(1, 2))
    inks = np.zeros_like(faces)
    for cell in np.flatnonzero(has_sign):
        ink = (faces[cell] / contrasts[cell] - _INK_EDGE) / (1 - _INK_EDGE)
        inks[cell] = cv2.blur(ink.clip(0, 1), (3, 3))  # so that a slight shift matters little
    return inks


def _overlap(inks: Array, sign: Array) -> Array:
    """Dice's coefficient."""
    shared = np.minimum(inks, sign).sum(axis=(-2, -1))
    return np.asarray(2 * shared / (inks.sum(axis=(-2, -1)) + sign.sum()))


def _alike_in_sign(inks: Array) -> Iterator[Array]:
    """The members of each group, the commonest sign first."""
    is_left = inks.any(axis=(1, 2))
    for _ in range(_MOST_SIGNS):
        if not is_left.any():
            return
        left = np.flatnonzero(is_left)
        typical = left[_overlap(inks[left], np.median(inks[left], axis=0)).argmax()]
        members = is_left & (_overlap(inks, inks[typical]) > _SAME_SIGN)
        members |= is_left & (_overlap(inks, inks[members].mean(axis=0)) > _SAME_SIGN)
        is_left &= ~members
        yield members


def _is_symmetric(sign: Array) -> bool:
    """About its own middle, since an app may draw it a little off the cell's."""
    moments = cv2.moments(sign)
    twice_x, twice_y = (2 * moments[key] / moments["m00"] for key in ("m10", "m01"))
    turning = np.array([[-1, 0, twice_x], [0, -1, twice_y]])
    return bool(_overlap(cv2.warpAffine(sign, turning, sign.shape), sign) > _SYMMETRIC)


def _is_solid(ink: Array, sign: Array) -> bool:
    """Whether it is a blob, such as a star, that covers the strokes of any sign."""
    quarter = len(ink) // 4
    middle = np.s_[quarter:-quarter, quarter:-quarter]
    return bool(ink[middle].mean() > max(_SOLID, sign[middle].mean() / _SAME_SIGN))
