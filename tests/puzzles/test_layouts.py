"""Files of bare numbers are read right or refused, whatever their layout."""

import json
import random
from collections import Counter

import pytest

import nonogram
from nonogram import Puzzle, PuzzleError
from nonogram.cli import main
from tests.puzzles import fuzz
from tests.puzzles.layouts import outcomes
from tests.shared import outside

TALL = ["####", "#...", "###.", "#...", "#...", "##.."]
ROWS, COLUMNS = "4\n1\n3\n1\n1\n2", "6\n1 1 1\n1 1\n1"


@pytest.mark.slow
def test_random_layouts(tmp_path):
    sound, mistyped = (
        Counter(outcome for outcome, _ in outcomes(random.Random(1), 120, tmp_path, has_typo))
        for has_typo in (False, True)
    )
    assert sound["right"] >= 118 and mistyped["refused"] >= 80
    assert {"unsolvable on a guess", "another puzzle"}.isdisjoint(sound + mistyped)


@pytest.mark.parametrize("name", ["a.txt", "a.nin", "a.mk", "a.cwd"])
@pytest.mark.parametrize("size", ["6 4", "4 6", "6\n4"])
def test_the_rows_come_first(read, name, size):
    assert read(f"{size}\n{ROWS}\n{COLUMNS}", name).clues == Puzzle.from_grid(TALL).clues
    is_as_named = name != "a.txt" and size.startswith("4" if name == "a.nin" else "6")
    assert ("--transpose" in read.notes) != is_as_named


def test_transposing(command, tmp_path):
    (path := tmp_path / "a.txt").write_text(f"6 4\n{COLUMNS}\n{ROWS}")
    assert "--transpose" in command(main, "solve", path)[2]
    _, printed, notes = command(main, "solve", path, "--transpose", "--json")
    assert (json.loads(printed)["solutions"], notes) == ([TALL], "")
    stored = Puzzle.from_grid(["#r.", "..r"], givens=["#??", "???"], title="T")
    nonogram.save(stored, path := tmp_path / "a.json")
    command(main, "convert", path, "--transpose", "-o", path)
    assert nonogram.load(path) == Puzzle.from_grid(
        ["#.", "r.", ".r"], givens=["#?", "??", "??"], title="T"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            f"6 4\n{ROWS}\n5\n1 1 1\n1 1\n1",
            r"sizes on top \(6 rows from line 2, 4 columns from line 8\), the rows have 12 .* 11",
        ),
        (f"6 4\n{ROWS}\n6\n1 1 1\n1 1", r"there are 9 clues, and not 6 \+ 4"),
        (f"{ROWS}\n\n6\n1 l 1\n1 1\n1", "line 9: expected a whole number, found 'l'"),
        ("6 4\n1 4\n1 1\n1 3\n1 1\n1 1\n1 2\n1 6\n2 1 1 1\n2 1 1\n1 1", "the count on line 9"),
        ("1 1\n1\n&\n3\n0\n0", "column 1, clue 3, needs 3 cells but has 2"),
        ("rows = [[2.1], [1]]\ncols = [[1], [2], [], [1]]", "found '2.1'"),
        ("1.5\n2.25\n\n3.5\n1.0", "found '1.5'"),
        ("2/1/1/2/3.1", "With no size .* the rows have 7 black cells"),
    ],
)
def test_a_guess_that_does_not_add_up_is_refused(read, text, message):
    with pytest.raises(PuzzleError, match=message):
        read(text)


def test_a_slip_in_a_named_layout_is_left_to_the_solver(read):
    assert "but the columns have 3" in nonogram.solve(read("2 2\n1\n1\n1\n2", "a.nin")).reason


@pytest.mark.parametrize(
    "text",
    [
        'rows = [\n  r"A[B,C]",  # top\n  r"(D|E)F",\n]\ncols = [r"AD", r"[^C,]\\w"]\nprint(rows)',
        "{'columns': ['AD', '[^C,]\\\\w'], 'rows': [['A.', '.[BC]'], '(D|E)F']}",
        "const rows = [/A[BC]/, /(?<x>D|E)F/];\nconst cols = [/AD/, /[^C]F/];",
        "Rows:\nA[BC]\n(D|E)F\n\nColumns:\nAD\n[^C]F\n",
        "rows: A[BC]{1,2}, (D|E)F\ncolumns: AD, [^C]F",
    ],
)
def test_pasted_patterns(read, text):
    assert nonogram.solve(read(text)).solutions == [["AB", "DF"]]


@pytest.mark.parametrize(
    ("rows", "columns", "answer"),
    [
        ("A[BC], (D|E)F", "AD, [^C]F", ["AB", "DF"]),
        ('["1[23]", "4{1,2}"]', '["[0-9]4", "[^3]+"]', ["12", "44"]),
        (r"2, #\.", "2, 1", ["##", "#."]),
    ],
)
def test_typed_patterns(command, rows, columns, answer):
    printed = command(main, "solve", "--json", "--rows", rows, "--columns", columns)[1]
    assert json.loads(printed)["solutions"] == [answer]


@pytest.mark.parametrize(
    "text", ["rows: many\ncolumns: few", "rows = data[0]\ncols = data[1]", "rows: 1, x\ncols: 1"]
)
def test_words_are_not_patterns(read, text):
    with pytest.raises(PuzzleError):
        read(text)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("folder", ["bare", "pasted"])
def test_other_peoples_layouts(folder):
    checked = 0
    for line in outside(f"{folder}/expected.tsv").read_text().splitlines()[1:]:
        name, right = line.split("\t")
        grid = right.split()[0].rstrip(";,").split("/")
        if not "".join(grid).strip("#.ABCDF"):
            (found,) = nonogram.solve(nonogram.load(outside(f"{folder}/{name}"))).solutions
            flipped = [*map("".join, zip(*found, strict=True))]
            assert grid in (found, flipped if "transpose" in right else found), name
            checked += 1
    assert checked > 12


def test_the_fuzzer_starts_from_files_that_are_read():
    counts = [fuzz.check(data) for data in fuzz.seeds()]
    assert len(counts) > 40 and counts.count(1) >= len(counts) - 2
