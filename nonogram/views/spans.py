"""Styled text that can be printed with rich or, when piped, without loading it."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

Span = tuple[str, str]  # text, and a style in rich's words


class Screen(NamedTuple):
    width: int
    colored: bool = False
    ascii: bool = False


class SpanView:
    def lines(self, screen: Screen) -> Iterable[list[Span]]:
        raise NotImplementedError

    def plain(self, screen: Screen) -> str:
        return "".join("".join(text for text, _ in line) + "\n" for line in self.lines(screen))

    def __rich_console__(self, console: Any, options: Any) -> Iterator[Any]:
        from rich.segment import Segment

        colored = console.color_system is not None and not console.no_color
        for line in self.lines(Screen(options.max_width, colored, options.ascii_only)):
            for style, run in groupby(line, key=lambda span: span[1]):
                text = "".join(text for text, _ in run)
                yield Segment(text, console.get_style(style) if style else None)
            yield Segment.line()


class Paragraph(SpanView):
    """Spans that wrap between words."""

    def __init__(self, *spans: Span) -> None:
        self.spans = spans

    def lines(self, screen: Screen) -> Iterable[list[Span]]:
        line: list[Span] = []
        used = 0
        for text, style in self.spans:
            for number, word in enumerate(text.split(" ")):
                if number and used + 1 + len(word) > screen.width:
                    yield line
                    line = []
                    used = 0
                elif number:
                    word = " " + word
                while used + len(word) > screen.width:
                    yield [*line, (word[: screen.width - used], style)]
                    line, used, word = [], 0, word[screen.width - used :]
                line.append((word, style))
                used += len(word)
        yield line
