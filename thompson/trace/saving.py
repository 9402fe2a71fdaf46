"""A view as a self-contained SVG or HTML file."""

import io

from rich.console import Console, RenderableType

import thompson


def _recorded(view: RenderableType, width: int) -> Console:
    console = Console(file=io.StringIO(), record=True, width=width, color_system="truecolor")
    console.print(view)
    return console


def as_svg(view: RenderableType, title: str, width: int = 80) -> str:
    picture = _recorded(view, width).export_svg(title=title)
    # rich names a web font, and a saved picture should fetch nothing.
    return thompson.sub(r"@font-face \{[^}]*\}", "", picture, count=2)


def as_html(view: RenderableType, width: int = 80) -> str:
    return _recorded(view, width).export_html(inline_styles=True)
