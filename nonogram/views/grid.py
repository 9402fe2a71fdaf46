"""A grid in the terminal. A cell is two characters wide, which looks square."""

from collections.abc import Collection, Iterator, Sequence

from rich.console import Console, ConsoleOptions, RenderResult
from rich.segment import Segment
from rich.style import Style

from nonogram.clues import BLACK, BLANK, UNKNOWN, Clue
from nonogram.palette import is_dark
from nonogram.puzzle import Puzzle
from thompson.terminal import printable

OPEN, _ACCENT = "#c8c8c8", "#e8590c"
_Word = tuple[str, Style | None]


class GridView:
    """The grid with its clues; without them, in half-height cells, if it would not fit.

    The `marked` cells, as (row, column), and the clues of `lines` stand out.
    """

    def __init__(
        self,
        puzzle: Puzzle,
        grid: Sequence[str] | None = None,
        marked: Collection[tuple[int, int]] = (),
        lines: Collection[int] = (),
    ) -> None:
        self.puzzle, self.marked, self.lines = puzzle, set(marked), lines
        self.grid = grid or puzzle.givens or [UNKNOWN * puzzle.width] * puzzle.height
        self.paints = {BLANK: puzzle.background, UNKNOWN: OPEN, **puzzle.colors}

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        painter = Painter(self.paints, console, options)
        clues = [self._words(line, painter) for line in range(len(self.puzzle.clues))]
        rows, columns = clues[: self.puzzle.height], clues[self.puzzle.height :]
        margin = max(sum(len(text) + 1 for text, _ in words) for words in rows)
        if margin + 2 * self.puzzle.width + 2 <= options.max_width:
            lines = self._full(painter, rows, columns, margin)
        else:
            lines = self._compact(painter, options.max_width)
        for line in lines:
            yield from Segment.simplify(line)
            yield Segment.line()

    def _words(self, line: int, painter: "Painter") -> list[_Word]:
        clue: Clue = self.puzzle.clues[line]
        plain = Style(color=_ACCENT, bold=True) if line in self.lines else None
        if isinstance(clue, str):
            text = printable(clue)
            return [(part, plain) for part in ([text] if line < self.puzzle.height else text)]
        blocks: list[_Word]
        if painter.colored and self.puzzle.has_colors:
            blocks = [(str(n or "?"), painter.label(color)) for n, color in clue]
        else:
            blocks = [(str(block), plain) for block in clue]
        return blocks or [("0", plain)]

    def _full(
        self, painter: "Painter", rows: list[list[_Word]], columns: list[list[_Word]], margin: int
    ) -> Iterator[list[Segment]]:
        for level in reversed(_stacked(columns)):
            line, used = [], -margin - 1
            for column, (text, style) in level:
                line += [Segment(" " * (2 * column + 2 - len(text) - used)), Segment(text, style)]
                used = 2 * column + 2
            yield line
        corners = "++++-|" if painter.ascii else "┌┐└┘─│"
        edge, frame = corners[4] * 2 * self.puzzle.width, Style(dim=True)
        yield [Segment(" " * margin), Segment(corners[0] + edge + corners[1], frame)]
        for row, words in enumerate(rows):
            line = [Segment(" " * (margin - sum(len(text) + 1 for text, _ in words)))]
            for text, style in words:
                line += [Segment(text, style), Segment(" ")]
            line.append(Segment(corners[5], frame))
            line += [
                painter.cell(c, (row, at) in self.marked) for at, c in enumerate(self.grid[row])
            ]
            yield [*line, Segment(corners[5], frame)]
        yield [Segment(" " * margin), Segment(corners[2] + edge + corners[3], frame)]

    def _compact(self, painter: "Painter", room: int) -> Iterator[list[Segment]]:
        symbols = set("".join(self.grid))
        drawable = self.paints.keys() if painter.colored else {BLANK, BLACK}
        halves = symbols <= drawable and not painter.ascii and (painter.colored or not self.marked)
        for left in range(0, self.puzzle.width, room):
            band = range(left, min(left + room, self.puzzle.width))
            if self.puzzle.width > room:
                yield [Segment(f"columns {band[0] + 1} to {band[-1] + 1}", Style(dim=True))]
            for row in range(0, self.puzzle.height, 1 + halves):
                if halves:
                    yield [
                        painter.pair(*(self._symbol(r, at) for r in (row, row + 1))) for at in band
                    ]
                else:
                    yield [
                        painter.narrow(self.grid[row][at], (row, at) in self.marked) for at in band
                    ]

    def _symbol(self, row: int, column: int) -> str | None:
        if row == self.puzzle.height:
            return ""
        return None if (row, column) in self.marked else self.grid[row][column]


def _stacked(columns: list[list[_Word]]) -> list[list[tuple[int, _Word]]]:
    """The column clues by level, from the grid up. A long one skips levels where it would touch."""
    levels: list[list[tuple[int, _Word]]] = []
    for column, words in enumerate(columns):
        level = 0
        for word in reversed(words):
            while True:
                if level == len(levels):
                    levels.append([])
                if not levels[level] or 2 * (column - levels[level][-1][0]) > len(word[0]):
                    break
                level += 1
            levels[level].append((column, word))
            level += 1
    return levels


class Painter:
    """Cells as segments. The characters alone tell the cells apart, so colour is a bonus."""

    def __init__(self, paints: dict[str, str], console: Console, options: ConsoleOptions) -> None:
        self.paints, self.ascii = paints, options.ascii_only
        self.colored = console.color_system is not None and not console.no_color
        self._cells: dict[tuple[str, bool], Segment] = {}
        self._pairs: dict[tuple[str | None, str | None], Segment] = {}

    def label(self, symbol: str) -> Style:
        paint = self.paints.get(symbol, self.paints[BLANK])
        return Style(color="#ffffff" if is_dark(paint) else "#000000", bgcolor=paint)

    def cell(self, symbol: str, marked: bool = False) -> Segment:
        if (symbol, marked) not in self._cells:
            self._cells[symbol, marked] = self._draw(symbol, marked)
        return self._cells[symbol, marked]

    def _draw(self, symbol: str, marked: bool) -> Segment:
        solid = symbol == BLACK or (self.colored and symbol in self.paints and symbol not in ".?")
        shade, full, dot = ("@@", "##", " .") if self.ascii else ("▓▓", "██", " ·")
        paint = self.paints.get(symbol, self.paints[BLANK])
        if marked:
            text = (
                shade if symbol == BLACK else {BLANK: " x", UNKNOWN: "??"}.get(symbol, symbol + "!")
            )
            return Segment(text, Style(color=_ACCENT, bgcolor=paint, bold=True))
        if solid:
            return Segment(full, Style(color=paint, bgcolor=paint))
        if symbol in (BLANK, UNKNOWN):
            return Segment(
                dot if symbol == BLANK else "  " if self.colored else " ?",
                Style(color="#999999", bgcolor=paint),
            )
        wide = Segment(symbol).cell_length == 2
        return Segment(
            symbol if wide else symbol * 2 if symbol in self.paints else f" {symbol}",
            self.label(symbol),
        )

    def narrow(self, symbol: str, marked: bool) -> Segment:
        return Segment("!" if marked else symbol, self.label(symbol))

    def pair(self, top: str | None, bottom: str | None) -> Segment:
        """Two cells in one character. None is a marked cell, and "" lies below the grid."""
        if (top, bottom) not in self._pairs:
            over, under = (_ACCENT if c is None else self.paints.get(c) for c in (top, bottom))
            text = " ▀▄█"[(top == BLACK) + 2 * (bottom == BLACK)]
            colored = Segment("▀", Style(color=over, bgcolor=under))
            self._pairs[top, bottom] = colored if self.colored else Segment(text)
        return self._pairs[top, bottom]
