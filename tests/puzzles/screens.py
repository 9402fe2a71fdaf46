"""Draw screenshots and photos of puzzles, as apps, sites and magazines might show them."""

import io
import random
from dataclasses import dataclass
from functools import cache

from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageFont

import nonogram
from nonogram.rules import lines_of

FONTS = """DejaVuSans DejaVuSans-Bold DejaVuSansCondensed DejaVuSansMono DejaVuSerif
LiberationSans-Regular LiberationSans-Bold LiberationSerif-Regular LiberationMono-Bold
Roboto-Regular Roboto-Light RobotoCondensed-Bold Lato-Regular Lato-Black OpenSans-Semibold
ComicNeue-Bold Quicksand-Medium""".split()
FINE = 2  # it is drawn this much too large, and then shrunk


@cache
def font(name, size):
    """Pillow's own stands in for one that is not installed."""
    for extension in ("ttf", "otf"):
        try:
            return ImageFont.truetype(f"{name}.{extension}", size)
        except OSError:
            pass
    return ImageFont.load_default(size)


def mixed(one, other, share):
    return tuple(round(a + (b - a) * share) for a, b in zip(one, other, strict=True))


@dataclass
class Style:
    cell: int
    font: str
    digit_size: float  # the font's, in cells
    is_dark: bool
    clue_frames: str  # none, bars, stripes or boxes
    is_running_text: bool  # a row's numbers are set with spaces, not one to a cell
    colors_long_numbers: bool
    has_tiles: bool  # with gaps between them, in place of lines
    line_contrast: float
    has_heavy_lines: bool
    played_share: float
    cross: str
    is_photo: bool
    scale: float
    jpeg_quality: int | None


def random_style(rng, cells):
    is_photo = rng.random() < 0.2
    frames = rng.choice(["none", "bars", "stripes", "boxes"])
    is_running_text = frames != "boxes" and rng.random() < 0.6
    cell = rng.randint(26 if is_photo else 20, max(min(900 // cells, 90), 30))
    return Style(
        cell=cell,
        font=rng.choice(FONTS),
        digit_size=rng.uniform(max(0.4, 12 / cell), 0.72),
        is_dark=not is_photo and rng.random() < 0.4,
        clue_frames=frames,
        is_running_text=is_running_text,
        colors_long_numbers=is_running_text and not is_photo and rng.random() < 0.3,
        has_tiles=not is_photo and rng.random() < 0.2,
        line_contrast=rng.uniform(0.5, 1) if is_photo else rng.uniform(0.15, 0.8),
        has_heavy_lines=rng.random() < 0.8,
        played_share=rng.choice([0, 0, 0.1, 0.3, 0.6]),
        cross=rng.choice("xx."),
        is_photo=is_photo,
        scale=rng.choice([1, 1, rng.uniform(0.8, 1.5)]),
        jpeg_quality=rng.choice([None, rng.randint(55, 95)]),
    )


def random_puzzle(rng):
    """One with a single solution: a drawing, or noise, whose clues are longer."""
    width = rng.choice([5, 8, 10, 10, 12, 15, 15, 20, 20, 25, 30])
    height = rng.choice([width, width, rng.randint(5, 25)])
    for _ in range(rng.choice([0, 20])):
        rows = ["".join(rng.choices("#.", [2, 1], k=width)) for _ in range(height)]
        if nonogram.solve(puzzle := nonogram.Puzzle.from_grid(rows), "line").status == "unique":
            return puzzle
    return nonogram.generate((width, height), seed=rng.randrange(10**6))


def random_marks(rng, puzzle, share):
    """Some lines are finished, and there are scattered marks."""
    rows = {n for n in range(puzzle.height) if rng.random() < share / 2}
    columns = {n for n in range(puzzle.width) if rng.random() < share / 2}
    return tuple(
        "".join(
            cell if y in rows or x in columns or rng.random() < share / 2 else "?"
            for x, cell in enumerate(row)
        )
        for y, row in enumerate(puzzle.goal)
    )


class Screen:
    strip = 0  # cells between the grid and its clues
    separator = ""  # after each number of a row's clue but the last

    def __init__(self, rng, puzzle, style, marks):
        self.rng, self.puzzle, self.style, self.marks = rng, puzzle, style, marks
        self.cell = cell = style.cell * FINE
        self.font = font(style.font, round(style.digit_size * cell))
        self.step = cell if style.clue_frames == "boxes" else self.font.size * rng.uniform(1, 1.4)
        self.space = self.font.size * rng.uniform(0.16 if style.colors_long_numbers else 0.28, 0.6)
        self._choose_colors()
        self.clue_width = max(map(self._row_length, puzzle.rows)) + cell // 3
        self.clue_height = max(len(clue) or 1 for clue in puzzle.columns) * self.step + cell // 3
        if style.clue_frames == "boxes":
            self.clue_width, self.clue_height = (
                self.clue_width - cell // 3,
                self.clue_height - cell // 3,
            )
        self.unit = unit = FINE * rng.randint(16, 30)  # the size of the app's own text
        self.gap = self.strip * cell
        self.left = round(self.clue_width) + self.gap + rng.randint(4, 5 * unit)
        self.top = round(self.clue_height) + self.gap + rng.randint(4 * unit, 8 * unit)
        self.right, self.bottom = self.left + puzzle.width * cell, self.top + puzzle.height * cell
        size = self.right + rng.randint(4, 5 * unit), self.bottom + rng.randint(8 * unit, 14 * unit)
        fade = Image.linear_gradient("L").resize(size)
        ends = (Image.new("RGB", size, color) for color in (self.page, self._near(self.page, 30)))
        self.image = Image.composite(*ends, fade)
        self.pen = ImageDraw.Draw(self.image)

    def _near(self, color, reach):
        return tuple(min(max(level + self.rng.randint(-reach, reach), 0), 255) for level in color)

    def _choose_colors(self):
        light, dark = self._near((245, 245, 240), 18), self._near((35, 40, 55), 30)
        self.page, self.ink = (dark, light) if self.style.is_dark else (light, dark)
        self.paper, self.paint = self._near(self.page, 12), self._near(self.ink, 40)
        if self.style.is_dark and self.rng.random() < 0.3:  # a light grid on a dark page
            self.paper, self.paint = light, self._near((40, 70, 130), 30)
        self.accent = (255, 220, 60) if self.style.is_dark else (200, 40, 30)
        self.rule = mixed(self.paper, self.paint, self.style.line_contrast)
        self.bar = mixed(self.page, self.ink, self.rng.uniform(0.06, 0.18))

    def _row_length(self, clue):
        if not self.style.is_running_text:
            return (len(clue) or 1) * self.cell
        return sum(self.font.getlength(f"{n}{self.separator}") + self.space for n in clue or [0])

    def drawn(self):
        self._surroundings()
        self._clue_frames()
        self._grid()
        self._clues()
        return self.image.resize([round(n * self.style.scale / FINE) for n in self.image.size])

    def _surroundings(self):
        rng, pen, unit = self.rng, self.pen, self.unit
        text = font(self.style.font, unit)
        heading = rng.choice(["Level 12   04:37", "No. 2817", "15 x 15   Hard", "Daily puzzle"])
        pen.text((rng.randint(0, self.right // 2), unit), heading, self.ink, text)
        for n in range(rng.randint(0, 5)):
            x, y = unit + n * 4 * unit, self.bottom + 2 * unit
            pen.rounded_rectangle(
                (x, y, x + 3 * unit, y + 3 * unit), unit // 2, self.bar, self.rule, 2
            )
            pen.text((x + unit, y + unit), rng.choice("X?3+"), self.ink, text)
        if rng.random() < 0.5:
            advert = Image.effect_mandelbrot((self.image.width, 2 * unit), (-1, -0.4, 0, 0.4), 40)
            self.image.paste(advert, (0, self.image.height - 2 * unit))
            pen.text((unit, self.image.height - 1.6 * unit), "Save 50% now", "orange", text)

    def _clue_frames(self):
        cell, frames = self.cell, self.style.clue_frames
        lefts, tops = range(self.left, self.right, cell), range(self.top, self.bottom, cell)
        left, top = self.left - self.gap, self.top - self.gap
        strips = [(left - self.clue_width, y, left, y + cell) for y in tops]
        strips += [(x, top - self.clue_height, x + cell, top) for x in lefts]
        for line, (left, top, right, bottom) in enumerate(strips):
            if frames == "bars":
                box = left + FINE, top + FINE, right - FINE, bottom - FINE
                self.pen.rounded_rectangle(box, cell // 6, self.bar)
            elif frames == "stripes" and line % 2:
                self.pen.rectangle((left, top, right, bottom), self.bar)
            elif frames == "boxes":
                for x in range(round(left), round(right), cell):
                    for y in range(round(top), round(bottom), cell):
                        box = x - 1, y - 1, x + cell, y + cell
                        self.pen.rectangle(box, self.bar, mixed(self.bar, self.ink, 0.5), FINE)

    def _grid(self):
        cell, pen, style = self.cell, self.pen, self.style
        pen.rectangle((self.left, self.top, self.right, self.bottom), self.rule)
        gap = max(cell // 16, FINE) if style.has_tiles else max(cell // 70, 1)
        self.cross_color = self.rng.choice([self.paint, (210, 50, 50), (128, 128, 128)])
        self.reach = cell * self.rng.uniform(0.15, 0.36)
        for row, cells in enumerate(self.marks):
            for column, mark in enumerate(cells):
                x, y = self.left + column * cell, self.top + row * cell
                self._cell((x + gap, y + gap, x + cell - gap - 1, y + cell - gap - 1), row, column)
                if mark == ".":
                    self._blank_sign(x + cell / 2, y + cell / 2)
        heavy, width = mixed(self.rule, self.paint, 0.7), max(cell // 16, 2 * FINE)
        for x in [*range(self.left, self.right, 5 * cell), self.right] * style.has_heavy_lines:
            pen.line((x, self.top, x, self.bottom), heavy, width)
        for y in [*range(self.top, self.bottom, 5 * cell), self.bottom] * style.has_heavy_lines:
            pen.line((self.left, y, self.right, y), heavy, width)

    def _cell(self, box, row, column):
        color = self.paint if self.marks[row][column] == "#" else self.paper
        self.pen.rounded_rectangle(box, self.cell // 8 * self.style.has_tiles, color)

    def _blank_sign(self, x, y):
        if self.style.cross == ".":
            radius = self.cell / 10
            self.pen.ellipse((x - radius, y - radius, x + radius, y + radius), self.cross_color)
        for slope in {"x": (1, -1), "/": (-1,), "-": (0,)}.get(self.style.cross, ()):
            ends = x - self.reach, y - slope * self.reach, x + self.reach, y + slope * self.reach
            self.pen.line(ends, self.cross_color, max(self.cell // 14, 3))

    def _clues(self):
        cell, style, height = self.cell, self.style, self.puzzle.height
        shows_zeros = self.rng.random() < 0.7
        for line, clue in enumerate(self.puzzle.clues):
            edge = (self.left if line < height else self.top) - self.gap
            edge -= cell / 8 * (style.clue_frames != "boxes")
            blocks = clue or [nonogram.Block(0)] * shows_zeros
            for index, block in reversed(list(enumerate(blocks))):
                text = str(block.length)
                color = self.accent if style.colors_long_numbers and text[1:] else self.ink
                color = (
                    self.puzzle.colors[block.color] if self.puzzle.has_colors and clue else color
                )
                if line >= height:
                    room = self.step
                    place = self.left + (line - height + 0.5) * cell, edge - room / 2
                else:
                    if self.separator and index < len(blocks) - 1:
                        edge -= self.font.getlength(self.separator)
                        after = edge - self.space / 2, self.top + (line + 0.5) * cell
                        self.pen.text(after, self.separator, self.ink, self.font, "lm")
                    room = self.font.getlength(text) + self.space if style.is_running_text else cell
                    place = edge - room / 2, self.top + (line + 0.5) * cell
                self._number(place, text, color, line, index)
                edge -= room

    def _number(self, place, text, color, line, index):
        """The clue of a finished line is greyed."""
        is_finished = "?" not in lines_of(self.marks)[line]
        if is_finished and not (self.style.is_photo or self.puzzle.has_colors):
            color = mixed(color, self.page, 0.55)
        self.pen.text(place, text, color, self.font, "mm")


def photographed(rng, image):
    """Turned, in perspective, unevenly lit, a little blurred, and grainy."""
    margin = max(image.size) // 9
    table = Image.new("RGB", (image.width + 2 * margin, image.height + 2 * margin), (150, 120, 90))
    table.paste(image, (margin, margin))
    corners = [0, 0, 0, table.height, table.width, table.height, table.width, 0]
    corners = [corner + rng.uniform(-0.3, 0.3) * margin for corner in corners]
    table = table.transform(
        table.size, Image.QUAD, corners, Image.BICUBIC, fillcolor=(150, 120, 90)
    )
    table = table.rotate(rng.uniform(-5, 5), Image.BICUBIC, fillcolor=(150, 120, 90))
    shadow = rng.uniform(0.1, 0.35)
    light = Image.linear_gradient("L").rotate(rng.choice([0, 90, 180])).resize(table.size)
    table = ImageChops.multiply(table, light.point(lambda v: 255 - shadow * v).convert("RGB"))
    grain = Image.frombytes("L", table.size, rng.randbytes(table.width * table.height))
    table = Image.blend(table, grain.convert("RGB"), rng.uniform(0.02, 0.09))
    return table.filter(ImageFilter.GaussianBlur(rng.uniform(0.4, 0.9)))


def screenshot(seed, puzzle=None, **changes):
    """Gives the file's bytes, the puzzle, and the player's marks."""
    rng = random.Random(seed)
    puzzle = puzzle or random_puzzle(rng)
    style = random_style(rng, max(puzzle.width, puzzle.height))
    vars(style).update(changes)
    marks = random_marks(rng, puzzle, style.played_share)
    return saved(rng, Screen(rng, puzzle, style, marks).drawn(), style), puzzle, marks


def saved(rng, image, style):
    image = photographed(rng, image) if style.is_photo else image
    file = io.BytesIO()
    quality = style.jpeg_quality or (85 if style.is_photo else None)
    image.save(file, "JPEG" if quality else "PNG", quality=quality, compress_level=1)
    return file.getvalue()
