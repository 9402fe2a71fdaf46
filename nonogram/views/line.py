"""One line: its pattern, its two extreme placements, and what follows from them."""

from collections.abc import Iterable

from rich.console import Group, RenderableType
from rich.text import Text

from nonogram.clues import BLACK, BLANK, UNKNOWN, clue_text
from nonogram.line.report import LineReport
from nonogram.line.walk import moments
from nonogram.palette import WHITE, completed_colors
from nonogram.views.cells import OPEN, Painter
from nonogram.views.spans import Screen, Span, SpanView
from thompson.terminal import printable

LABEL = 11


class Strips(SpanView):
    """(label, cells, cells before) lines, one above the other. What has changed stands out."""

    def __init__(
        self,
        paints: dict[str, str],
        strips: list[tuple[str, str, str]],
        indent: int = LABEL,
        letters: bool = False,
    ) -> None:
        self.paints = paints
        self.strips = strips
        self.indent = indent
        self.letters = letters

    def lines(self, screen: Screen) -> Iterable[list[Span]]:
        painter = Painter(self.paints, screen, self.letters)
        room = max((screen.width - self.indent) // 2, 1)
        for start in range(0, len(self.strips[0][1]), room):
            if start and len(self.strips) > 1:
                yield []
            for label, cells, before in self.strips:
                pairs = zip(cells[start : start + room], before[start:], strict=False)
                yield [(label.ljust(self.indent), ""), *(painter.cell(a, a != b) for a, b in pairs)]


def paints_of(report: LineReport) -> dict[str, str]:
    blocks = report.clue if isinstance(report.clue, tuple) else ()
    colors = completed_colors({block.color: None for block in blocks} or BLACK, {})
    return {**colors, BLANK: WHITE, UNKNOWN: OPEN}


def walk_view(report: LineReport) -> RenderableType:
    """The simulation, cell by cell. It ends before the result, which `line_view` shows."""
    parts: list[RenderableType] = []
    for kind, text, rows, *_ in list(moments(report))[:-1]:
        trimmed = [(label, cells, cells) for label, cells in rows]
        parts += [Text.assemble((f"{kind}  ", "bold cyan"), text)]
        parts += [Strips(paints_of(report), trimmed, LABEL + 2), Text()]
    return Group(*parts)


def line_view(report: LineReport) -> RenderableType:
    paints = paints_of(report)
    is_blocks = isinstance(report.clue, tuple)
    symbols = str.maketrans("123", next(iter(paints)) + BLANK + UNKNOWN if is_blocks else "123")
    given = report.cells.translate(symbols)
    parts: list[RenderableType] = [
        Text("clue".ljust(LABEL) + printable(clue_text(report.clue))),
        Text.assemble(
            "pattern".ljust(LABEL), (printable(report.pattern), "green"), overflow="fold"
        ),
        Text(),
    ]
    strips = [("line", given, given)]
    if report.exact is None:
        return Group(*parts, Strips(paints, strips), Text("\nno placement fits this line", "red"))
    coded = given != report.cells
    notes = []
    names = ["leftmost", "rightmost", "overlap", "exact"] if is_blocks else ["exact"]
    for name in names:
        text: str = getattr(report, name)
        cells = text.translate(symbols)
        strips.append((name, cells, cells if name.endswith("most") else given))
        if coded or not name.endswith("most"):
            new = sum(a != b for a, b in zip(cells, given, strict=True))
            count = "" if name.endswith("most") else f"  {new} new cell{'s' * (new != 1)}"
            notes.append(Text(f"{name:{LABEL}}{printable(text)}{count}", overflow="fold"))
    return Group(*parts, Strips(paints, strips), Text(), *notes)
