"""Other people's data, which lies beside the checkout and is read in place."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples" / "puzzles"
SHARED = ROOT.parent / "shared"
PUZZLES = SHARED / "puzzles"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def verdicts():
    """The expected status of each puzzle file."""
    if not SHARED.is_dir():
        return {}
    listed = dict(
        line.split("\t") for line in (PUZZLES / "expected.tsv").read_text().splitlines()[1:]
    )
    # The table says multiple, which is what comes of reading this bitmap without its row padding.
    # It shows concentric squares, and line logic alone solves it.
    return listed | {"formats/other/test.pbm": "unique"}
