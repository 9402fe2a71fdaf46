"""webpbn's XML."""

from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

import thompson
from nonogram.clues import BLACK, BLANK, UNKNOWN, Block
from nonogram.errors import PuzzleError
from nonogram.formats.parts.colors import colored_puzzle, letters
from nonogram.formats.parts.elements import escaped, line_of, parsed
from nonogram.formats.parts.text import (
    Finding,
    Line,
    attempts,
    blocks_of,
    limited,
)
from nonogram.palette import INK, NAMED, WHITE, rgb
from nonogram.puzzle import CREDITS, Puzzle, check_size

_LICENSE_NOTE = "License: "  # the format has no element for it


def recognise(text: str) -> bool:
    return text.lstrip().startswith("<")


def _word(element: Element, attribute: str, default: str) -> str:
    return element.get(attribute, default).strip().lower()


def read(text: str) -> Iterator[Finding]:
    root = parsed(text, "puzzle")
    puzzles = [root] if root.tag == "puzzle" else root.findall("puzzle")
    return attempts(lambda element: _puzzle(element, root), puzzles)


def _puzzle(element: Element, root: Element) -> Puzzle:
    if (kind := _word(element, "type", "grid")) != "grid":
        raise line_of(element).error(f"this is a {kind:.20}; only rectangular grids are supported")
    # Keys are names in angle brackets, which cannot clash with a blank or an unknown cell.
    palette = {"<white>": (BLANK, WHITE), "<black>": ("X", INK)}
    for color in element.findall("color"):
        name = _word(color, "name", "")
        try:
            value = rgb(line_of(color).text or NAMED.get(name, ""))
        except PuzzleError as error:
            raise line_of(color).error(error) from None
        palette.pop(f"<{name}>", None)
        palette[f"<{name}>"] = (color.get("char", ""), value)
    paper = f"<{_word(element, 'backgroundcolor', 'white')}>"
    if paper not in palette:
        raise line_of(element).error(f"the background colour {paper:.30} is not declared")
    keys = {char: BLANK if key == paper else key for key, (char, _) in palette.items()}
    background = palette.pop(paper)[1]

    def block(count: Element) -> Block:
        key = f"<{_word(count, 'color', _word(element, 'defaultcolor', 'black'))}>"
        if key not in palette:
            raise line_of(count).error(f"the colour {key:.30} is the background or is not declared")
        return Block(line_of(count).integer(line_of(count).text) or None, key)  # 0 is a blot

    clues = {
        _word(part, "type", ""): [[*map(block, x.findall("count"))] for x in part.findall("line")]
        for part in element.findall("clues")
    }
    grids: dict[str, list[list[str]]] = {}
    # One that is marked as a mere solution stands in only for missing clues.
    for solution in sorted(
        element.findall("solution"), key=lambda s: _word(s, "type", "goal") != "goal"
    ):
        kind = _word(solution, "type", "goal")
        if kind not in ("goal", "saved"):
            if {"rows", "columns"} <= clues.keys():
                continue
            kind = "goal"
        if kind not in grids and (image := solution.find("image")) is not None:
            grids[kind] = _image(line_of(image), keys)
    if not ({"rows", "columns"} <= clues.keys() or "goal" in grids):
        raise line_of(element).error("the puzzle has neither row and column clues nor a goal")
    credits = {
        name: (element.findtext(name) or root.findtext(name) or "").strip() for name in CREDITS
    }
    for note in element.findall("note"):
        if line_of(note).text.startswith(_LICENSE_NOTE):
            credits["license"] = line_of(note).text.removeprefix(_LICENSE_NOTE)
    try:
        rows, columns = clues.get("rows"), clues.get("columns")
        return colored_puzzle(rows, columns, palette, grids, background=background, **credits)
    except PuzzleError as error:
        raise line_of(element).error(error) from None


def _image(image: Line, keys: dict[str, str]) -> list[list[str]]:
    """Rows stand between bars. `?` and a choice such as `[X.]` are unknown cells."""
    rows = limited(image).text.split("|")[1::2]
    check_size(max(len(row) - 3 * row.count("[") for row in rows) if rows else 0, len(rows))
    grid = []
    for row in rows:
        cells = [c.strip("[]") for c in thompson.findall(r"\[[^\]]*\]|[^\n]", row)]
        if strange := {c for c in cells if len(c) == 1} - {*keys, UNKNOWN, " "}:
            raise image.error(f"the image has {min(strange)!r}, which is no colour's character")
        grid.append([keys.get(cell, UNKNOWN) for cell in cells if cell != " " or " " in keys])
    return grid


def write(puzzles: Sequence[Puzzle]) -> str:
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<puzzleset>"]
    for puzzle in puzzles:
        lines += _element(puzzle)
    return "\n".join([*lines, "</puzzleset>", ""])


def _text(tag: str, text: str) -> str:
    return f"  <{tag}>" + "\n".join(map(escaped, text.split("\n"))) + f"</{tag}>"


def _element(puzzle: Puzzle) -> Iterator[str]:
    chars = letters(puzzle)
    names = {symbol: "black" if symbol == BLACK else f"c{i}" for i, symbol in enumerate(chars, 1)}
    yield f'<puzzle type="grid" defaultcolor="{next(iter(names.values()), "black")}">'
    for name in ("source", "title", "author", "copyright", "description"):
        if text := getattr(puzzle, name):
            yield _text(name, text)
    yield f'  <color name="white" char=".">{puzzle.background[1:]}</color>'
    for symbol, char in chars.items():
        yield f'  <color name="{names[symbol]}" char="{char}">{puzzle.colors[symbol][1:]}</color>'
    for kind, clues in (("columns", puzzle.columns), ("rows", puzzle.rows)):
        yield f'  <clues type="{kind}">'
        for clue in blocks_of(clues):
            counts = (f'<count color="{names[c]}">{length or 0}</count>' for length, c in clue)
            yield f"    <line>{''.join(counts)}</line>"
        yield "  </clues>"
    for kind, grid in (("goal", puzzle.goal), ("saved", puzzle.saved)):
        if grid:
            yield f'  <solution type="{kind}"><image>'
            yield from (f"    |{row.translate(str.maketrans(chars))}|" for row in grid)
            yield "  </image></solution>"
    if puzzle.license:
        yield _text("note", _LICENSE_NOTE + puzzle.license)
    yield "</puzzle>"
