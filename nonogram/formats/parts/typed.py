"""One list of clues as it was typed or copied, with any brackets, quotes and separators."""

import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

import thompson
from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import Line
from nonogram.puzzle import MAX_SIZE

# How to cut a list that has no brackets: at its strongest separator, at every one, or at spaces.
CUTS = ("strongest", "every", "spaces")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_DEEPEST = 8
_MOST_PIECES = 20 * MAX_SIZE  # brackets or clues: far more than a list needs, and quick to read
_QUOTES = "\"'`“”‘’"
_QUOTED = rf"[{_QUOTES}]+([^{_QUOTES}]*)[{_QUOTES}]+"


def clue_lines(text: Line, cut: str) -> list[Line]:
    """A line for each clue, and an empty one for each empty line of the text."""
    if decimal := thompson.search(r"[\[({][\d\s,.]*?(\d+\.\d*[1-9]\d*)", text.text):
        place = Line(text.number + text.text.count("\n", 0, decimal.start(1)), "")
        raise place.error(f"expected a whole number, found {decimal[1]!r:.30}")
    if repeat := thompson.search(r"[\])][ \t]*\*[ \t]*\d", text.text):
        place = Line(text.number + text.text.count("\n", 0, repeat.start()), "")
        raise place.error("code is not run, so a list cannot be repeated with *")
    plain = text.text if text.text.isascii() else unicodedata.normalize("NFKC", text.text)
    if "(" not in plain:  # the lines may be numbered like 1)
        plain = thompson.sub(r"(?m)^([ \t]*\d{1,4})\)", r"\1:", plain)
    text = Line(text.number, plain)
    items, depth = _unwrapped(_nested(text))
    if depth < 2 and all(isinstance(item, Line) for item in items):
        whole = Line(items[0].number, " ".join(map(_written, items))) if items else text
        return [spaced(line) for line in _cut(whole, cut)] if items else []
    members = [items] if all(isinstance(item, Line) for item in items) else items
    lines = (spaced(line) for member in members for line in _member(member))
    return [x if x.words() else Line(x.number or text.number, "0") for x in lines]


def spaced(clue: Line) -> Line:
    """With spaces for the other signs that people put between blocks."""
    return Line(clue.number, thompson.sub(r"\.0\b|(?<=\w)[-+_](?=\d)|\||/(?!/)", " ", clue.text))


def _check_count(pieces: int, text: Line) -> None:
    if pieces > _MOST_PIECES:
        raise text.past_limit(f"this list is far past the limit of {MAX_SIZE} clues")


def inner_lists(text: Line) -> list[Line]:
    """The lists of lists in a text, each written out again."""
    items, _ = _unwrapped(_nested(text))
    lists = [i for i in items if isinstance(i, list) and any(isinstance(x, list) for x in i)]
    return [Line(_first_line(each) or text.number, _written(each)) for each in lists]


def _first_line(item: Any) -> int:
    return item.number if isinstance(item, Line) else next(filter(None, map(_first_line, item)), 0)


def _unwrapped(items: list[Any]) -> tuple[list[Any], int]:
    """What is inside the brackets that enclose everything, and how many they are."""
    depth = 0
    while len(items) == 1 and isinstance(items[0], list):
        items = items[0]
        depth = depth + 1
    return items, depth


def _written(item: Any) -> str:
    return item.text if isinstance(item, Line) else f"[{''.join(map(_written, item))}]"


def _nested(text: Line) -> list[Any]:
    """Lists of stretches of text. Brackets of whatever surrounds the list are dropped."""
    _check_count(sum(map(text.text.count, "[](){}" + _QUOTES)), text)
    plain = thompson.sub(r"!(?=\[)|(?<=[\])])!", "", text.text)  # Rust's vec![], or an exclamation
    unquoted = thompson.sub(rf"""(?<!["'])(""|'')(?!["'])|{_QUOTED}""", r"[\2]", plain)
    if lone := thompson.search(r"(?<![^\s\[,\d])['`](?![^\s\],])", unquoted):
        place = Line(text.number + unquoted.count("\n", 0, lone.start()), "")
        raise place.error(f"expected a whole number, found {lone[0]!r}")
    stack: list[tuple[str, int, list[Any]]] = [("", text.number, [])]
    number = text.number
    closed = ""
    for piece in thompson.split(r"([][(){}])", thompson.sub(f"[{_QUOTES}]", "", unquoted)):
        closer, _, items = stack[-1]
        if piece in _CLOSERS:
            if len(stack) > _DEEPEST:
                raise Line(number, "").error("the brackets are nested too deeply")
            stack.append((_CLOSERS[piece], number, []))
        elif piece in _CLOSERS.values():
            if closer and piece != closer:
                raise Line(number, "").error(f"expected {closer}, found {piece}")
            if closer:
                stack.pop()
                is_call = piece == ")" != closed and len(items) == 1 and isinstance(items[0], list)
                stack[-1][2].append(items[0] if is_call else items)  # as in np.array([...])
            closed = piece
        elif piece.strip(" \t\n,;:=.&-"):
            items.append(Line(number, piece))
        number += piece.count("\n")
    for closer, opened, items in stack[1:]:
        if items:
            raise Line(opened, "").error(f"the list that opens here has no {closer}")
    return stack[0][2]


def _member(item: Any) -> Iterator[Line]:
    """In a list with brackets, a clue of one block may have none."""
    if isinstance(item, Line):
        yield from (line for line in _cut(item, "every") if line.words())
        return
    item, _ = _unwrapped(item)
    if any(isinstance(part, list) and len(part) != 1 for part in item):
        raise PuzzleError("expected a list of clues, found lists inside a clue")
    parts = [part[0] if isinstance(part, list) else part for part in item]
    yield Line(_first_line(parts), " ".join(map(_written, parts)))


def _cut(text: Line, cut: str) -> list[Line]:
    _check_count(text.text.count("\n"), text)
    lines = [Line(n, line.strip()) for n, line in enumerate(text.text.split("\n"), text.number)]
    lines = _without_numbering(lines[not lines[0].text :])  # the first is the label's own line
    lines = [line if line.text.strip(' \t,;"') else Line(line.number, "") for line in lines]
    filled = [line for line in lines if line.text]
    if cut == CUTS[0] and len(filled) != 1:
        return lines
    strongest = next((mark for mark in "/|;" if mark in text.text), ",")
    marks = {"strongest": f"[{strongest}]", "every": "[,;/|]", "spaces": r"(?<![,\s])\s+"}[cut]
    clues: list[Line] = []
    for line in filled:
        parts = thompson.split(marks, line.text.rstrip(",;."), maxsplit=_MOST_PIECES)
        clues += [Line(line.number, part.strip() or "0") for part in parts]
        _check_count(len(clues), text)
    return clues if len(clues) > 1 else lines


def _without_numbering(lines: list[Line]) -> list[Line]:
    """Drop `1:`, `2:` and so on, or the bullets of a Markdown list."""
    marks = [thompson.match(r"(\d{1,4})(?: *:|\. )|[-*•] ", line.text + " ") for line in lines]
    if not all(mark for mark, line in zip(marks, lines, strict=True) if line.text):
        return lines
    clues = [
        (mark[1], Line(line.number, line.text[mark.end() :] or "0"))
        for mark, line in zip(marks, lines, strict=True)
        if mark
    ]
    places = [int(place) for place, _ in clues if place]
    if len(places) < len(clues) or len(set(places)) <= 1:  # Markdown lets every item be `1.`
        return [clue for _, clue in clues]
    return in_numbered_order([(int(place), clue) for place, clue in clues])


def in_numbered_order(clues: Sequence[tuple[int, Line]]) -> list[Line]:
    """The numbers start at 0 or 1, and none may be missing."""
    ordered = sorted(clues)
    for expected, (place, clue) in enumerate(ordered, min(ordered[0][0], 1)):
        if place < expected:
            raise clue.error(f"there are two clues with the number {place}")
        if place > expected:
            raise clue.error(f"this is clue number {place}, but there is no number {expected}")
    return [clue for _, clue in ordered]
