"""Cards on pages, in their order. Lengths are in points, from the top left corner of the page."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from nonogram.views.book.cards import Card
from nonogram.views.book.fonts import Fonts
from nonogram.views.drawing import CELL, Box, Label

MM = 72 / 25.4


class Size(NamedTuple):
    width: float
    height: float


PAPERS = {"a4": Size(210 * MM, 297 * MM), "letter": Size(215.9 * MM, 279.4 * MM)}
PENCIL_CELL = 4 * MM  # a smaller one is hard to fill in
SMALLEST_CELL = 2 * MM  # its clues are under 4 points

_MARGIN = 15 * MM
_FOOT = 8 * MM  # above the bottom margin; it keeps the page's number away from the cards
_BANNER = 12 * MM
_BANNER_SIZE = 16
_FOOTER_SIZE = 8
_SMALL_PRINT_SIZE = 7.5
_GREY = "#555555"
_LEADING = 1.3  # a line's height, for a size of 1
_ABOVE_SMALL_PRINT = 2 * MM
_PRECISION = 0.02 * MM  # to which a cell is made as large as it can be
_TINY_CELL = 0.1 * MM
_WORTH_TURNING = 1.1  # times the cell of an upright page


class Style(NamedTuple):
    """A page takes as many cards as fit at `usual_cell`. Their cells then grow to fill it."""

    usual_cell: float
    largest_cell: float
    least_width: float  # of a card, for its words
    gap: float  # between cards
    heading_size: float
    below_heading: float
    banner: str = ""


# The gaps keep a reader, or a scanner, from taking a heading's number or a neighbour for a clue.
PUZZLES = Style(5 * MM, 8 * MM, 50 * MM, 14 * MM, 11, 7 * MM)
ANSWERS = Style(2.5 * MM, 4 * MM, 36 * MM, 8 * MM, 9, 1.5 * MM, "Answers")


class Page(NamedTuple):
    size: Size
    shapes: list[Box | Label]


class _Set(NamedTuple):
    """A card with its size settled, and its words broken into lines."""

    card: Card
    cell: float
    heading: list[str]
    small_print: list[str]
    size: Size


class Typesetter:
    def __init__(self, paper: Size, style: Style, fonts: Fonts) -> None:
        self.paper = paper
        self.style = style
        self.fonts = fonts
        self.top = _MARGIN + _BANNER * bool(style.banner)

    def largest_cell(self, card: Card) -> float:
        """On a page of its own."""
        return self._grown([card], self._paper_for(card), _TINY_CELL)

    def pages(self, cards: Iterable[Card]) -> Iterator[Page]:
        usual = self.style.usual_cell
        waiting: list[Card] = []
        for card in cards:
            if waiting and not self._fit([*waiting, card], self.paper, usual):
                yield self._page(waiting, self.paper, usual)
                waiting = []
            if waiting or self._fit([card], self.paper, usual):
                waiting.append(card)
            else:
                yield self._page([card], self._paper_for(card), _TINY_CELL)
        if waiting:
            yield self._page(waiting, self.paper, usual)

    def _paper_for(self, card: Card) -> Size:
        """The page is turned if that helps a card that is cramped."""
        upright = self._grown([card], self.paper, _TINY_CELL)
        turned = Size(self.paper.height, self.paper.width)
        helps = upright < self.style.usual_cell and self._fit(
            [card], turned, upright * _WORTH_TURNING
        )
        return turned if helps else self.paper

    def _room(self, paper: Size) -> Size:
        return Size(paper.width - 2 * _MARGIN, paper.height - self.top - _FOOT - _MARGIN)

    def _set(self, card: Card, cell: float) -> _Set:
        style = self.style
        if span := max(card.figure.width, card.figure.height):  # a small one has room to spare
            cell = max(cell, min(style.least_width * CELL / span, style.largest_cell))
        width = max(card.figure.width * cell / CELL, style.least_width)
        heading = list(self.fonts.wrapped(card.heading, style.heading_size, width))
        small_print = [
            line
            for text in card.small_print
            for line in self.fonts.wrapped(text, _SMALL_PRINT_SIZE, width)
        ]
        height = _LEADING * style.heading_size * len(heading) + style.below_heading
        height += card.figure.height * cell / CELL
        if small_print:
            height += _ABOVE_SMALL_PRINT + _LEADING * _SMALL_PRINT_SIZE * len(small_print)
        return _Set(card, cell, heading, small_print, Size(width, height))

    def _rows(self, cards: Sequence[Card], paper: Size, cell: float) -> list[list[_Set]]:
        rows: list[list[_Set]] = []
        for each in (self._set(card, cell) for card in cards):
            if rows and self._extent([*rows[-1], each]).width <= self._room(paper).width:
                rows[-1].append(each)
            else:
                rows.append([each])
        return rows

    def _extent(self, row: list[_Set]) -> Size:
        width = sum(each.size.width for each in row) + self.style.gap * (len(row) - 1)
        return Size(width, max(each.size.height for each in row))

    def _fit(self, cards: Sequence[Card], paper: Size, cell: float) -> bool:
        room = self._room(paper)
        rows = [self._extent(row) for row in self._rows(cards, paper, cell)]
        height = sum(row.height for row in rows) + self.style.gap * (len(rows) - 1)
        return height <= room.height and all(row.width <= room.width for row in rows)

    def _grown(self, cards: Sequence[Card], paper: Size, fitting: float) -> float:
        """The largest cell at which the cards fit, by bisection from one at which they do."""
        too_large = self.style.largest_cell
        if self._fit(cards, paper, too_large):
            return too_large
        while too_large - fitting > _PRECISION:
            middle = (fitting + too_large) / 2
            if self._fit(cards, paper, middle):
                fitting = middle
            else:
                too_large = middle
        return fitting

    def _page(self, cards: Sequence[Card], paper: Size, fitting: float) -> Page:
        cell = self._grown(cards, paper, fitting)
        shapes: list[Box | Label] = []
        if banner := self.style.banner:
            shapes.append(Label(paper.width / 2, _MARGIN + _BANNER_SIZE / 2, banner, _BANNER_SIZE))
        y = self.top
        for row in self._rows(cards, paper, cell):
            extent = self._extent(row)
            x = (paper.width - extent.width) / 2
            for each in row:
                shapes += self._shapes(each, x, y)
                x += each.size.width + self.style.gap
            y += extent.height + self.style.gap
        return Page(paper, shapes)

    def _shapes(self, each: _Set, x: float, y: float) -> Iterator[Box | Label]:
        size = self.style.heading_size
        for line in each.heading:
            yield Label(x, y + size / 2, line, size, anchor="start")
            y += _LEADING * size
        y += self.style.below_heading
        figure = each.card.figure
        scale = each.cell / CELL
        for shape in figure.shapes:
            yield _moved(shape, x - figure.left * scale, y - figure.top * scale, scale)
        y += figure.height * scale + _ABOVE_SMALL_PRINT
        for line in each.small_print:
            yield Label(x, y + _SMALL_PRINT_SIZE / 2, line, _SMALL_PRINT_SIZE, _GREY, "start")
            y += _LEADING * _SMALL_PRINT_SIZE


def _moved(shape: Box | Label, left: float, top: float, scale: float) -> Box | Label:
    x, y = left + shape.x * scale, top + shape.y * scale
    if isinstance(shape, Box):
        return Box(x, y, shape.width * scale, shape.height * scale, shape.color)
    return shape._replace(x=x, y=y, size=shape.size * scale)


def numbered(pages: Iterable[Page]) -> Iterator[Page]:
    for number, page in enumerate(pages, 1):
        x, y = page.size.width / 2, page.size.height - _MARGIN + _FOOTER_SIZE / 2
        footer = Label(x, y, f"Page {number}", _FOOTER_SIZE, _GREY)
        yield page._replace(shapes=[*page.shapes, footer])
