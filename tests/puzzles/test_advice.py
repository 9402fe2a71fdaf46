"""Hints, reviews, and puzzles from pictures."""

from dataclasses import replace

import pytest
from hypothesis import given
from PIL import Image, ImageDraw

import nonogram
from nonogram import Puzzle, PuzzleError, check, hint
from tests.effort import examples
from tests.puzzles.oracle import agrees, all_solutions, puzzles, random_puzzle
from tests.shared import EXAMPLES, outside

TEAPOT = nonogram.load(EXAMPLES / "teapot.non")
DIAGONALS = Puzzle([[1], [1]], [[1], [1]])


@examples(1 / 2)
@given(puzzles() | puzzles(patterns=True, side=3))
def test_following_the_hints_solves_the_puzzle(puzzle):
    solutions, step = all_solutions(puzzle), hint(puzzle)
    if not solutions:
        anything = f"[{puzzle.alphabet}]*"
        clues = [clue if i in step.lines else anything for i, clue in enumerate(puzzle.clues)]
        alone = replace(puzzle, rows=clues[: puzzle.height], columns=clues[puzzle.height :])
        assert step.kind == "conflict" and nonogram.solve(alone, "sat-enum").status == "unsolvable"
        return
    while step.kind != "solved":
        kept = [grid for grid in solutions if agrees("".join(grid), "".join(step.grid))]
        assert step.cells and kept and (kept == solutions or step.kind == "guess")
        solutions, step = kept, hint(puzzle, step.grid)
    assert [step.grid] == solutions


def test_a_hint_in_words():
    step = hint(Puzzle([[6, 3, 2]], [r"#|\."] * 15))
    assert step.text == "row 1, clue 6 3 2: the 6 covers cells 3–6 wherever it slides"
    assert step.grid == ["??####?????????"]


def test_a_contradiction_when_no_line_helps():
    puzzle = next(
        p
        for p in map(random_puzzle, [9] * 99, [0.4] * 99, range(99))
        if check(p).difficulty == "probe"
    )
    step = hint(puzzle, nonogram.solve(puzzle, "line").partial)
    assert step.kind == "contradiction" and "if it were" in step.text


def test_mistakes_are_shown_and_any_solution_is_accepted():
    wrong = ["#" + "?" * 14, *["?" * 15] * 12]
    assert (hint(TEAPOT, wrong).kind, hint(TEAPOT, wrong).cells) == ("mistake", ((0, 0),))
    assert hint(replace(DIAGONALS, goal=("#.", ".#")), [".#", "#."]).kind == "solved"


def test_a_typing_slip_is_found():
    step = hint(replace(TEAPOT, rows=(*TEAPOT.rows[:5], [2, 8, 2], *TEAPOT.rows[6:])))
    assert 5 in step.lines and len(step.lines) < 14
    assert "row 6 were 2 9 2 instead of 2 8 2" in step.text


@given(puzzles())
def test_check_marks_the_differences_and_offers_givens(puzzle):
    solutions, review = all_solutions(puzzle), check(puzzle)
    assert (review.difficulty is not None) == (len(solutions) == 1)
    if 1 < len(solutions) < 50:
        cells = zip(*map("".join, solutions), strict=True)
        assert "".join(review.common) == "".join(c[0] if len(set(c)) == 1 else "?" for c in cells)
        assert len(all_solutions(replace(puzzle, givens=review.givens))) == 1


@pytest.mark.parametrize(
    ("number", "difficulty"), [("00001", "overlap"), ("00023", "probe"), ("06574", "search")]
)
def test_difficulty(number, difficulty):
    assert check(nonogram.load(outside(f"survey/webpbn-{number}.non"))).difficulty == difficulty


def test_make(tmp_path):
    image = Image.new("RGBA", (400, 200))
    ImageDraw.Draw(image).rectangle((100, 0, 199, 99), "#cc0000")
    ImageDraw.Draw(image).rectangle((200, 100, 299, 199), "#0000aa")
    image.save(path := tmp_path / "tiles.png")
    assert nonogram.make(path, 4).goal == ("##..", "##..", "..##", "..##")
    assert nonogram.make(path, (4, 2)).goal == (".#..", "..#.")
    colored = nonogram.make(path, (8, 2), colors=2)
    assert [colored.colors.get(row[3 + i]) for i, row in enumerate(colored.goal)] == [
        "#cc0000",
        "#0000aa",
    ]
    assert (colored.title, nonogram.make(path).width) == ("tiles", 30)
    with pytest.raises(PuzzleError, match="limits"):
        nonogram.make(path, 5000)
    (tmp_path / "art.txt").write_text("#.\n##\n")
    assert nonogram.make(tmp_path / "art.txt", 4).goal == ("##..", "##..", "####", "####")
