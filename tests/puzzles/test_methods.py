"""The classic methods, and their models as files."""

import shutil
import subprocess
import sys

import highspy
import pytest
from hypothesis import given
from pysat.formula import CNF
from pysat.solvers import Cadical195

import nonogram
from nonogram import Puzzle, PuzzleError, solve
from nonogram.methods.job import Job
from nonogram.methods.models.cnf import enumerated
from nonogram.methods.models.placements import all_placements
from tests.effort import examples
from tests.puzzles.oracle import all_solutions, puzzles
from tests.shared import EXAMPLES, ROOT, outside

needs_minizinc = pytest.mark.skipif(not shutil.which("minizinc"), reason="needs MiniZinc")
GENERAL = [
    "astar-gac",
    "sat-enum",
    "mip",
    "mip-flow",
    pytest.param("minizinc", marks=needs_minizinc),
]
GENERIC_MODEL = ROOT / "nonogram/methods/nonogram.mzn"
plain_puzzles = puzzles(colors=["#"], blots=False)


@pytest.mark.parametrize("method", GENERAL)
@examples(1 / 6)
@given(puzzles(side=4) | puzzles(patterns=True, side=3))
def test_all_methods_find_the_same_solutions(method, puzzle):
    assert sorted(solve(puzzle, method, 0).solutions) == all_solutions(puzzle)


@given(plain_puzzles)
def test_the_order_encoding(puzzle):
    assert sorted(solve(puzzle, "sat-order", 0).solutions) == all_solutions(puzzle)


@pytest.mark.parametrize("method", ["auto", *GENERAL])
def test_colour_order(method):
    events = []
    result = solve(nonogram.load(EXAMPLES / "color-order.json"), method, 0, on_event=events.append)
    assert sorted(map("/".join, result.solutions)) == ["rrgb/bbrg/bbbb/grbg", "rrgb/brrg/bbbb/grbg"]
    assert [event.kind for event in events].count("solution") == 2


@pytest.mark.slow
@pytest.mark.parametrize("method", GENERAL)
def test_timeout_and_most_solutions(method):
    puzzle = Puzzle([[1]] * 12, [[1]] * 12)
    assert len(solve(puzzle, method, 3).solutions) == 3
    assert solve(puzzle, method, 0, timeout=0.5).timed_out


@pytest.mark.parametrize(
    ("method", "instead"), [("astar-gac", "auto"), ("sat-enum", "auto"), ("mip", "mip-flow")]
)
def test_too_many_placements_are_refused(method, instead):
    with pytest.raises(PuzzleError, match=f"row 1, with .* placements.*Use the method {instead}"):
        solve(Puzzle([[1] * 20] * 90, [[1] * 20] * 90), method)


def test_a_method_says_what_it_cannot_take(monkeypatch):
    with pytest.raises(PuzzleError, match="black-and-white"):
        solve(nonogram.load(EXAMPLES / "sailboat.xml"), "sat-order")
    with pytest.raises(PuzzleError, match="pattern clues"):
        solve(nonogram.load(EXAMPLES / "crossword.json"), "overlap")
    monkeypatch.setitem(sys.modules, "highspy", None)
    with pytest.raises(PuzzleError, match=r"pip install '\.\[mip\]'"):
        solve(Puzzle([[1]], [[1]]), "mip")


def test_three_placements():
    job = Job(Puzzle([[2, 6]], [[]] * 10))
    assert len(all_placements(job, "", 100, "")[0]) == 3


@pytest.mark.slow
def test_the_published_sizes_of_the_enumerating_encoding():
    first = nonogram.load_all(outside("tournament/taai2016.txt"))[:5]
    counts = [sum(Job(p).automata.dfa(clue, 25).count(25) for clue in p.clues) for p in first]
    assert [25 * n + 50 for n in counts] == [4_490_150, 6_117_950, 5_154_775, 6_533_650, 5_212_475]
    assert enumerated(Job(first[0]), len).clauses == 4_490_150


@examples(1 / 5)
@given(plain_puzzles | puzzles(side=3))
def test_exported_models_give_the_same_verdict(tmp_path_factory, puzzle):
    solvable, path = bool(all_solutions(puzzle)), tmp_path_factory.mktemp("lp") / "model.lp"
    for method in (None, "sat-enum"):
        formula = CNF(from_string=nonogram.export(puzzle, "cnf", method))
        with Cadical195(bootstrap_with=formula.clauses) as solver:
            assert solver.solve() == solvable
    for method in ("mip", "mip-flow"):
        path.write_text(nonogram.export(puzzle, "lp", method))
        highs = highspy.Highs()
        highs.silent()
        assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
        highs.run()
        assert highs.modelStatusToString(highs.getModelStatus()) == (
            "Optimal" if solvable else "Infeasible"
        )


def by_generic_model(data):
    command = ["minizinc", "--solver", "gecode", "-a", GENERIC_MODEL, data]
    printed = subprocess.check_output(command, text=True)
    return [grid.split() for grid in printed.split("----------")[:-1]]


@needs_minizinc
def test_the_generic_model(tmp_path):
    puzzle = nonogram.load(EXAMPLES / "teapot.non")
    nonogram.save(puzzle, tmp_path / "teapot.dzn")
    assert by_generic_model(tmp_path / "teapot.dzn") == [list(puzzle.goal)]


@pytest.mark.slow
@needs_minizinc
def test_p200_by_both_minizinc_routes():
    path = outside("formats/dzn/nonogram_p200.dzn")
    expected = solve(nonogram.load(path)).solutions
    assert by_generic_model(path) == solve(nonogram.load(path), "minizinc").solutions == expected
