"""Checking from the drawing, mending, generating, playing, and the local search."""

import json
from dataclasses import replace
from itertools import islice, product
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nonogram
from nonogram import Puzzle, PuzzleError, check, generate, solve
from nonogram.advice.designing.givens import few_givens
from nonogram.advice.designing.mending import fair
from nonogram.advice.designing.sketch import Sketch
from nonogram.cli import main
from nonogram.methods.auto.local import by_reflections
from nonogram.methods.auto.nearby import rivals
from nonogram.methods.auto.sweeps import Reflections
from nonogram.methods.job import Job
from nonogram.methods.logic.deduce import new_board
from nonogram.views.results import differences
from tests.benchmarks.designing import drawing
from tests.puzzles.oracle import all_solutions, puzzles, random_puzzle

KINDS = ["overlap", "line", "probe", "search"]


@given(puzzles())
def test_a_local_search_rests_only_at_a_solution(puzzle):
    board, solutions = new_board(job := Job(puzzle)), all_solutions(puzzle)
    if board.propagate():
        search = Reflections(board)
        search.start(Random(0).random, True)
        found = search.run(20_000, 0.5, 0.04, 0.002, 0.1)
        assert found is None or job.grid(found) in solutions


@pytest.mark.parametrize("rows_lead", [True, False])
@given(puzzles(side=7))
def test_each_line_takes_its_best_placement(rows_lead, puzzle):
    job = Job(puzzle)
    for solution in all_solutions(puzzle)[:5]:
        search = Reflections(new_board(job))
        inks = range(1, len(puzzle.symbols))
        scores = (float(ink == symbol) for symbol in job.symbols(solution) for ink in inks)
        search.start(scores.__next__, rows_lead)
        assert search.run(1, 0.5, 0, 0, 0) == job.symbols(solution)


def test_joining_loose_ends_solves_a_drawing_that_clues_alone_do_not():
    puzzle = drawing(3)
    (board := new_board(job := Job(puzzle))).propagate()
    pulled, plain = (
        next(filter(None, islice(by_reflections(job, board, 1, pulled), 6)), None)
        for pulled in (True, False)
    )
    assert nonogram.is_solution(puzzle, pulled) and plain is None


@given(puzzles(colors=["#", "#r"], side=4))
def test_rivals_are_the_other_solutions(puzzle):
    if solutions := all_solutions(puzzle):
        (board := new_board(job := Job(puzzle))).propagate()
        before = board.rows(puzzle.symbols)
        found = next(rivals(job, board, solutions[0], 10**6), None)
        assert found in solutions[1:] if solutions[1:] else found is None
        assert board.rows(puzzle.symbols) == before


@pytest.mark.parametrize("far", [20, 40, 57])
def test_a_rival_is_found_whose_few_changes_lie_far_apart(far):
    drawn, other = ([["."] * 60 for _ in range(60)] for _ in range(2))
    drawn[0][0] = drawn[far][far] = other[0][far] = other[far][0] = "#"
    drawn, other = (["".join(row) for row in grid] for grid in (drawn, other))
    (board := new_board(job := Job(Puzzle.from_grid(drawn)))).propagate()
    assert next(rivals(job, board, drawn, 10**5)) == other


@pytest.mark.slow
def test_check_starts_from_the_drawing():
    drawn = random_puzzle(80, 0.42)  # far too hard to solve from its clues
    result = check(drawn).result
    assert result.status == "multiple" and result.solutions[0] == list(drawn.goal)
    assert all(nonogram.is_solution(drawn, grid) for grid in result.solutions)


@pytest.mark.parametrize("has_goal", [True, False])
def test_a_large_puzzle_gets_given_cells_even_if_no_proof_is_in_time(has_goal, monkeypatch):
    monkeypatch.setattr("nonogram.advice.designing.givens._SHORT_SEARCH", 0)
    monkeypatch.setattr("nonogram.advice.designing.uniqueness._FOR_LISTING", 0)
    drawn = random_puzzle(24, 0.3)
    review = check(drawn if has_goal else replace(drawn, goal=None))
    result = solve(replace(drawn, givens=tuple(review.givens)), "line")
    assert result.status == "unique" and result.solutions == review.result.solutions[:1]
    assert (result.solutions == [list(drawn.goal)]) == has_goal


@given(puzzles(patterns=True, side=3) | puzzles())
def test_the_givens_leave_the_chosen_solution_and_none_is_needless(puzzle):
    for solution in all_solutions(puzzle)[-1:]:
        givens = few_givens(Job(puzzle), solution, [])
        assert all_solutions(replace(puzzle, givens=tuple(givens))) == [solution]
        for row, column in differences(Job(puzzle).known, givens):
            fewer = [*givens]
            fewer[row] = f"{givens[row][:column]}?{givens[row][column + 1 :]}"
            assert len(all_solutions(replace(puzzle, givens=tuple(fewer)))) > 1


def with_givens(review):
    puzzle = review.result.puzzle
    return replace(puzzle, givens=review.givens or puzzle.givens)


@given(puzzles(patterns=True, side=3) | puzzles(), st.sampled_from(KINDS))
def test_the_givens_reach_the_difficulty_and_none_is_needless(puzzle, difficulty):
    if puzzle.has_patterns and difficulty == "overlap":
        with pytest.raises(PuzzleError, match="the easiest is line"):
            check(puzzle, difficulty=difficulty)
        return
    solutions = all_solutions(puzzle)
    goal = solutions[-1] if solutions else None
    review = check(replace(puzzle, goal=goal), difficulty=difficulty)
    if goal is None:
        assert review.givens is None
        return
    method = "auto" if difficulty == "search" else difficulty
    assert all_solutions(with_givens(review)) == [goal]
    assert solve(with_givens(review), method).status == "unique"
    assert (review.givens is None) == (solve(puzzle, method).status == "unique")
    for row, column in differences(Job(puzzle).known, review.givens or Job(puzzle).known):
        fewer = [*review.givens]
        fewer[row] = f"{fewer[row][:column]}?{fewer[row][column + 1 :]}"
        assert solve(replace(puzzle, givens=fewer), method).status != "unique"


def test_a_unique_puzzle_is_made_easier():
    puzzle = generate(12, "search", seed=1)
    counts = []
    for difficulty in KINDS[:3]:
        review = check(puzzle, difficulty=difficulty)
        assert review.difficulty == "search"
        assert solve(with_givens(review), difficulty).solutions == [list(puzzle.goal)]
        counts.append(len(differences(Job(puzzle).known, review.givens)))
    assert counts == sorted(counts, reverse=True) and counts[0] < 10
    assert check(puzzle, difficulty="search").givens is None


def test_givens_for_a_difficulty_need_no_verdict(monkeypatch):
    monkeypatch.setattr("nonogram.advice.designing.checking._VERDICTS_SHARE", 0)
    review = check(random_puzzle(12, 0.3), 100, difficulty="line")
    assert review.result.timed_out and solve(with_givens(review), "line").status == "unique"


def test_check_proves_a_large_drawing_unique():
    dominoes = [["."] * 17 for _ in range(17)]
    for n in range(0, 16, 2):
        dominoes[n][14 - n : 17 - n] = "###"
        dominoes[n + 1][14 - n] = dominoes[n + 2][14 - n] = "#"
    drawn = Puzzle.from_grid(["".join(row) for row in dominoes])
    assert check(drawn).result.status == solve(drawn, "sat-order").status == "unique"


@pytest.mark.parametrize("difficulty", KINDS)
@given(puzzles(blots=False, givens=False, side=4))
def test_a_mended_picture_is_unique_and_easy_enough(difficulty, puzzle):
    if solutions := all_solutions(puzzle):
        mended = fair(replace(puzzle, goal=solutions[0]), difficulty)
        assert all_solutions(mended) == [list(mended.goal)] and mended.givens is None
        assert KINDS.index(check(mended).difficulty) <= KINDS.index(difficulty)
        if len(solutions) == 1 and KINDS.index(check(puzzle).difficulty) <= KINDS.index(difficulty):
            assert mended.clues == puzzle.clues


def test_mending_knows_which_cells_hold_a_line_together():
    for cells in product(".#", repeat=8):
        text = "".join([*cells[:4], "#", *cells[4:]])
        apart = [complex(*divmod(at, 3)) for at in range(9) if text[at] == "#" and at != 4]
        reached = apart[:1]
        for cell in reached:
            reached += [other for other in apart if abs(other - cell) < 2 and other not in reached]
        sketch = Sketch(Puzzle.from_grid([text[:3], text[3:6], text[6:]]))
        assert sketch.joins(4) == (len(reached) < len(apart))


@pytest.mark.parametrize("seed", range(4))
def test_a_sketch_that_was_changed_is_as_a_new_one(seed):
    sketch, rng = Sketch(random_puzzle(9, 0.4, seed)), Random(seed)
    for _ in range(60):
        sketch.paint(*rng.choice(list(sketch.changes(range(81)))))
        new = Sketch(sketch.finished())
        assert list(sketch.changes(range(81))) == list(new.changes(range(81)))
        assert sketch.board("line").rows(".#") == new.board("line").rows(".#")


@pytest.mark.parametrize("difficulty", ["line", "probe"])
def test_the_gain_of_a_change_is_what_it_would_decide(difficulty):
    sketch = Sketch(Puzzle.from_grid(["#...", ".#..", "....", "####"]))
    board = sketch.board(difficulty)
    assert sketch.gain(board, difficulty, 1, "#") >= 4
    assert sketch.gain(board, difficulty, 1, ".") == 0
    assert board.rows(".#") == ["??..", "??..", "....", "####"]


def test_the_commands_that_mend(command, tmp_path):
    (art := tmp_path / "switch.art").write_text("#..##\n.#.##\n")
    for arguments in (["check", "--fix"], ["make", "--fair"]):
        status, out, err = command(main, *arguments, art, "-o", tmp_path / "fair.non")
        assert status == 0 and "1 marked cell has changed: row" in out + err
        assert solve(nonogram.load(tmp_path / "fair.non"), "line").status == "unique"


@pytest.mark.parametrize(("difficulty", "colors"), [(d, c) for d in KINDS[:3] for c in (1, 3)])
def test_generated_puzzles(difficulty, colors):
    puzzle = generate((12, 9), difficulty, colors, seed=7)
    assert (puzzle.width, puzzle.height, len(puzzle.colors), puzzle.givens) == (12, 9, colors, None)
    assert puzzle == generate((12, 9), difficulty, colors, seed=7) != generate(12, seed=8)
    methods = {kind: solve(puzzle, kind).status for kind in KINDS[:3]}
    assert next(kind for kind in methods if methods[kind] == "unique") == difficulty


@pytest.mark.parametrize(("size", "colors"), [((300, 8), 1), (50, 1), (30, 31)])
def test_large_and_odd_requests(size, colors):
    puzzle = generate(size, "probe", colors, seed=1)
    assert [solve(puzzle, method).status for method in ("line", "probe")] == ["stalled", "unique"]
    assert len(set("".join(puzzle.goal)) - {"."}) == colors


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "colors", "oracle"),
    [(12, 1, "sat-order"), ((60, 14), 1, "sat-order"), (24, 3, "auto")],
)
def test_a_generated_puzzle_that_needs_search(size, colors, oracle):
    puzzle = generate(size, "search", colors, seed=1)
    assert solve(puzzle, "probe").status == "stalled" and len(puzzle.colors) == colors
    result = solve(puzzle, oracle)
    assert result.status == "unique" and result.solutions == [list(puzzle.goal)]


def test_what_cannot_be_generated():
    with pytest.raises(PuzzleError, match="no puzzle of 2 × 2 with the difficulty search"):
        generate((2, 2), "search")
    with pytest.raises(PuzzleError, match="no difficulty 'hard'"):
        generate(5, "hard")


def test_a_pack_is_the_same_on_any_number_of_cores(command):
    one, two = (
        command(main, "generate", "8", "--seed=3", "--count=3", f"--jobs={n}") for n in (1, 2)
    )
    assert one == two and one[1].count("====") == 2


def test_cores_race_on_one_puzzle(command, tmp_path):
    nonogram.save(puzzle := random_puzzle(25, 0.35), tmp_path / "a.non")
    result = json.loads(command(main, "solve", tmp_path / "a.non", "--jobs=2", "--json")[1])
    assert result["status"] == "multiple" and nonogram.is_solution(puzzle, result["solutions"][1])
