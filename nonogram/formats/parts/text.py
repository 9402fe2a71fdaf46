"""What the text formats share: numbered lines, and clues as people type them."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple, TypeVar

import thompson
from nonogram.clues import BLACK, COMMON_BLOCKS, Block, Clue
from nonogram.errors import LineError, LinePastLimit, PuzzleError
from nonogram.puzzle import CREDITS, MAX_SIZE, Puzzle, check_size
from nonogram.rules import as_rows

_T = TypeVar("_T")
Entry = Puzzle | PuzzleError  # one bad puzzle in a file must not lose the others


class Note(str):
    """What a reader has assumed or left out. It follows the puzzle that it is about."""


class OrderNote(Note):
    """A note on which list is the rows. It is needless once the user has said which."""


Finding = Entry | Note

# For one puzzle. A file may hold any number of them.
MOST_CHARACTERS = 8 * 2**20
MOST_LINES = 100_000

_COMMON_WORDS = {str(length): block for length, block in COMMON_BLOCKS.items()}
_DIGIT_OR_NOT = bytes(ord("1" if chr(code) in "0123456789" else " ") for code in range(256))
_MISTYPED_CLUE = "|".join(
    [
        r"\d.*",
        r"(?:[lI|!Oo][\d\s,;]*){1,2}",  # they look like digits
        r"[^\W\d]|[`']",  # one wrong key
        r"[^\s#%/][\s,;]*\d[\d\s,;]*",  # a wrong key, and then numbers
    ]
)
_MOST_NAMED = 3  # things left out, in one note
_SEPARATORS = str.maketrans(',;"', "   ")


class Line(NamedTuple):
    number: int
    text: str

    def error(self, cause: object) -> LineError:
        return LineError(self.number, str(cause))

    def past_limit(self, cause: str) -> LineError:
        return LinePastLimit(self.number, cause)

    def words(self) -> list[str]:
        """Split at spaces, tabs, commas and semicolons, with any trailing comment left out."""
        text = self.text if self.text.isascii() else unicodedata.normalize("NFKC", self.text)
        words = text.translate(_SEPARATORS).split()
        if "#" in text or "/" in text or "%" in text:
            return words[: next((i for i, w in enumerate(words) if is_comment(w)), len(words))]
        return words

    def is_numbers(self) -> bool:
        return "".join(self.words()).isdecimal()

    def integer(self, word: str) -> int:
        if not word.isdecimal():
            raise self.error(f"expected a whole number, found {word!r:.30}")
        if len(word) > 9:
            raise self.past_limit(f"the number {word:.20} is far past the size limit of {MAX_SIZE}")
        return int(word)

    def size(self, word: str) -> int:
        if not 0 < (size := self.integer(word)) <= MAX_SIZE:
            error = self.past_limit if size else self.error
            raise error(f"a size of {size} is outside the limits of 1 and {MAX_SIZE}")
        return size

    def clue(self, colors: Iterable[str] | None = ()) -> list[Block]:
        """Blocks such as `3` or `3r`. With `colors` None, any colour goes and `?` is a blot."""
        words = self.words()
        blocks = []
        if len(words) > MAX_SIZE:
            raise self.past_limit(f"{len(words):,} blocks are more than the limit of {MAX_SIZE}")
        for word in words:
            if common := _COMMON_WORDS.get(word):
                blocks.append(common)
                continue
            digits = word
            color = BLACK
            if len(word) > 1 and not word.isdecimal():
                for name in (word[-1], word[-1].swapcase(), word.lstrip("0123456789")):
                    is_block = word[: -len(name) or None].replace("?", "0").isdecimal()
                    if is_block and (len(name) == 1 if colors is None else name in colors):
                        digits = word[: -len(name)]
                        color = name
                        break
                else:
                    if word[:-1].isdecimal() and word[-1].isalpha():
                        raise self.error(f"the colour {word[-1]!r} in {word!r} is not declared")
            blotted = colors is None and digits == "?"
            blocks.append(Block(None if blotted else self.integer(digits), color))
        return blocks


def is_comment(text: str) -> bool:
    return text.startswith(("#", "%", "//"))


def left_out(things: Sequence[str], advice: str = "") -> list[Note]:
    """A note that names them, if there are any."""
    named = ", ".join(things[:_MOST_NAMED])
    if len(things) > _MOST_NAMED:
        named += f" and {len(things) - _MOST_NAMED:,} more"
    return [Note(f"left out: {named}{advice}")] if things else []


def lines_left_out(lines: Iterable[Line]) -> list[Note]:
    return left_out([f"line {line.number} ({line.text!r:.30})" for line in lines])


def may_be_mistyped_clue(line: Line) -> bool:
    """For a line that is no clue as it stands."""
    return bool(thompson.fullmatch(_MISTYPED_CLUE, line.text[:MAX_SIZE]))


def limited(text: Line) -> Line:
    """The text of one puzzle, refused before it is read if no puzzle could need so much."""
    if len(text.text) > MOST_CHARACTERS or text.text.count("\n") > MOST_LINES:
        limit = f"{MOST_CHARACTERS // 2**20} MB and {MOST_LINES:,} lines"
        raise text.past_limit(f"the text of one puzzle is past the limit of {limit}")
    return text


def count_of_numbers(text: str) -> int:
    """Counted without making them, which for millions would take seconds."""
    return (b" " + text.encode("ascii", "replace")).translate(_DIGIT_OR_NOT).count(b" 1")


def numbered(text: str, first: int = 1) -> list[Line]:
    lines = limited(Line(first, text)).text.removesuffix("\n").split("\n")
    return [Line(number, line.strip()) for number, line in enumerate(lines, first)]


def stretches(text: str, divider: str) -> Iterator[Line]:
    """The text cut before each match of the pattern, as the pieces are needed."""
    number = 1
    start = 0
    for end in chain((found.start() for found in thompson.finditer(divider, text)), [len(text)]):
        yield Line(number, text[start:end])
        number += text.count("\n", start, end)
        start = end


def filled_lines(text: str) -> Iterator[Line]:
    """The lines that are neither empty nor comments, for formats with a puzzle on each line."""
    for stretch in stretches(text, r"(?m)^[^\S\n]*[^\s#%]"):
        line = limited(Line(stretch.number, stretch.text.partition("\n")[0].strip()))
        if Line(line.number, line.text[:MAX_SIZE]).words():
            yield line


def without_comments(lines: Iterable[Line]) -> list[Line]:
    return [line for line in lines if not is_comment(line.text)]


def split_at(lines: Sequence[Line], is_divider: Callable[[str], object]) -> list[list[Line]]:
    """Stretches of lines. Each but the first begins with its divider."""
    parts: list[list[Line]] = [[]]
    for line in lines:
        if is_divider(line.text):
            parts.append([])
        parts[-1].append(line)
    return parts


def take(lines: Sequence[Line], count: int | None, what: str, heading: Line) -> list[Line]:
    """The `count` clue lines of a section. An empty line is a clue only if one is needed."""
    lines = without_comments(lines)
    filled = [i for i, line in enumerate(lines) if line.words()]
    end = filled[-1] + 1 if filled else 0
    if len(filled) == count:
        return [lines[i] for i in filled]
    if count is None or end <= count <= len(lines):
        return lines[: count or end]
    if filled and len(filled) < count and end - filled[0] <= count < end:
        return lines[end - count : end]
    found = len(lines) if len(lines) < count else max(len(filled), end)
    raise heading.error(f"expected {count} {what} clues after this line, found {found}")


def attempts(
    read: Callable[[_T], Puzzle | list[Finding]], parts: Iterable[_T]
) -> Iterator[Finding]:
    """`read` gives the puzzle of one part, perhaps in a list with its notes."""
    for part in parts:
        try:
            found = read(part)
        except PuzzleError as error:
            found = [error]
        yield from found if isinstance(found, list) else [found]


def cut(cells: str, width: int, height: int) -> list[str]:
    check_size(width, height)
    if len(cells) != width * height:
        raise PuzzleError(f"the grid has {len(cells)} cells instead of {width} × {height}")
    return as_rows(cells, width)


def blocks_of(clues: Iterable[Clue]) -> list[tuple[Block, ...]]:
    """For writers, which are given pattern clues only if their format holds them."""
    return [clue for clue in clues if isinstance(clue, tuple)]


def number_lines(clues: Iterable[Clue], separator: str = " ") -> list[str]:
    return [separator.join(str(b.length) for b in clue) or "0" for clue in blocks_of(clues)]


def with_controls_as(spelling: str, text: str) -> str:
    """Control characters could steer a terminal. `spelling` formats the code of each."""
    controls = r"[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"
    return thompson.sub(controls, lambda found: spelling.format(ord(found[0])), text)


def credit_comments(puzzle: Puzzle, mark: str) -> list[str]:
    texts = {name: " ".join(getattr(puzzle, name).split()) for name in CREDITS}
    lines = (f"{mark}{name}: {text}" for name, text in texts.items() if text)
    return [with_controls_as("\\u{:04x}", line) for line in lines]


def credits_in(comments: Iterable[str]) -> dict[str, Any]:
    """The reverse of `credit_comments`."""
    pairs = (comment.lstrip("#% ").partition(":") for comment in comments)
    return {name.lower(): text.strip() for name, _, text in pairs if name.lower() in CREDITS}
