"""Every method on the same puzzles, and the published sizes of the enumerating encoding."""

import nonogram
from tests.benchmarks.timing import header, row, run_parts
from tests.shared import EXAMPLES, PUZZLES

LIMIT = 30


def table():
    puzzles = {
        "Teapot, 15 × 13": nonogram.load(EXAMPLES / "teapot.non"),
        "Sailboat, colour": nonogram.load(EXAMPLES / "sailboat.xml"),
        "crossword": nonogram.load(EXAMPLES / "crossword.json"),
        "P200, 25 × 25": nonogram.load(PUZZLES / "formats/dzn/nonogram_p200.dzn"),
        "10-Dom": nonogram.load(PUZZLES / "hard/dom_10.non"),
        "webpbn 529, 45 × 45": nonogram.load(PUZZLES / "survey/webpbn-00529.non"),
    }
    header("seconds", *puzzles)
    for method in nonogram.METHODS:
        nonogram.solve(puzzles["Teapot, 15 × 13"], method)
        words = {"error": "refused", "stalled": "stalled"}
        row(
            f"`{method}`",
            *(
                f"over {LIMIT}" if r.timed_out else words.get(r.status, f"{r.seconds:.3f}")
                for r in nonogram.solve_all(puzzles.values(), method, timeout=LIMIT)
            ),
        )


def encodings():
    header("taai2016", "`sat-enum` clauses", "s", "`sat-order` clauses", "s")
    for number, puzzle in enumerate(nonogram.load_all(PUZZLES / "tournament/taai2016.txt")[:5], 1):
        results = [nonogram.solve(puzzle, method, 1, 60) for method in ("sat-enum", "sat-order")]
        cells = (
            (f"{r.stats['clauses']:,}", "over 60" if r.timed_out else f"{r.seconds:.2f}")
            for r in results
        )
        row(number, *(cell for pair in cells for cell in pair))


if __name__ == "__main__":
    run_parts(table, encodings)
