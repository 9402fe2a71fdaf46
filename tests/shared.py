"""Where the tests find their files. Other people's puzzles lie beside the checkout."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples" / "puzzles"
OUTSIDE = ROOT.parent / "shared" / "puzzles"
PUBLISHED = ("survey", "hard", "formats")


def outside(name):
    """The path of an outside file. The test is skipped if it is not there."""
    if not (OUTSIDE / name).exists():
        pytest.skip(f"needs ../shared/puzzles/{name}; see docs/architecture.md")
    return OUTSIDE / name


def verdicts():
    """The expected status of each published puzzle, or None if no table gives it."""
    if not (table := OUTSIDE / "expected.tsv").exists():
        found = sorted(path for folder in PUBLISHED for path in OUTSIDE.glob(f"{folder}/**/*.*"))
        return dict.fromkeys(path.relative_to(OUTSIDE).as_posix() for path in found)
    listed = dict(line.split("\t") for line in table.read_text().splitlines()[1:])
    # The table says multiple, which is what comes of reading this bitmap without its row padding.
    # It shows concentric squares, and line logic alone solves it.
    return listed | {"formats/other/test.pbm": "unique"}
