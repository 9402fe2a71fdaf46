"""What `auto` loses where python-sat is not installed, in seconds of processor time.

usage: python -m tests.benchmarks.without_sat [FOLDER...]
"""

import time
from unittest.mock import patch

import nonogram
from tests.benchmarks.hard_puzzles import single_puzzles, warm_up
from tests.benchmarks.timing import header, row

LIMIT = 60  # seconds


def timed(puzzle):
    started = time.process_time()
    result = nonogram.solve(puzzle, timeout=LIMIT)
    return result, f"{time.process_time() - started:.2f}"


def main():
    header("puzzle", "with SAT", "s", "without", "s")
    warm_up("auto", "sat-order")
    unaffected = 0
    for name, puzzle in single_puzzles().items():
        usual, usual_seconds = timed(puzzle)
        if "clauses" not in usual.stats and not usual.timed_out:
            unaffected += 1
            continue
        with patch("nonogram.methods.cadical.Cadical195", None):
            without, seconds = timed(puzzle)
        row(name, usual.status, usual_seconds, without.status, seconds)
    print(f"\n{unaffected} more are settled before SAT")


if __name__ == "__main__":
    main()
