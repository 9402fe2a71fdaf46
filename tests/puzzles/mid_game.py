"""Draw screenshots of games in play, with all that apps add to a puzzle while it is played."""

import math
import random
from dataclasses import dataclass

from nonogram import Puzzle
from nonogram.palette import is_dark
from nonogram.rules import lines_of
from tests.puzzles.screens import (
    FINE,
    Screen,
    font,
    mixed,
    random_marks,
    random_puzzle,
    random_style,
    saved,
)

OUTCOMES = [
    "right",
    "some marks differ",
    "refused",
    "wrong clues, with a note",
    "wrong clues",
    "wrongly accused",
]
VIVID = [(250, 240, 0), (150, 150, 255), (255, 170, 190), (130, 220, 140), (90, 200, 240)]


@dataclass
class Play:
    paint: str = "full"  # or a square or a disc within the cell
    done_clues: str = "plain"  # greyed, struck, slashed, or struck as a whole line
    cursor: str = "none"  # an outline, a cell of its own colour, tinted lines, or a strip
    has_ruler: bool = False  # every fifth cell of the last row and column has its number
    has_commas: bool = False
    is_chequered: bool = False  # blocks of 5 x 5 cells are shaded by turns
    has_colored_boxes: bool = False  # in a puzzle with colours, in place of coloured digits
    stars: int = 0
    mistakes: int = 0


def random_play(rng):
    return Play(
        paint=rng.choice(["full", "full", "full", "square", "disc"]),
        done_clues=rng.choice(["plain", "greyed", "greyed", "struck", "slashed", "line"]),
        cursor=rng.choice(["none", "none", "outline", "cell", "lines", "strip"]),
        has_ruler=rng.random() < 0.2,
        has_commas=rng.random() < 0.2,
        is_chequered=rng.random() < 0.2,
        stars=rng.choice([0, 0, 0, 0, rng.randint(1, 5)]),
        mistakes=rng.choice([0, 0, 0, 1, 2]),
    )


def with_mistakes(rng, marks, count):
    """At most one mark in twenty is wrong: among fewer, no reader could tell it from a cursor."""
    cells = [list(row) for row in marks]
    marked = [(y, x) for y, row in enumerate(cells) for x, mark in enumerate(row) if mark != "?"]
    for y, x in rng.sample(marked, min(count, len(marked) // 20)):
        cells[y][x] = "#" if cells[y][x] == "." else "."
    return tuple(map("".join, cells))


class Game(Screen):
    def __init__(self, rng, puzzle, style, marks, play):
        self.play = play
        self.strip = int(play.cursor == "strip")
        self.separator = "," * (play.has_commas and style.is_running_text)
        super().__init__(rng, puzzle, style, marks)
        self.blank_color, self.cursor_color = rng.sample(VIVID, 2)
        self.greying = rng.uniform(0.4, 0.72)
        self.paint_inset = rng.uniform(0.08, 0.2) * self.cell
        self.overshoot = rng.uniform(0, 0.15) * self.font.size
        self.slash_rise = 1 + rng.choice([0, 0, self.overshoot])
        self.strike_color = rng.choice([None, None, (215, 40, 40)])
        cells = [(y, x) for y in range(puzzle.height) for x in range(puzzle.width)]
        still_open = [(y, x) for y, x in cells if marks[y][x] == "?"]
        self.cursor = rng.choice(
            cells if play.cursor in ("outline", "lines") else still_open or [()]
        )
        self.stars = rng.sample(still_open, min(play.stars, len(still_open)))
        self.struck_lines = {}

    def _cell(self, box, row, column):
        play, mark = self.play, self.marks[row][column]
        color = self.paper
        if play.is_chequered and (row // 5 + column // 5) % 2:
            color = mixed(color, self.paint, 0.08)
        if mark == "." and self.style.cross == "colour":
            color = self.blank_color
        if mark == "#" and play.paint == "full":
            color = self.paint
        if play.cursor == "lines" and (row == self.cursor[0] or column == self.cursor[1]):
            color = mixed(color, self.cursor_color, 0.25)
        if play.cursor in ("cell", "strip") and (row, column) == self.cursor:
            color = self.cursor_color
        self.pen.rounded_rectangle(box, self.cell // 8 * self.style.has_tiles, color)
        left, top, right, bottom = box
        inset = self.paint_inset
        inner = left + inset, top + inset, right - inset, bottom - inset
        if mark == "#" and play.paint != "full":
            (self.pen.rectangle if play.paint == "square" else self.pen.ellipse)(inner, self.paint)
        if (row, column) in self.stars:
            self._star((left + right) / 2, (top + bottom) / 2)
        if play.has_ruler:
            self._ruler(
                right, bottom, row + 1, column + 1, self.paper if mark == "#" else self.paint
            )

    def _star(self, x, y):
        radii = [0.3 * self.cell, 0.15 * self.cell] * 5
        points = [
            (x + radius * math.sin(n * math.pi / 5), y - radius * math.cos(n * math.pi / 5))
            for n, radius in enumerate(radii)
        ]
        self.pen.polygon(points, (255, 190, 20))

    def _ruler(self, right, bottom, row, column, color):
        is_last = row == self.puzzle.height, column == self.puzzle.width
        number = column if is_last[0] else row
        if any(is_last) and not all(is_last) and number % 5 == 0:
            small = font(self.style.font, round(0.45 * self.cell))
            self.pen.text((right - FINE, bottom - 2 * FINE), str(number), color, small, "rs")

    def _grid(self):
        super()._grid()
        if not self.cursor:
            return
        cell = self.cell
        x, y = self.left + self.cursor[1] * cell, self.top + self.cursor[0] * cell
        if self.play.cursor == "outline":
            self.pen.rectangle((x, y, x + cell, y + cell), None, self.accent, max(cell // 12, FINE))
        if self.play.cursor == "strip":
            left, top = self.left - cell, self.top - cell
            self.pen.rectangle((left, self.top, self.left - 1, self.bottom), self.cursor_color)
            self.pen.rectangle((self.left, top, self.right, self.top - 1), self.cursor_color)
            for at in range(self.left, self.right + 1, cell):
                self.pen.line((at, top, at, self.top), self.rule, FINE)
            for at in range(self.top, self.bottom + 1, cell):
                self.pen.line((left, at, self.left, at), self.rule, FINE)
            self.pen.regular_polygon((x + cell / 2, top + cell / 2, cell / 4), 3, 180, self.page)
            self.pen.regular_polygon((left + cell / 2, y + cell / 2, cell / 4), 3, 270, self.page)

    def _is_done(self, line, index):
        """Whether the player has filled all of that block."""
        played, goal = lines_of(self.marks)[line], lines_of(self.puzzle.goal)[line]
        if self.play.done_clues == "line" or "#" not in goal:
            return played == goal
        starts = [at for at in range(len(goal)) if f".{goal}"[at : at + 2] == ".#"]
        return played.startswith("#" * self.puzzle.clues[line][index].length, starts[index])

    def _number(self, place, text, color, line, index):
        is_done = not self.puzzle.has_colors and self._is_done(line, index)
        how = self.play.done_clues if is_done else "plain"
        if self.play.has_colored_boxes and text != "0":
            half = 0.46 * min(self.step, self.cell)
            self.pen.rectangle([at + sign * half for sign in (-1, 1) for at in place], color)
            color = "white" if is_dark(color) else "black"
        color = mixed(color, self.page, self.greying) if how == "greyed" else color
        self.pen.text(place, text, color, self.font, "mm")
        left, top, right, bottom = self.pen.textbbox(place, text, self.font, "mm")
        left, right, middle = left - self.overshoot, right + self.overshoot, (top + bottom) / 2
        if how == "line" and line < self.puzzle.height:
            right, middle = self.struck_lines.setdefault(line, (right, middle))
        ends = (
            (left, bottom + self.slash_rise, right, top - self.slash_rise)
            if how == "slashed"
            else (left, middle, right, middle)
        )
        if how not in ("plain", "greyed"):
            self.pen.line(ends, self.strike_color or color, max(round(self.font.size / 15), FINE))


def mid_game(seed, puzzle=None, **changes):
    """Gives the file's bytes, the puzzle, the player's marks, and what was drawn how."""
    rng = random.Random(seed)
    puzzle = puzzle or random_puzzle(rng)
    style = random_style(rng, max(puzzle.width, puzzle.height))
    style.is_photo = style.is_photo and rng.random() < 0.5
    style.played_share = rng.choice([0, 0.1, 0.3, 0.3, 0.6, 0.6, 0.9, 1.3])
    style.cross = rng.choice(["x", "x", "x", "x", ".", ".", "colour", "colour", "/", "-", "none"])
    play = random_play(rng)
    for settings in vars(style), vars(play):
        settings.update({key: value for key, value in changes.items() if key in settings})
    marks = with_mistakes(rng, random_marks(rng, puzzle, style.played_share), play.mistakes)
    if style.cross == "none":
        marks = tuple(row.replace(".", "?") for row in marks)
    image = Game(rng, puzzle, style, marks, play).drawn()
    return saved(rng, image, style), puzzle, marks, vars(style) | vars(play)


def in_colors(seed):
    """A screenshot of a puzzle that has colours."""
    rng = random.Random(seed)
    inks = rng.sample("rgbyop#", rng.randint(2, 4))
    shape = random_puzzle(rng).goal
    patch = rng.randint(2, 5)
    patches = [rng.choices(inks, k=len(shape[0])) for _ in shape]
    rows = [
        "".join(
            patches[y // patch][x // patch] if cell == "#" else cell for x, cell in enumerate(row)
        )
        for y, row in enumerate(shape)
    ]
    boxed = {"has_colored_boxes": True, "is_running_text": False} if rng.random() < 0.6 else {}
    return mid_game(seed, Puzzle.from_grid(rows), played_share=0, is_dark=False, **boxed)[0]


def outcome(scan, puzzle, marks):
    """How a scan compares with what was drawn. It accuses if it has a wrong mark of its own."""
    if scan.problem:
        return "refused"
    if scan.puzzle.clues != puzzle.clues:
        return "wrong clues, with a note" if scan.notes else "wrong clues"
    seen = "".join(scan.puzzle.saved or "?" * puzzle.width * puzzle.height)
    cells = zip(seen, "".join(marks), "".join(puzzle.goal), strict=True)
    if any(read not in ("?", played, right) for read, played, right in cells):
        return "wrongly accused"
    return "right" if seen == "".join(marks) else "some marks differ"
