"""The tokens of any version of Python. `tokenize` knows only this one's, and stops at a mistake."""

from collections.abc import Iterator
from typing import NamedTuple

from thompson import compile

_QUOTES = ('"""', "'''", '"', "'")
_TOKEN = compile(
    rf"(?P<comment>#.*)|(?P<string>(?P<prefix>(?i:[rbuft]{{0,2}}))(?P<quote>{'|'.join(_QUOTES)}))"
    r"|(?P<word>\w+)|(?P<newline>\n)|(?P<joiner>\\\n)|(?P<sign>!=|\S)"
)
# What ends a string's plain text. A single quote's string also ends with its line.
_STOPS = {quote: quote if len(quote) > 1 else rf"{quote}|\n" for quote in _QUOTES}
_IN_STRING = {quote: compile(rf"\\[\s\S]|({stop})") for quote, stop in _STOPS.items()}
_IN_FSTRING = {
    quote: compile(rf"\\N\{{[\w -]+\}}|\\[^{{}}]|\{{\{{|({stop}|\{{)")
    for quote, stop in _STOPS.items()
}
_BRACE = compile(r"[{}]")
_MOST_FIELDS = 50_000  # of one string; a file with so many is too large to parse anyway
OPENERS, CLOSERS = ("(", "[", "{"), (")", "]", "}")


class Field(NamedTuple):
    """A replacement field of an f-string: its `{`, the end of its expression, and past its `}`."""

    start: int
    expression_end: int
    end: int


class Lexeme(NamedTuple):
    kind: str  # comment, string, word, newline, joiner or sign
    text: str
    start: int
    fields: tuple[Field, ...] = ()

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def tokens(source: str, at: int = 0) -> Iterator[Lexeme]:
    while match := _TOKEN.search(source, at):
        at = match.end()
        fields: list[Field] = []
        if match["quote"]:
            is_formatted = not {"f", "t"}.isdisjoint(match["prefix"].lower())
            stops = (_IN_FSTRING if is_formatted else _IN_STRING)[match["quote"]]
            while (stop := stops.search(source, at)) and stop[1] in (None, "{"):
                at = stop.end()
                if stop[1]:
                    field = _field(source, stop.start())
                    at = field.end
                    if len(fields) < _MOST_FIELDS:
                        fields.append(field)
            at = len(source) if stop is None else stop.start() if stop[1] == "\n" else stop.end()
        yield Lexeme(str(match.lastgroup), source[match.start() : at], match.start(), tuple(fields))


def _field(source: str, start: int) -> Field:
    depth = 0
    expression_end = len(source)
    for token in tokens(source, start + 1):
        if depth == 0 and token.text in ("}", "!", ":"):
            expression_end = token.start
            break
        depth += (token.text in OPENERS) - (token.text in CLOSERS)
    depth = 1
    for brace in _BRACE.finditer(source, expression_end):
        depth += 1 if brace[0] == "{" else -1
        if depth == 0:
            return Field(start, expression_end, brace.end())
    return Field(start, expression_end, len(source))


def statements(source: str) -> Iterator[list[Lexeme]]:
    """The tokens of each logical line, without its comments and line ends."""
    line: list[Lexeme] = []
    depth = 0
    for token in tokens(source):
        if token.kind in ("string", "word", "sign"):
            line.append(token)
            depth = max(0, depth + (token.text in OPENERS) - (token.text in CLOSERS))
        elif token.kind == "newline" and line and not depth:
            yield line
            line = []
    if line:
        yield line
