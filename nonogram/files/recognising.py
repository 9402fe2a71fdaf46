"""Find a text's format by its content, helped by its file's name."""

from collections.abc import Iterator
from enum import IntEnum
from itertools import chain

from nonogram.errors import LineError, PastLimit, PuzzleError
from nonogram.files.registry import FORMATS, Format
from nonogram.formats.parts.text import MOST_CHARACTERS, Finding
from nonogram.puzzle import Puzzle
from nonogram.rules import is_plausible

# The formats that have no sign. Lists come before art, as any 1s and spaces are a picture.
_UNSIGNED = [FORMATS[name] for name in ("csv", "rosetta", "lists", "art")]


class Failure(IntEnum):
    """Which one the user is told of: the first. A slip is a puzzle whose clues do not add up."""

    CLAIMED_SLIP, STATED_ERROR, SLIP_IN_LISTS, SIGNED_ERROR, ERROR_IN_LISTS = range(5)


def read_as(chosen: Format, content: str | bytes) -> Iterator[Finding]:
    """An error that ends the reading is its last finding."""
    try:
        yield from chosen.module.read(content)
    except PuzzleError as error:
        yield error


def recognised(text: str, named: Format | None) -> Iterator[Finding]:
    """The findings of the first likely format in which the clues add up; or else the best error."""
    failures: dict[Failure, Iterator[Finding]] = {}
    for each, is_claimed in _likely_formats(text, named):
        rest = read_as(each, text)
        first = next(rest, None)
        found = chain([] if first is None else [first], rest)
        is_telling = is_claimed or each.name == "lists"  # its errors are about this text
        if isinstance(first, Puzzle) and is_plausible(first):
            if is_telling or each.module.is_likely(text):
                return found
        elif is_telling and isinstance(first, Puzzle):
            failures[Failure.CLAIMED_SLIP if is_claimed else Failure.SLIP_IN_LISTS] = found
        elif is_telling and isinstance(first, PastLimit):
            return found
        elif is_claimed:
            is_stated = named or each.name == "json"
            failures[Failure.STATED_ERROR if is_stated else Failure.SIGNED_ERROR] = found
        elif is_telling and isinstance(first, LineError):
            failures[Failure.ERROR_IN_LISTS] = found
    if not failures:
        raise PuzzleError(f"the format is not recognised. Give --format: {', '.join(FORMATS)}")
    return failures[min(failures)]


def _likely_formats(text: str, named: Format | None) -> list[tuple[Format, bool]]:
    """Each with whether a sign in the text or the file's name claims it."""
    start = text[:MOST_CHARACTERS]
    signs = (
        each
        for each in filter(None, [named, *FORMATS.values()])
        if hasattr(each.module, "recognise") and each.module.recognise(start)
    )
    signed = next(signs, None)
    claimed = signed or (named if named and named.name_tells else None)
    if claimed is None:
        return [(each, each is named) for each in _UNSIGNED]
    is_sure = claimed.is_picture or start.lstrip().startswith("<") or '"format"' in start
    if is_sure or (signed is named and claimed.name != "json"):
        return [(claimed, True)]
    return [(claimed, True), (FORMATS["lists"], False)]  # pasted lists can bear any sign by chance
