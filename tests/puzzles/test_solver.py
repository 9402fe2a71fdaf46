"""`auto` and the logic-only methods."""

import random
from itertools import islice

import pytest
from hypothesis import given

import nonogram
from nonogram import Puzzle, PuzzleError, solve
from nonogram.methods.auto.sat import by_sat
from nonogram.methods.auto.stages import Effort, auto
from nonogram.methods.auto.sweeps import Beliefs, Prices
from nonogram.methods.job import Job
from nonogram.methods.logic.deduce import new_board
from nonogram.methods.logic.probing import Prober
from tests.puzzles.oracle import agrees, all_solutions, puzzles, random_puzzle
from tests.shared import outside, verdicts

NOTHING = Effort(probing=0, belief_rounds=0, search=0, local=0, nearby=0, prices=False)
STAGES = {
    "usual": Effort(),
    "probing": NOTHING._replace(probing=10**9),
    "search": NOTHING._replace(search=10**9),
    "search cut short": NOTHING._replace(search=12),
    "beliefs": NOTHING._replace(belief_rounds=40),
    "local": NOTHING._replace(local=0.01),
    "nearby": NOTHING._replace(nearby=20),
    "prices": NOTHING._replace(prices=True),
    "sat": NOTHING,
}


def permutations(size):
    return Puzzle([[1]] * size, [[1]] * size)


@pytest.mark.parametrize("stage", STAGES)
@given(puzzles(side=6))
def test_each_stage_finds_exactly_the_solutions(stage, puzzle):
    assert sorted(auto(Job(puzzle), STAGES[stage])) == all_solutions(puzzle)


@pytest.mark.parametrize("stage", ["usual", "search", "sat"])
@given(puzzles(patterns=True, side=4))
def test_pattern_clues(stage, puzzle):
    assert sorted(auto(Job(puzzle), STAGES[stage])) == all_solutions(puzzle)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2, 14))
def test_the_stages_agree_on_puzzles_that_need_them(seed, monkeypatch):
    monkeypatch.setattr("nonogram.methods.auto.sat._HEAD_START", 1)
    puzzle = random_puzzle(11, 0.42, seed)
    expected = sorted(solve(puzzle, "sat-order", 0).solutions)
    for effort in STAGES.values():
        assert sorted(auto(Job(puzzle), effort)) == expected


@given(puzzles())
def test_verdicts(puzzle):
    expected, result = all_solutions(puzzle), solve(puzzle)
    assert result.status == ["unsolvable", "unique", "multiple"][min(len(expected), 2)]
    assert all(grid in expected for grid in result.solutions)
    assert not result.complete or len(result.solutions) == len(expected)
    assert solve(puzzle, max_solutions=1).status != "unique" or len(expected) == 1


@pytest.mark.parametrize("method", ["overlap", "line", "probe"])
@given(puzzles())
def test_logic_is_sound(method, puzzle):
    expected, result = all_solutions(puzzle), solve(puzzle, method)
    if result.status == "stalled":
        assert all(agrees("".join(grid), "".join(result.partial)) for grid in expected)
    else:
        assert result.solutions == expected


@given(puzzles(side=6))
def test_counting_is_sound(puzzle):
    expected, job = all_solutions(puzzle), Job(puzzle)
    board = new_board(job)
    if board.propagate() and expected:
        Prices(board, job.symbols(expected[0])).narrow()
        for grid in expected:
            assert all(
                symbol in board.options(cell) for cell, symbol in enumerate(job.symbols(grid))
            )


@pytest.mark.parametrize("seed", range(6))
def test_a_prober_that_skips_probes_knows_what_a_new_one_would(seed):
    board, rng = new_board(Job(random_puzzle(14, 0.4, seed))), random.Random(seed)
    prober = Prober(board)
    assert board.propagate() and prober.run()
    root = board.trail_size
    for _ in range(60):
        while cells := prober.ranked_cells():
            board.assign(rng.choice(cells), rng.randint(0, 1))
            if not (board.propagate() and prober.run()):
                break
        board.undo(root)
        fresh = Prober(board)
        assert prober.run() and fresh.run() and board.trail_size == root
        assert prober.ranked_cells() == fresh.ranked_cells()


@given(puzzles(givens=False))
def test_sat_finds_the_rest_after_a_search_has_moved_past_the_first_solution(puzzle):
    expected, job = all_solutions(puzzle), Job(puzzle)
    board = new_board(job)
    if len(expected) > 1:
        first, last = job.symbols(expected[0]), job.symbols(expected[-1])
        cell = next(cell for cell, symbol in enumerate(first) if symbol != last[cell])
        board.exclude(cell, first[cell])
        assert board.propagate()
        rest = [grid for grid in expected if job.symbols(grid)[cell] != first[cell]]
        assert sorted(by_sat(job, board, Prober(board), expected[:1])) == rest


def test_counting_proves_a_staircase_unique_without_sat():
    steps = 13
    rows = [[3], [1], *[[3, 1], [1]] * (steps - 1), [1]]
    result = solve(Puzzle(rows, [clue[::-1] for clue in reversed(rows)]))
    assert result.status == "unique" and "clauses" not in result.stats


def test_beliefs_follow_the_number_of_placements():
    board = new_board(Job(Puzzle([[3]], [".*"] * 5)))
    board.propagate()
    (beliefs := Beliefs(board)).exchange(10)
    assert [beliefs.likeliest(cell) for cell in range(5)] == [0, 1, 1, 1, 0]


def test_solutions_are_lazy_and_repeatable():
    first = list(islice(nonogram.solutions(permutations(30)), 5))
    assert len(set(map(tuple, first))) == 5
    assert solve(permutations(30), max_solutions=5).solutions == first
    for most in (0, 10**30):
        assert len(solve(permutations(5), max_solutions=most).solutions) == 120


def test_a_timeout_keeps_what_is_known():
    puzzle = random_puzzle(80, 0.42)
    for method in ("auto", "sat-order"):
        result = solve(puzzle, method, timeout=0.3)
        assert result.status == "timeout" and agrees("".join(puzzle.goal), "".join(result.partial))
    result = solve(permutations(12), max_solutions=0, timeout=0.5)
    assert (result.status, result.complete, result.timed_out) == ("multiple", False, True)


def test_large_and_colourful():
    assert solve(Puzzle([[1000]] * 1000, [[1000]] * 1000)).status == "unique"
    inks = "#abcdefghijklmnopqrstuvwxyzABCD"
    grid = [inks[i:] + inks[:i] + "." * 40 for i in range(31)]
    assert solve(Puzzle.from_grid(grid)).solutions == [grid]


def test_a_large_alphabet():
    alphabet = "".join(map(chr, range(0x400, 0x464)))
    puzzle = Puzzle(["[ЀѢ]ѣ|ѣЀ", "(я|ѣ)+"], ["Ѣ.|ѣя", ".я"], alphabet=alphabet)
    expected = [["Ѣѣ", "яя"], ["Ѣѣ", "ѣя"], ["ѣЀ", "яя"]]
    assert all(sorted(auto(Job(puzzle), STAGES[stage])) == expected for stage in ("usual", "sat"))


@pytest.mark.parametrize(
    ("rows", "columns", "reason"),
    [
        ([[1], [2, 1]], [[1]] * 3, "row 2, clue 2 1, needs 4 cells but has 3"),
        ([[1]], [[10**30]], "column 1"),
        ([[1], [1]], [[1], []], "the rows have 2 black cells but the columns have 1"),
        ([[2], []], [[2], []], "cannot fit"),
        (["##"], [".*"], "row 1, clue ##, matches no line"),
    ],
)
def test_the_reason_for_no_solution(rows, columns, reason):
    result = solve(Puzzle(rows, columns))
    assert result.status == "unsolvable" and reason in result.reason


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"rows": [[1], [-1]]}, "row 2: a block's length"),
        ({"rows": [[1.5]]}, "whole number"),
        ({"rows": [1]}, "row 1: a clue is a list"),
        ({"rows": []}, "no rows"),
        ({"rows": [[1]] * 1001}, "limit of 1000"),
        ({"rows": [[(1, chr(0x400 + i)) for i in range(32)]]}, "limit of 31"),
        ({"columns": ["("]}, "column 1: missing \\)"),
        ({"givens": ["x"]}, "row 1 of the givens grid has 'x'"),
        ({"alphabet": "ab"}, "lacks"),
    ],
)
def test_bad_puzzles(arguments, message):
    with pytest.raises(PuzzleError, match=message):
        Puzzle(**{"rows": [[1]], "columns": [[1]], **arguments})


def test_a_wrong_grid_is_never_reported(monkeypatch):
    monkeypatch.setattr(
        "nonogram.methods.auto.stages.auto", lambda job: (grid for grid in [["#.", "#."]])
    )
    with pytest.raises(AssertionError, match="breaks a clue"):
        solve(permutations(2))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "verdict"), [p for p in verdicts().items() if "faase" not in p[0]]
)
def test_real_puzzles(name, verdict):
    (result,) = nonogram.solve_all([outside(name)])
    if "triddler" in (result.error or ""):
        assert verdict in ("refused", None)
        return
    assert result.status in ([verdict] if verdict else ["unique", "multiple"])
    if result.puzzle.goal and result.status == "unique":
        assert result.solutions == [list(result.puzzle.goal)]


@pytest.mark.parametrize("stage", STAGES)
def test_the_puzzle_with_43_solutions(stage):
    puzzle = nonogram.load(outside("formats/dzn/nonogram_nonunique.dzn"))
    found = list(auto(Job(puzzle), STAGES[stage]))
    assert len(found) == len(set(map(tuple, found))) == 43
