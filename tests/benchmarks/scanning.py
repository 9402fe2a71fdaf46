"""How often generated pictures are read right, and how long the command takes on real ones.

usage: python -m tests.benchmarks.scanning [generated | mid_game | printed] [COUNT]
       python -m tests.benchmarks.scanning real FOLDER
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from itertools import chain, zip_longest
from multiprocessing import Pool
from pathlib import Path

import pypdfium2

import nonogram
from nonogram import PuzzleError
from nonogram.cli import main
from nonogram.files.pictures import scanned
from tests.benchmarks.timing import header, row
from tests.puzzles.mid_game import OUTCOMES, mid_game, outcome
from tests.puzzles.screens import random_puzzle, screenshot

PUZZLES_IN_A_BOOK = 8
FIRST_SEED = 50_000  # the scanner's constants were set on seeds below 2,000


def _outcome(data, puzzle, marks, *_):
    try:
        return outcome(scanned(data), puzzle, marks)
    except PuzzleError:
        return "refused"


def _outcome_of_screenshot(seed):
    return _outcome(*screenshot(seed))


def _outcome_of_game(seed):
    *drawn, style = mid_game(seed)
    return _outcome(*drawn), style["done_clues"]


def _for_each_seed(function, count):
    with Pool() as pool:
        return pool.map(function, range(FIRST_SEED, FIRST_SEED + int(count)), chunksize=1)


def generated(count=300):
    counts = Counter(_for_each_seed(_outcome_of_screenshot, count))
    header("outcome", "pictures")
    for verdict in OUTCOMES:
        row(verdict, counts[verdict])


def games(count=300):
    counts = Counter(_for_each_seed(_outcome_of_game, count))
    kinds = sorted({kind for _, kind in counts})
    header("outcome", "pictures", *(f"{kind} clues" for kind in kinds))
    for verdict in OUTCOMES:
        by_kind = [counts[verdict, kind] for kind in kinds]
        row(verdict, sum(by_kind), *by_kind)


def _read_back(seed):
    """For each puzzle of one book, whether a picture of its page gave its clues, in order."""
    rng = random.Random(seed)
    puzzles = [random_puzzle(rng) for _ in range(PUZZLES_IN_A_BOOK)]
    found = []
    with tempfile.TemporaryDirectory() as scratch:
        pack, book, picture = (f"{scratch}/{name}" for name in ("a.json", "a.pdf", "a.png"))
        nonogram.save(puzzles, pack)
        main(["print", pack, "-o", book, "--paper", rng.choice(["a4", "letter"])])
        for page in pypdfium2.PdfDocument(book):
            if "Answers" in page.get_textpage().get_text_range():
                break
            page.render(scale=rng.choice([150, 200, 300]) / 72).to_pil().save(picture)
            with suppress(PuzzleError):
                found += nonogram.load_all(picture)
    return [bool(read) and read.clues == meant.clues for meant, read in zip_longest(puzzles, found)]


def printed(count=20):
    results = Counter(chain.from_iterable(_for_each_seed(_read_back, count)))
    header("puzzles", "read back")
    row(results.total(), results[True])


def real(folder):
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    header("picture", "size", "status", "notes", "seconds")
    for path in sorted(Path(folder).rglob("*.*g")):
        start = time.perf_counter()
        command = [sys.executable, "-m", "nonogram", "solve", "--json", path]
        ended = subprocess.run(command, capture_output=True, text=True)
        seconds = time.perf_counter() - start
        result = json.loads(ended.stdout)
        size = "".join(f"{len(grid[0])} × {len(grid)}" for grid in result["solutions"][:1])
        row(path.name, size, result["status"], ended.stderr.count("note:"), f"{seconds:.1f}")


if __name__ == "__main__":
    part, *arguments = sys.argv[1:] or ["generated"]
    {"generated": generated, "mid_game": games, "printed": printed, "real": real}[part](*arguments)
