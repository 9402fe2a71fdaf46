"""Draw on the person's own picture: what was read from it, or a hint."""

import io
from collections.abc import Iterable, Mapping

from PIL import Image, ImageDraw, ImageFont

from nonogram.clues import BLACK, BLANK, clue_text
from nonogram.scan.reading import Scan

_SURE, _DOUBTFUL, _STEP = (0, 110, 230), (220, 20, 20), (255, 120, 0)
_WRONG = _DOUBTFUL
_WHITE = (255, 255, 255)
_VEIL = 235  # the opacity of the white behind what was read
_TINT = 60
# In cells:
_LINE_WIDTH = 0.05
_RING = 0.62  # its radius
_MARK_INSET = 0.27
_FONT_SIZE = 0.62
_LEAST_CELL = 28  # pixels; a picture with smaller cells is enlarged, so that our digits can be read

Point = tuple[float, float]


class _Canvas:
    """Its points are (column, row), in cells from the grid's top left corner."""

    def __init__(self, scan: Scan, reach: Point = (0, 0)) -> None:
        """The picture is widened, if need be, to show the point `reach`."""
        self._scan = scan
        cell = abs(self._in_original((1, 0)) - self._in_original((0, 0)))
        self._scale = max(_LEAST_CELL / cell, 1)
        self._cell = cell * self._scale
        picture = Image.fromarray(scan.picture)
        width, height = (round(side * self._scale) for side in picture.size)
        corners = [self._pixel(corner) for corner in (reach, (reach[0], 0), (0, reach[1]))]
        size = (round(max(sides)) for sides in zip((width, height), *corners, strict=True))
        self._image = Image.new("RGB", (next(size), next(size)), _WHITE)
        self._image.paste(picture.resize((width, height)))
        self._pen = ImageDraw.Draw(self._image, "RGBA")
        self._font = ImageFont.load_default(_FONT_SIZE * self._cell)

    def _in_original(self, point: Point) -> complex:
        """Beyond the grid, its rows and columns go straight on."""
        flat, area = self._scan.flat, self._scan.layout.area

        def at(column: float, row: float) -> complex:
            return complex(*flat.in_original(area.left + column, area.top + row))

        column, row = min(point[0], area.width - 0.5), min(point[1], area.height - 0.5)
        across, down = at(column, row) - at(column - 1, row), at(column, row) - at(column, row - 1)
        return at(column, row) + across * (point[0] - column) + down * (point[1] - row)

    def _pixel(self, point: Point) -> Point:
        pixel = self._in_original(point) * self._scale
        return pixel.real, pixel.imag

    def path(self, points: Iterable[Point], color: tuple[int, ...], weight: int = 1) -> None:
        width = weight * max(round(_LINE_WIDTH * self._cell), 1)
        self._pen.line(list(map(self._pixel, points)), color, width)

    def shade(self, cell: Point, color: tuple[int, ...], inset: float = 0) -> None:
        near, far = inset, 1 - inset
        corners = (near, near), (far, near), (far, far), (near, far)
        self._pen.polygon([self._pixel((cell[0] + x, cell[1] + y)) for x, y in corners], color)

    def mark(self, cell: Point, symbol: str, color: tuple[int, ...]) -> None:
        x, y = cell
        near, far = _MARK_INSET, 1 - _MARK_INSET
        if symbol == BLACK:
            self.shade(cell, color, _MARK_INSET)
        elif symbol == BLANK:
            self.path([(x + near, y + near), (x + far, y + far)], color, 2)
            self.path([(x + far, y + near), (x + near, y + far)], color, 2)

    def ring(self, cell: Point, color: tuple[int, ...]) -> None:
        """As a teacher rings a mistake, with an exclamation mark. What was played stays visible."""
        x, y = self._pixel((cell[0] + 0.5, cell[1] + 0.5))
        width = max(round(_LINE_WIDTH * self._cell), 1)
        for radius, ink, weight in (
            (_RING * self._cell + width, _WHITE, 4),
            (_RING * self._cell, color, 2),
        ):
            self._pen.ellipse(
                (x - radius, y - radius, x + radius, y + radius), None, ink, weight * width
            )
        self._pen.text((x, y), "!", color, self._font, "mm", stroke_width=width, stroke_fill=_WHITE)

    def write(self, cell: Point, text: str, color: tuple[int, ...]) -> None:
        self.shade(cell, (*_WHITE, _VEIL))
        self._pen.text(self._pixel((cell[0] + 0.5, cell[1] + 0.5)), text, color, self._font, "mm")

    def tint_line(self, line: int, color: tuple[int, ...]) -> None:
        puzzle = self._scan.puzzle
        for cell in puzzle.line_cells(line):
            self.shade(divmod(cell, puzzle.width)[::-1], (*color, _TINT))

    def png(self) -> bytes:
        file = io.BytesIO()
        self._image.save(file, "PNG", compress_level=1)
        return file.getvalue()


def reading_picture(scan: Scan) -> bytes:
    """The grid that was found, with each clue that was read at the far end of its own line."""
    puzzle = scan.puzzle
    width, height = puzzle.width, puzzle.height
    clues = [clue_text(clue).split() for clue in puzzle.clues]
    reach = width + max(map(len, clues[:height])) + 1, height + max(map(len, clues[height:])) + 1
    canvas = _Canvas(scan, reach)
    for line, numbers in enumerate(clues):
        for place, number in enumerate(numbers):
            cell = (width + place, line) if line < height else (line - height, height + place)
            canvas.write(cell, number, _DOUBTFUL if line in scan.doubtful else _SURE)
    for row in range(height + 1):
        canvas.path([(column, row) for column in range(width + 1)], _SURE)
    for column in range(width + 1):
        canvas.path([(column, row) for row in range(height + 1)], _SURE)
    for line in scan.doubtful:
        canvas.tint_line(line, _DOUBTFUL)
    for row, cells in enumerate(puzzle.saved or ()):
        for column, symbol in enumerate(cells):
            canvas.mark((column, row), symbol, _STEP)
    return canvas.png()


def hint_picture(
    scan: Scan, marks: Mapping[tuple[int, int], str], lines: Iterable[int], are_wrong: bool
) -> bytes:
    """`marks` are symbols by (row, column), to make or to take back. `lines` are to look at."""
    canvas = _Canvas(scan)
    for line in lines:
        canvas.tint_line(line, _SURE)
    for (row, column), symbol in marks.items():
        if are_wrong:
            canvas.ring((column, row), _WRONG)
            continue
        corners = (0, 0), (1, 0), (1, 1), (0, 1), (0, 0)
        canvas.path([(column + x, row + y) for x, y in corners], _STEP, 2)
        canvas.mark((column, row), symbol, _STEP)
    return canvas.png()
