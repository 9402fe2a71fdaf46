"""Fuzz the readers with atheris. Each must give puzzles or a `PuzzleError`, and nothing else.

usage: python -m tests.puzzles.fuzz FOLDER [LIBFUZZER_OPTION...]
"""

import io
import json
import sys
import warnings
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

PASTED = [
    "3 2\n\n2\n1 1\n--\n2\n1\n1\n110\n101",
    "2\n3\n1 2\n2 1 1\n1 2\n1 1\n1 1",
    "# rows\n2\n1,1\n# columns\n2\n1\n1",
    "Row 1: 2\nRow 2: 1 1\nCol 1: 2\nCol 2: 1\nCol 3: 1",
    'rows = [r"(A)\\1", "[BC]+"]\ncols = [/A./, /.C/]',
    '[{"patternsX": [["(?<a>.)\\\\k<a>"]], "patternsY": [["A{,2}|."], ["\\\\cA|A"]]}]',
]


def formats():
    from nonogram.files.registry import FORMATS

    return [None, *FORMATS]


def check(data):
    """The first byte chooses the format, or none. Gives how many puzzles were read."""
    from nonogram import Puzzle, PuzzleError
    from nonogram.files.reading import entries
    from nonogram.formats import native

    chosen = formats()[data[0] % len(formats())] if data else None
    stdin = io.TextIOWrapper(io.BytesIO(data[1:]))
    with warnings.catch_warnings(action="ignore"), patch.object(sys, "stdin", stdin):
        found = list(entries("-", chosen))
    assert found and all(isinstance(entry, Puzzle | PuzzleError) for entry in found)
    puzzles = [entry for entry in found if isinstance(entry, Puzzle)]
    for puzzle in puzzles:
        text = native.write([puzzle])
        assert json.loads(text) and next(iter(native.read(text))).clues == puzzle.clues
    return len(puzzles)


def seeds():
    import nonogram
    from nonogram.files.registry import FORMATS

    yield from (b"\0" + text.encode() for text in PASTED)
    for rows in (["##.", "#.#", ".##"], ["#r.", "rr#", "..#"]):
        puzzle = nonogram.Puzzle.from_grid(rows, title="T")
        for number, each in enumerate(FORMATS.values(), 1):
            if "colours" in each.holds or not puzzle.has_colors:
                with suppress(nonogram.PuzzleError):
                    content = each.module.write([puzzle])
                    content = content.encode() if isinstance(content, str) else content
                    yield from (bytes([first]) + content for first in (0, number))


def main(folder, *options):
    import atheris

    with atheris.instrument_imports(include=["nonogram.files", "nonogram.formats"]):
        starts = list(seeds())
        for data in starts:
            check(data)  # which imports each reader
    corpus = Path(folder, "readers")
    corpus.mkdir(parents=True, exist_ok=True)
    for number, data in enumerate(starts):
        (corpus / f"seed-{number}").write_bytes(data)
    flags = [f"-artifact_prefix={folder}/", "-max_len=400", "-timeout=5", *options]
    atheris.Setup([sys.argv[0], str(corpus), *flags], check)
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
