"""A drawing as SVG."""

from collections.abc import Iterable, Sequence
from html import escape

from nonogram.puzzle import Grid, Puzzle
from nonogram.views.drawing import BASELINE, Box, Drawing, Label


def elements(shapes: Iterable[Box | Label]) -> str:
    parts = []
    for shape in shapes:
        if isinstance(shape, Box):
            size = f'width="{shape.width:g}" height="{shape.height:g}"'
            parts.append(f'<rect x="{shape.x:g}" y="{shape.y:g}" {size} fill="{shape.color}"/>')
            continue
        turn = f' transform="rotate(-90 {shape.x:g} {shape.y:g})"' * shape.upright
        font = ' font-family="monospace" xml:space="preserve"' * shape.monospace
        baseline = shape.y + BASELINE * shape.size
        parts.append(
            f'<text x="{shape.x:g}" y="{baseline:g}" font-size="{shape.size:g}" '
            f'fill="{shape.color}" text-anchor="{shape.anchor}"{turn}{font}>'
            f"{escape(shape.text)}</text>"
        )
    return "\n".join(parts)


def document(drawing: Drawing, body: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" '
        f'width="{drawing.width}" height="{drawing.height}" '
        f'viewBox="0 0 {drawing.width} {drawing.height}">\n{body}\n</svg>\n'
    )


def to_svg(puzzle: Puzzle, grid: Sequence[str] | None = None) -> str:
    drawing = Drawing(puzzle, grid)
    return document(drawing, elements(drawing.shapes()))


def grid_svg(grid: Grid) -> str:
    return to_svg(grid.puzzle, grid)
