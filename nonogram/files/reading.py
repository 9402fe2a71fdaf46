"""Find a file's format by its content, helped by its name, and read it."""

import os
import sys
from collections.abc import Iterable, Iterator

from nonogram.errors import PuzzleError
from nonogram.files.decoding import decode
from nonogram.files.registry import FORMATS, Format, by_extension, by_name
from nonogram.formats.parts.text import Entry
from nonogram.puzzle import Puzzle

MAX_BYTES = 64 * 2**20
Source = str | os.PathLike[str]


def read_bytes(path: Source) -> bytes:
    """The content of a file, or of standard input for `-`."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise PuzzleError(getattr(error, "strerror", None) or str(error)) from None
    if len(data) > MAX_BYTES:
        raise PuzzleError(f"the file is larger than the limit of {MAX_BYTES // 2**20} MB")
    return data


def _read(data: bytes, name: str, format: str | None, encoding: str | None) -> Iterable[Entry]:
    chosen = by_name(format) if format else None
    binary = next((each for each in FORMATS.values() if data.startswith(each.magic)), None)
    if binary := binary or (chosen if chosen and not chosen.is_text else None):
        return _read_as(binary, data)
    if data.startswith((b"\xff\xd8\xff", b"GIF8", b"RIFF")):
        raise PuzzleError("this is a picture; `nonogram make` turns it into a puzzle")
    text = decode(data, encoding, name)
    if not text.strip():
        raise PuzzleError("the file is empty")
    chosen = chosen or _by_sign(text, by_extension(name))
    return _read_as(chosen, text) if chosen else _by_trial(text)


def _read_as(chosen: Format, content: str | bytes) -> Iterable[Entry]:
    found: Iterable[Entry] = chosen.module.read(content)
    return found


def _by_sign(text: str, named: Format | None) -> Format | None:
    """The format whose sure sign the text has; else the one that its name gives."""
    for each in [*filter(None, [named]), *FORMATS.values()]:
        if named and each.name in getattr(named.module, "LOOKALIKES", ()):
            continue
        if hasattr(each.module, "recognise") and each.module.recognise(text):
            return each
    return named


def _by_trial(text: str) -> list[Entry]:
    """The formats with no sure sign are told apart by which of them fits."""
    fitting: dict[str, list[Entry]] = {}
    for each in FORMATS.values():
        if not hasattr(each.module, "is_likely"):
            continue
        try:
            found = list(each.module.read(text))
        except PuzzleError:
            continue
        puzzles = [entry for entry in found if isinstance(entry, Puzzle)]
        if puzzles and each.module.is_likely(text, puzzles):
            fitting[each.name] = found
    if len(fitting) > 1:
        raise PuzzleError(
            f"the file is ambiguous: it reads as {' and as '.join(fitting)}. Give --format"
        )
    if not fitting:
        raise PuzzleError(f"the format is not recognised. Give --format: {', '.join(FORMATS)}")
    return fitting.popitem()[1]


def entries(
    path: Source, format: str | None = None, encoding: str | None = None
) -> Iterator[Entry]:
    """Each puzzle in a file, or in its place the error that it has, with the file's name."""
    name = "standard input" if path == "-" else os.fspath(path)
    count = 0
    try:
        for count, entry in enumerate(_read(read_bytes(path), name, format, encoding), 1):
            place = f"{name}, puzzle {count}" if count > 1 else name
            yield entry if isinstance(entry, Puzzle) else PuzzleError(f"{place}: {entry}")
        if not count:
            raise PuzzleError("the file holds no puzzle")
    except PuzzleError as error:
        yield PuzzleError(f"{name}: {error}")


def load_all(
    path: Source, format: str | None = None, *, encoding: str | None = None
) -> list[Puzzle]:
    """Every puzzle in a file. Raises `PuzzleError`, with the file, the line and the cause."""
    puzzles = []
    for entry in entries(path, format, encoding):
        if isinstance(entry, PuzzleError):
            raise entry
        puzzles.append(entry)
    return puzzles


def load(path: Source, format: str | None = None, *, encoding: str | None = None) -> Puzzle:
    """The one puzzle in a file."""
    puzzles = load_all(path, format, encoding=encoding)
    if len(puzzles) > 1:
        raise PuzzleError(f"{os.fspath(path)} holds {len(puzzles)} puzzles; load_all reads them")
    return puzzles[0]
