"""Olšák's `.g`: free text, colours after `#d`, then rows and columns between lines of `:`."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import thompson
from nonogram.clues import BLACK
from nonogram.errors import PuzzleError
from nonogram.formats.parts.colors import colored_puzzle, is_plain_black, letters, named_color
from nonogram.formats.parts.text import (
    Entry,
    Line,
    blocks_of,
    credit_comments,
    credits_in,
    is_comment,
    numbered,
    split_at,
    without_comments,
)
from nonogram.palette import INK, WHITE, spare_color
from nonogram.puzzle import Puzzle


def recognise(text: str) -> bool:
    return bool(thompson.search(r"(?ms)(?:^[^\S\n]*(?::|#[tT]\s*$).*){2}", text))


def read(text: str) -> Iterator[Entry]:
    lines = numbered(text)
    head, *sections = split_at(lines, lambda line: line.startswith(":"))
    comments, *declarations = split_at(
        head, lambda line: line.lower().startswith("#d") or line.lower().split()[:1] == ["#t"]
    )
    palette = {BLACK: (BLACK, INK)}
    background = WHITE
    for mark, *entries in declarations:
        if mark.text.lower().startswith("#t"):
            raise mark.error("this is a triddler; only rectangular grids are supported")
        for line in entries:
            is_remark = is_comment(line.text) or len(mark.text.split()[0]) > 2  # as in #date
            if line.text and (line.text[1:2] == ":" or not is_remark):
                key, value = _color(line, len(palette))
                if key == "0":
                    background = value
                else:
                    palette[BLACK if key == "1" else key] = (
                        line.text[2] if key == "1" else key,
                        value,
                    )
    if len(sections) < 2:
        raise lines[-1].error("expected the rows and then the columns, each after a line of ':'")
    rows, columns = (without_comments(section[1:]) for section in sections[:2])
    while len(sections) == 2 and columns and not columns[-1].text:
        columns.pop()
    title = next((line.text for line in comments if line.text), "")
    credits = credits_in(line.text for line in comments) or {"title": title}
    clues = [[line.clue(palette) for line in part] for part in (rows, columns)]
    yield colored_puzzle(clues[0], clues[1], palette, {}, background=background, **credits)


def _color(line: Line, index: int) -> tuple[str, str]:
    """`r:* #ff0000` declares the suffix r, printed as *, with an X11 colour."""
    words = line.text[3:].replace(",", " ").replace(";", " ").split()
    if line.text[1:2] != ":" or len(line.text) < 3:
        raise line.error("a colour is declared like: r:r #ff0000")
    if words and "/" in words[0].replace("\\", "/"):
        raise line.error("triangular cells are not supported")
    for count in (3, 2, 1):  # a name may have several words, and a remark may follow it
        with suppress(PuzzleError):
            return line.text[0], named_color(" ".join(words[:count]))
    return line.text[0], WHITE if line.text[0] == "0" else spare_color(line.text[0], index)


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles
    names = {c: "" if is_plain_black(puzzle, c) else name for c, name in letters(puzzle).items()}
    lines = credit_comments(puzzle, "")
    if any(names.values()) or puzzle.background != WHITE:
        lines += ["#d", f"  0:. {puzzle.background}"]
        lines += [f"  {name or 1}:{name or '*'} {puzzle.colors[c]}" for c, name in names.items()]
    for heading, clues in ((": rows", puzzle.rows), (": columns", puzzle.columns)):
        lines.append(heading)
        lines += [" ".join(f"{n}{names[c]}" for n, c in clue) for clue in blocks_of(clues)]
    return "\n".join([*lines, ": end", ""])
