"""How often generated pictures are read right, and how long the command takes on real ones.

usage: python -m tests.benchmarks.scanning [generated [COUNT] | real FOLDER]
"""

import json
import os
import subprocess
import sys
import time
from collections import Counter
from pathlib import Path

from nonogram import PuzzleError
from nonogram.files.pictures import scanned
from tests.benchmarks.timing import header, row
from tests.puzzles.screens import screenshot

FIRST_SEED = 50_000  # the scanner's constants were set on seeds below 2,000


def outcome(seed):
    """What became of the clues, and whether the player's marks were read right too."""
    data, puzzle, marks = screenshot(seed)
    try:
        scan = scanned(data)
    except PuzzleError:
        return "refused", False
    if scan.problem:
        return "refused", False
    verdict = "right" if scan.puzzle.clues == puzzle.clues else "wrong"
    has_marks = (scan.puzzle.saved or ("?" * puzzle.width,) * puzzle.height) == marks
    return verdict + ", with a note" * bool(scan.notes), has_marks


def generated(count=300):
    found = [outcome(FIRST_SEED + number) for number in range(int(count))]
    counts = Counter(verdict for verdict, _ in found)
    header("outcome", "pictures")
    for verdict in ("right", "right, with a note", "refused", "wrong, with a note", "wrong"):
        row(verdict, counts[verdict])
    row("every mark right", sum(has_marks for _, has_marks in found))


def real(folder):
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    header("picture", "size", "status", "notes", "seconds")
    for path in sorted(Path(folder).glob("*.*g")):
        start = time.perf_counter()
        command = [sys.executable, "-m", "nonogram", "solve", "--json", path]
        ended = subprocess.run(command, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        result = json.loads(ended.stdout)
        size = "".join(f"{len(grid[0])} × {len(grid)}" for grid in result["solutions"][:1])
        row(path.name, size, result["status"], ended.stderr.count("note:"), f"{seconds:.1f}")


if __name__ == "__main__":
    part, *arguments = sys.argv[1:] or ["generated"]
    {"generated": generated, "real": real}[part](*arguments)
