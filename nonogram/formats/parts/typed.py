"""One list of clues as it was typed or copied, with any brackets, quotes and separators."""

from collections.abc import Iterable, Iterator
from typing import Any

import thompson
from nonogram.clues import Block
from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import Line
from nonogram.puzzle import MAX_SIZE

# How to cut a list that has no brackets: at its strongest separator, at every one, or at spaces.
CUTS = ("strongest", "every", "spaces")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_DEEPEST = 8
_QUOTES = "\"'`“”‘’"
_QUOTED = rf"[{_QUOTES}]+([^{_QUOTES}]*)[{_QUOTES}]+"


def clues_in(
    text: Line, cut: str = CUTS[0], colors: Iterable[str] | None = None, count: int | None = None
) -> list[list[Block]]:
    """`text` starts on the line that it names. `count`, if known, tells empty clues from space."""
    if (marks := sum(map(text.text.count, "[({,\n"))) > MAX_SIZE**2:
        raise text.error(f"{marks:,} separators are far past the size limit of {MAX_SIZE}")
    items, depth = _unwrapped(_nested(text))
    if depth < 2 and all(isinstance(item, Line) for item in items):
        whole = Line(items[0].number, " ".join(map(_written, items))) if items else Line(1, "")
        lines = _cut(whole, cut, count)
    elif all(isinstance(item, Line) for item in items):
        lines = list(_member(items))
    else:
        lines = [line for item in items for line in _member(item)]
    if len(lines) > MAX_SIZE:
        raise text.error(f"{len(lines):,} clues are more than the limit of {MAX_SIZE}")
    apart = thompson.compile(r"\.0\b|(?<=\w)[-.+_](?=\d)|[|/]")
    clues = []
    for number, line in enumerate(lines, 1):
        try:
            clues.append(Line(line.number, apart.sub(" ", line.text)).clue(colors))
        except PuzzleError as error:
            raise PuzzleError(str(error).replace(":", f", clue {number}:", 1)) from None
    return clues


def inner_lists(text: Line) -> list[Line]:
    """The lists of lists in a text, each written out again."""
    items, _ = _unwrapped(_nested(text))
    lists = [i for i in items if isinstance(i, list) and any(isinstance(x, list) for x in i)]
    return [Line(text.number, _written(each)) for each in lists]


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
    unquoted = thompson.sub(rf"""(?<!["'])(""|'')(?!["'])|{_QUOTED}""", r"[\2]", text.text)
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
        elif piece.strip(" \t\n,;:=.!&-"):
            items.append(Line(number, piece))
        number += piece.count("\n")
    for closer, opened, items in stack[1:]:
        if items:
            raise Line(opened, "").error(f"the list that opens here has no {closer}")
    return stack[0][2]


def _member(item: Any) -> Iterator[Line]:
    """In a list with brackets, a clue of one block may have none."""
    if isinstance(item, Line):
        yield from (line for line in _cut(item, "every", None) if line.words())
        return
    item, _ = _unwrapped(item)
    if any(isinstance(part, list) and len(part) != 1 for part in item):
        raise PuzzleError("expected a list of clues, found lists inside a clue")
    parts = [part[0] if isinstance(part, list) else part for part in item]
    yield Line(getattr(parts[0], "number", 1) if parts else 1, " ".join(map(_written, parts)))


def _cut(text: Line, cut: str, count: int | None) -> list[Line]:
    lines = [Line(n, line.strip()) for n, line in enumerate(text.text.split("\n"), text.number)]
    lines = _without_numbering(lines)
    filled = [i for i, line in enumerate(lines) if line.words()] or [0]
    if count is None or not filled[-1] - filled[0] < count < len(lines):
        lines = lines[filled[0] : filled[-1] + 1]
    else:  # empty clues at either end
        lines = lines[max(filled[-1] + 1 - count, 1 if filled[0] else 0) :][:count]
    only_spacing = len(filled) > 2 and len(lines) == 2 * len(filled) - 1
    if count == len(filled) or cut != CUTS[0] or (count is None and only_spacing):
        lines = [line for line in lines if line.words()]
    if cut == CUTS[0] and len(lines) > 1:
        return lines
    strongest = next((mark for mark in "/|;" if mark in text.text), ",")
    marks = {"strongest": f"[{strongest}]", "every": "[,;/|]", "spaces": r"(?<![,\s])\s+"}[cut]
    return [
        Line(line.number, part)
        for line in lines
        for part in thompson.split(marks, line.text.rstrip(",;."))
    ]


def _without_numbering(lines: list[Line]) -> list[Line]:
    """Drop `1:`, `2:` and so on, or the bullets of a Markdown list."""
    marks = [thompson.match(r"(\d{1,4})(?: *:|\. )|[-*•] ", line.text + " ") for line in lines]
    if not all(mark for mark, line in zip(marks, lines, strict=True) if line.text):
        return lines
    return [
        Line(line.number, line.text[mark.end() :] or "0")
        for mark, line in zip(marks, lines, strict=True)
        if mark
    ]
