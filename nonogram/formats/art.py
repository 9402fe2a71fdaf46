"""ASCII art: a character for each cell. A letter other than X is a colour."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from nonogram.clues import BLACK, BLANK, UNKNOWN
from nonogram.errors import PuzzleError
from nonogram.formats.parts.colors import letters
from nonogram.formats.parts.text import Finding, Line, Note, limited
from nonogram.palette import completed_colors
from nonogram.puzzle import Puzzle, check_size

_PAPER = ". _-0·□░"
_WIDEST_LIKE_CLUES = 2  # cells
_INK = "#Xx1*@█■▓"
# Each colour becomes the letter that has it by default; brown has none.
_EMOJI = str.maketrans(
    "⬛◼◾▪⚫🔲⬜◻◽▫⚪🔳❌✖🟥🟧🟨🟩🟦🟪🟫🔴🟠🟡🟢🔵🟣🟤",
    "######........" + "roygbpn" * 2,
    "\ufe0e\ufe0f",
)


def rows_of(text: str, own: str = "") -> tuple[str, list[str]]:
    """Any title, and the rows in a puzzle's symbols. Those in `own` stand for themselves."""
    limited(Line(1, text))
    text = text if own or text.isascii() else text.translate(_EMOJI)
    lines = [
        Line(n, line.replace("\xa0", " ").rstrip()) for n, line in enumerate(text.split("\n"), 1)
    ]
    lines = [line for line in lines if not _is_comment(line.text, own)]
    top = next((line for line in lines if line.text), None)
    title = top.text.strip() if top and _is_title(top.text, own) else ""
    lines = [line for line in lines if not (title and line is top)]
    filled = [i for i, line in enumerate(lines) if line.text]
    if not filled:
        raise PuzzleError("there is no picture")
    lines = lines[filled[0] : filled[-1] + 1]
    if not own and len(filled) > 1 and _is_size(lines[0].text, len(filled) - 1):
        lines = lines[filled[1] - filled[0] :]
    texts = [line.text for line in lines]
    if any(BLANK in row or "0" in row for row in texts) and " " not in own:
        # Blanks are drawn, so spaces and commas only set the cells apart.
        lines = [line for line in lines if line.text]
        apart = str.maketrans("", "", "".join(set(' \t,;"|') - set(own)))
        texts = [line.text.translate(apart) for line in lines]
        for line, row in zip(lines, texts, strict=True):
            if len(row) != len(texts[0]):
                raise line.error(
                    f"this row has {len(row)} cells, but the first has {len(texts[0])}"
                )
    width = max(map(len, texts))
    check_size(width, len(texts))
    table = {**dict.fromkeys(_PAPER, BLANK), **dict.fromkeys(_INK, BLACK), **{c: c for c in own}}
    for line, row in zip(lines, texts, strict=True):
        if strange := [c for c in set(row) if c not in table and not c.isalpha()]:
            raise line.error(f"{min(strange)!r} is not a cell: use . for blank and # for black")
    return title, [row.ljust(width).translate(str.maketrans(table)) for row in texts]


def _is_size(text: str, height: int) -> bool:
    sizes = text.replace(",", " ").replace("x", " ").split()
    return len(sizes) <= 2 and str(height) in sizes and bool("".join(sizes).strip("01"))


def _has_a_word(text: str, own: str) -> bool:
    return any(len(set(word) - set(_INK + _PAPER + own)) > 2 for word in text.split())


def _is_comment(text: str, own: str) -> bool:
    return text.lstrip().startswith(("# ", "// ", "% ")) and _has_a_word(text, own)


def _is_title(text: str, own: str) -> bool:
    """It begins with a capital and has no drawn blank, as a row of colours hardly would."""
    return text[0].isupper() and not text.isupper() and BLANK not in text and _has_a_word(text, own)


def read(text: str) -> Iterator[Finding]:
    title, rows = rows_of(text)
    inks = sorted(set("".join(rows)) - {BLANK})
    has_brown = "🟫" in text or "🟤" in text
    colors = completed_colors(inks, {"n": "brown"}) if has_brown else None
    yield Puzzle.from_grid(rows, title=title, colors=colors)
    lengths = {len(line.strip()) for line in text.split("\n") if _is_numbers(line)}
    if len(lengths) > 1 or (lengths and len(rows[0]) <= _WIDEST_LIKE_CLUES):
        yield Note("it is read with 1 as a filled cell of a picture, and not as a clue")


def _is_numbers(line: str) -> bool:
    return "1" in line and not line.strip("01- ")


def is_likely(text: str) -> bool:
    """Without a telling name, letters count as a picture only among drawn cells."""
    cells = "".join(rows_of(text)[1])
    return (
        text != text.translate(_EMOJI)
        or any(map(text.count, "._#█■01*@X"))
        and 4 * (cells.count(BLANK) + cells.count(BLACK)) >= len(cells)
    )


def read_state(text: str, puzzle: Puzzle) -> list[str]:
    """A player's grid, with `?` for the cells that are still open."""
    if puzzle.is_crossword:  # any character may be a cell
        rows = [row.ljust(puzzle.width) for row in text.strip("\n").split("\n")]
        if len(rows) == 1 and len(text) == puzzle.height * (puzzle.width + 1) - 1:  # with slashes
            rows = [text[at : at + puzzle.width] for at in range(0, len(text), puzzle.width + 1)]
        with suppress(PuzzleError):
            return list(puzzle.checked_grid(rows, "player's"))
    return list(puzzle.checked_grid(rows_of(text, puzzle.symbols + UNKNOWN)[1], "player's"))


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles
    names = {c: name for c, name in letters(puzzle, avoid=_INK).items() if c != BLACK}
    return "".join(row.translate(str.maketrans(names)) + "\n" for row in puzzle.goal or ())
