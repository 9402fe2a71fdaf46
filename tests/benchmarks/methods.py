"""Every method on the same puzzles, and the sizes of the two SAT encodings.

usage: python -m tests.benchmarks.methods [PART...] [FOLDER...]
"""

import nonogram
from tests.benchmarks.puzzles import dominoes, given_puzzles, noise, tournament_like
from tests.benchmarks.timing import header, row, run_parts
from tests.shared import EXAMPLES

LIMIT = 10


def table():
    puzzles = {
        "Teapot, 15 × 13": nonogram.load(EXAMPLES / "teapot.non"),
        "Sailboat, colour": nonogram.load(EXAMPLES / "sailboat.xml"),
        "crossword": nonogram.load(EXAMPLES / "crossword.json"),
        "10-Dom": dominoes(10),
        "noise, 25 × 25": noise(25, 0.45, 0),
    }
    puzzles = {name: found[0] for name, found in given_puzzles().items()} or puzzles
    header("seconds", *puzzles)
    for method in nonogram.METHODS:
        nonogram.solve(dominoes(2), method)
        words = {"error": "refused", "stalled": "stalled"}
        row(
            f"`{method}`",
            *(
                f"over {LIMIT}" if r.timed_out else words.get(r.status, f"{r.seconds:.3f}")
                for r in nonogram.solve_all(puzzles.values(), method, timeout=LIMIT)
            ),
        )


def encodings():
    header("puzzle", "`sat-enum` clauses", "s", "`sat-order` clauses", "s")
    puzzles = next(iter(given_puzzles().values()), tournament_like(1000))
    for number, puzzle in enumerate(puzzles[:3], 1):
        results = [nonogram.solve(puzzle, method, 1, 60) for method in ("sat-enum", "sat-order")]
        cells = (
            (f"{r.stats['clauses']:,}", "over 60" if r.timed_out else f"{r.seconds:.2f}")
            for r in results
        )
        row(number, *(cell for pair in cells for cell in pair))


if __name__ == "__main__":
    run_parts(table, encodings)
