"""From a path to its puzzles."""

import io
import os
import sys
import warnings
from collections.abc import Iterable, Iterator

from nonogram.errors import PuzzleError
from nonogram.files.decoding import decode, unfenced
from nonogram.files.pictures import is_picture, read_picture
from nonogram.files.recognising import read_as, recognised
from nonogram.files.registry import FORMATS, by_extension, by_name
from nonogram.formats.parts.text import Entry, Finding, Note, OrderNote
from nonogram.puzzle import Puzzle, transposed
from thompson.terminal import reason_for

MAX_BYTES = 64 * 2**20
_MOST_ERRORS = 1000
Source = str | os.PathLike[str]


def read_bytes(path: Source) -> bytes:
    """The content of a file, or of standard input for `-`."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise PuzzleError(reason_for(error)) from None
    except ValueError as error:
        raise PuzzleError(str(error)) from None
    if len(data) > MAX_BYTES:
        raise PuzzleError(f"the file is larger than the limit of {MAX_BYTES // 2**20} MB")
    return data


def _unzipped(data: bytes) -> bytes:
    import gzip
    import zlib

    try:
        data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise PuzzleError(f"the gzip data is damaged: {error}") from None
    if len(data) > MAX_BYTES:
        raise PuzzleError(f"unpacked, it is larger than the limit of {MAX_BYTES // 2**20} MB")
    return data


def _content(path: Source) -> bytes:
    """A game ID or a URL that is given in place of a file is its own content."""
    if isinstance(path, str) and "/" in path and not os.path.lexists(path):
        if any(FORMATS[name].module.recognise(path) for name in ("pattern", "puzzlink")):
            return path.encode("utf-8", "replace")
        if path.startswith(("http://", "https://")):
            raise PuzzleError("URLs are never opened; only puzz.link's and Pattern's hold a puzzle")
    data = read_bytes(path)
    return _unzipped(data) if data.startswith(b"\x1f\x8b") else data


def _read(
    data: bytes, name: str, format: str | None, encoding: str | None, wants_one: bool
) -> Iterable[Finding]:
    chosen = by_name(format) if format else None
    if is_picture(data) and not (chosen and data.startswith(chosen.magic)):
        return read_picture(data, wants_one)
    binary = next((each for each in FORMATS.values() if data.startswith(each.magic)), None)
    if binary := binary or (chosen if chosen and not chosen.is_text else None):
        return read_as(binary, data)
    text = unfenced(decode(data, encoding, name))
    del data  # it may be large
    if not text or text.isspace():
        raise PuzzleError("the file is empty")
    if chosen:
        return read_as(chosen, text)
    return recognised(text, by_extension(name.removesuffix(".gz")))


def _with_notes(findings: Iterable[Finding]) -> Iterator[tuple[Entry, list[Note]]]:
    entry = None
    notes: list[Note] = []
    for found in findings:
        if isinstance(found, Note):
            notes.append(found)
            continue
        if entry is not None:
            yield entry, notes
            notes = []
        entry = found
    if entry is not None:
        yield entry, notes


def entries(
    path: Source,
    format: str | None = None,
    encoding: str | None = None,
    transpose: bool = False,
    *,
    wants_one: bool = False,
    index: int | None = None,
) -> Iterator[Entry]:
    """Each puzzle in a file, or in its place the error that it has.

    Notes become warnings: with an `index`, only those on the puzzle of that number. If the caller
    `wants_one`, a picture gives only its largest puzzle.
    """
    name = "standard input" if path == "-" else os.fspath(path)
    count = 0
    errors = 0  # in a row
    try:
        findings = _read(_content(path), name, format, encoding, wants_one and index is None)
        for count, (found, notes) in enumerate(_with_notes(findings), 1):
            place = f"{name}, puzzle {count}" if count > 1 else name
            for note in notes if index in (None, count) else ():
                if not (transpose and isinstance(note, OrderNote)):
                    warnings.warn(f"{place}: {note}", stacklevel=2)
            if isinstance(found, Puzzle):
                errors = 0
                yield transposed(found) if transpose else found
            elif (errors := errors + 1) <= _MOST_ERRORS:
                yield PuzzleError(f"{place}: {found}")
            else:
                raise PuzzleError(
                    f"the reading stops at the limit of {_MOST_ERRORS} errors in a row"
                )
        if not count:
            raise PuzzleError("the file holds no puzzle")
    except PuzzleError as error:
        yield PuzzleError(f"{name}: {error}")
    except MemoryError:
        yield PuzzleError(f"{name}: there is not enough memory to read it")


def all_puzzles(found: Iterable[Entry]) -> list[Puzzle]:
    puzzles = []
    for entry in found:
        if isinstance(entry, PuzzleError):
            raise entry
        puzzles.append(entry)
    return puzzles


def load_all(
    path: Source, format: str | None = None, *, encoding: str | None = None
) -> list[Puzzle]:
    """Read every puzzle in a file.

    `path`, `format` and `encoding` are those of `load`.

    Returns:
        A list of puzzles.

    Raises:
        PuzzleError: One of them cannot be read.

    Example:
        >>> len(load_all("examples/puzzles/teapot.non"))
        1
    """
    return all_puzzles(entries(path, format, encoding))


def load(path: Source, format: str | None = None, *, encoding: str | None = None) -> Puzzle:
    """Read the one puzzle in a file. Whatever had to be assumed is reported as a warning.

    Args:
        path: A file in any known format, or a screenshot or a photo, whose largest puzzle is
            taken. `-` is standard input. A puzz.link URL or a Pattern game ID will do too.
        format: The name of the format. By default it is recognised.
        encoding: The code page of a text that is not in Unicode. By default, Windows-1252.

    Returns:
        A `Puzzle`.

    Raises:
        PuzzleError: The file cannot be read, or holds several puzzles. The message names the file,
            the line and the cause.

    Example:
        >>> load("examples/puzzles/teapot.non")
        <Puzzle 'Teapot' 15×13>
    """
    puzzles = all_puzzles(entries(path, format, encoding, wants_one=True))
    if len(puzzles) > 1:
        raise PuzzleError(f"{os.fspath(path)} holds {len(puzzles)} puzzles; load_all reads them")
    return puzzles[0]
