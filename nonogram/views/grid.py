"""A grid in the terminal."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from nonogram.clues import BLACK, BLANK, UNKNOWN, clue_text
from nonogram.puzzle import Grid, Puzzle
from nonogram.rules import as_shown
from nonogram.views.cells import ACCENT, OPEN, Painter
from nonogram.views.spans import Paragraph, Screen, Span, SpanView
from thompson.terminal import printable


class GridView(SpanView):
    """The grid with its clues; without them, in half-height cells, if it would not fit.

    The `marked` cells, as (row, column), and the clues of the `stressed` lines stand out.
    """

    def __init__(
        self,
        puzzle: Puzzle,
        grid: Sequence[str] | None = None,
        marked: Collection[tuple[int, int]] = (),
        stressed: Collection[int] = (),
        marks_mistakes: bool = False,
    ) -> None:
        self.marks_mistakes = marks_mistakes
        self.puzzle = puzzle
        self.marked = set(marked)
        self.stressed = stressed
        self.is_blank = grid is None
        self.grid = (
            as_shown(puzzle, grid or ())
            or puzzle.givens
            or [UNKNOWN * puzzle.width] * puzzle.height
        )
        self.paints = {BLANK: puzzle.background, UNKNOWN: OPEN, **puzzle.colors}

    def lines(self, screen: Screen) -> Iterable[list[Span]]:
        painter = Painter(self.paints, screen, self.puzzle.is_crossword, self.marks_mistakes)
        height = self.puzzle.height
        room = screen.width - 2 * self.puzzle.width - 2
        if room > 0:
            rows = [self._words(line, painter) for line in range(height)]
            margin = max((sum(len(text) + 1 for text, _ in words) for words in rows), default=0)
            if margin <= room:
                columns = [self._words(height + x, painter) for x in range(self.puzzle.width)]
                return self._full(painter, rows, columns, margin)
        return self._listed(screen) if self.is_blank else self._compact(painter)

    def _words(self, line: int, painter: Painter) -> list[Span]:
        clue = self.puzzle.clues[line]
        style = f"bold {ACCENT}" if line in self.stressed else ""
        if not isinstance(clue, tuple):
            text = printable(str(clue))
            return [(part, style) for part in ([text] if line < self.puzzle.height else text)]
        if clue and painter.screen.colored and self.puzzle.has_colors:
            mark = "bold underline " * bool(style)
            return [(str(n or "?"), mark + painter.label(color)) for n, color in clue]
        return [(str(block), style) for block in clue] or [("0", style)]

    def _full(
        self, painter: Painter, rows: list[list[Span]], columns: list[list[Span]], margin: int
    ) -> Iterator[list[Span]]:
        for level in reversed(_stacked(columns)):
            line = []
            used = -margin - 1
            for column, word in level:
                line += [(" " * (2 * column + 2 - len(word[0]) - used), ""), word]
                used = 2 * column + 2
            yield line
        corners = "++++-|" if painter.screen.ascii else "┌┐└┘─│"
        edge = corners[4] * 2 * self.puzzle.width
        side = (corners[5], "dim")
        yield [(" " * margin + corners[0] + edge + corners[1], "dim")]
        for row, words in enumerate(rows):
            line = [(" " * (margin - sum(len(text) + 1 for text, _ in words)), "")]
            for word in words:
                line += [word, (" ", "")]
            cells = (
                painter.cell(c, (row, at) in self.marked) for at, c in enumerate(self.grid[row])
            )
            yield [*line, side, *cells, side]
        yield [(" " * margin + corners[2] + edge + corners[3], "dim")]

    def _listed(self, screen: Screen) -> Iterator[list[Span]]:
        """A blank grid without its clues would say nothing."""
        for line, clue in enumerate(self.puzzle.clues):
            name = (f"{self.puzzle.line_name(line)}: ", "dim")
            yield from Paragraph(name, (printable(clue_text(clue)), "")).lines(screen)

    def _compact(self, painter: Painter) -> Iterator[list[Span]]:
        room, colored, ascii_only = painter.screen
        drawable = self.paints.keys() if colored else set() if self.marked else {BLANK, BLACK}
        halves = set("".join(self.grid)) <= drawable and not ascii_only
        for left in range(0, self.puzzle.width, room):
            band = range(left, min(left + room, self.puzzle.width))
            if self.puzzle.width > room:
                yield [(f"columns {band[0] + 1} to {band[-1] + 1}", "dim")]
            for row in range(0, self.puzzle.height, 1 + halves):
                if halves:
                    yield [painter.pair(self._at(row, c), self._at(row + 1, c)) for c in band]
                else:
                    yield [painter.narrow(self.grid[row][c], (row, c) in self.marked) for c in band]

    def _at(self, row: int, column: int) -> str | None:
        if row == self.puzzle.height:
            return ""
        return None if (row, column) in self.marked else self.grid[row][column]


def _stacked(columns: list[list[Span]]) -> list[list[tuple[int, Span]]]:
    """The column clues by level, from the grid up. A long one skips levels where it would touch."""
    levels: list[list[tuple[int, Span]]] = []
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


def grid_view(grid: Grid) -> GridView:
    return GridView(grid.puzzle, grid)
