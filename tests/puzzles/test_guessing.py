"""What the manual describes has one meaning. Any other reading is a guess, and is treated so."""

import json
import time
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nonogram
from nonogram import Puzzle, PuzzleError
from nonogram.cli import main
from nonogram.driver.verdict import trial
from nonogram.formats.lists import from_lists
from nonogram.formats.parts import choice
from nonogram.formats.parts.text import Line
from tests.puzzles.oracle import puzzles, random_puzzle
from tests.shared import outside

# With its first number taken as a size, each list is 5 long. Without, each is 6 long.
TWO_WAYS = "5\n1 1\n1 2\n1 1\n4\n2\n\n5\n1 1\n1 3\n1 2\n3\n1"
NO_SOLUTION = "3 3\n1 1\n0\n0\n#\n0\n2\n0"  # though it adds up


def typed(clues):
    return ", ".join(" ".join(str(block) for block in clue) or "0" for clue in clues)


@given(puzzles(colors=["#"], blots=False, givens=False), st.randoms(use_true_random=False))
def test_typed_clues_have_one_meaning(puzzle, rng):
    rows, columns = (rng.sample(side, len(side)) for side in (puzzle.rows, puzzle.columns))
    found, _ = from_lists([Line(1, typed(rows)), Line(2, typed(columns))])
    assert found.clues == Puzzle(rows, columns).clues


@pytest.mark.parametrize(
    ("rows", "columns"), [("1 1, 0, 0", "0, 2, 0"), ("2, 2, 2", "2, 2, 2"), ("1 1", "2")]
)
def test_another_cut_does_not_rescue_typed_clues(command, rows, columns):
    status, printed, _ = command(main, "solve", "--json", "--rows", rows, "--columns", columns)
    assert (status, json.loads(printed)["status"]) == (1, "unsolvable")


def test_a_reading_that_would_work_is_named(read):
    assert read("rows:\n1\n1\n\n1\ncolumns:\n3", "a.txt").height == 4
    assert read("Row clues:\n1\n1\n\n1\nColumn clues:\n3").height == 4
    assert "would have a solution with empty lines as spacing" in read.notes


def test_two_readings_with_solutions_are_both_named(read):
    assert read(TWO_WAYS).width == 5
    assert "a size before each list (5 rows" in read.notes and "no size (6 rows" in read.notes


def test_the_clock_does_not_choose(read, monkeypatch):
    hours = iter(range(0, 10**12, 3600))
    monkeypatch.setattr(time, "monotonic", lambda: next(hours))
    assert read(TWO_WAYS).width == 5 and "but has a solution" in read.notes


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (NO_SOLUTION, r"With the sizes on top \(3 rows .* there is no solution"),
        ("0/2/0/1.1/0/0", "With no size .* there is no solution"),
        ("2 2\n1\nl\n#\n1\n1", "line 3: expected a whole number, found 'l'"),
        ("rows\n1\nq\n1\ncolumns\n1 1", "line 3: 'q' is no clue"),
        ("Row clues:\n1\nw\n1\nColumn clues:\n1 1", "line 3: 'w' is no clue"),
        ("rows = [[1], [`]]\ncols = [[2]]", "found '`'"),
        ("Row 1: 1\nRow 3: 1\nCol 1: 2", "line 2: this is clue number 3, but there is no number 2"),
        ("rows = [[3]] * 3\ncols = [[3]] * 3", "line 1: code is not run"),
        ("Row clues:\nnone\n1\nColumn clues:\n1", "line 2: expected a clue, found 'none'"),
        ("rows: 1 2, 3,\n2\ncols: 2, 2,\n2, 1", "cut at every comma .* the rows have 8"),
        ("rows: 1O\ncols: " + "1, " * 10, "line 1: '1O' has the letter O"),
    ],
)
def test_a_guess_without_a_solution_is_an_error(read, text, message):
    with pytest.raises(PuzzleError, match=message):
        read(text)


def test_nor_is_it_unsolvable_when_only_a_long_search_shows_that(command, tmp_path, monkeypatch):
    monkeypatch.setattr(choice, "trial", lambda puzzle: nonogram.Result(status="stalled"))
    (path := tmp_path / "a.txt").write_text(NO_SOLUTION)
    for arguments in ["solve"], ["solve", "--transpose"], ["solve", "--jobs=2"], ["check"]:
        status, _, message = command(main, *arguments, path)
        assert status == 2 and "were read with the sizes on top" in message
    with pytest.warns(UserWarning):
        assert nonogram.solve(replace(nonogram.load(path))).status == "unsolvable"


@given(puzzles() | puzzles(patterns=True))
def test_a_trial_agrees_with_solve(puzzle):
    assert trial(puzzle).status == nonogram.solve(puzzle).status


def test_a_trial_that_runs_out_has_no_verdict():
    result = trial(random_puzzle(40, 0.35), most=0, line_solves=100)
    assert result.status in ("stalled", "solved", "multiple") and not result.complete


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_other_peoples_files():
    lines = outside("misread/expected.tsv").read_text().splitlines()[1:]
    for name, right in (line.split("\t") for line in lines):
        (result,) = nonogram.solve_all([outside(f"misread/{name}")])
        if result.status == "error":
            assert "error" in right, name
        elif "/" in right:
            assert result.solutions == [right.split()[0].rstrip(";").split("/")], name
        assert result.status != "unsolvable", name
