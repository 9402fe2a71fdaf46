"""Both line solvers against brute force, and the chain kernel against the general sweep."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nonogram
from nonogram.line.automata import LineAutomata
from nonogram.line.chain import chain_of
from nonogram.line.exact import solve_boards
from tests.puzzles.oracle import agrees, placements, runs
from tests.regex import grammar
from thompson.automata import PositionNFA, Sweep


@pytest.mark.parametrize(
    ("clue", "pattern"),
    [
        ([3, 1], "([23]*)([13]){3}([23]+)([13]){1}([23]*)"),
        ([], "([23]*)"),
        ([0], "([23]*)"),
        ([2, (None, "r"), (1, "r")], "([23]*)([13]){2}([23]*)([a3]+)([23]+)([a3]){1}([23]*)"),
    ],
)
def test_clue_pattern(clue, pattern):
    assert nonogram.clue_pattern(clue) == pattern


def test_leftmost_and_rightmost():
    report = nonogram.solve_line([2, 1], "333333")
    assert (report.leftmost, report.rightmost) == ("112122", "221121")


def test_exact_decides_more_than_overlap():
    report = nonogram.solve_line([1, 1], "???#???")
    assert (report.overlap, report.exact) == ("???#???", "??.#.??")


def edges(line):
    """Where each block starts and ends."""
    padded = f".{line}."
    starts = [i for i, cell in enumerate(line) if cell != "." and padded[i] != cell]
    return starts + [i for i, cell in enumerate(line) if cell != "." and padded[i + 2] != cell]


blocks = st.tuples(st.sampled_from([1, 1, 2, 3, None]), st.sampled_from("###r"))


@given(st.lists(blocks, max_size=3), st.text("??????#.", min_size=1, max_size=8))
def test_both_solvers_against_brute_force(clue, cells):
    clue = clue if any(color == "#" for _, color in clue) else [(n, "#") for n, _ in clue]
    fitting = [t for t in placements(tuple(clue), len(cells), ".#r") if agrees(t, cells)]
    report = nonogram.solve_line(clue, cells)
    if not fitting:
        assert report.exact is report.overlap is None
        return
    places = list(zip(*map(edges, fitting), strict=True))
    assert report.leftmost in fitting and edges(report.leftmost) == [*map(min, places)]
    assert report.rightmost in fitting and edges(report.rightmost) == [*map(max, places)]
    assert report.exact == "".join(
        c[0] if len(set(c)) == 1 else "?" for c in zip(*fitting, strict=True)
    )
    assert agrees(report.exact, report.overlap) and agrees(report.overlap, cells)


def check_kernel(pattern, alphabet, masks):
    def boards(cells):
        return [sum((m >> s & 1) << i for i, m in enumerate(cells)) for s in range(len(alphabet))]

    if (chain := chain_of(PositionNFA(pattern, alphabet))) is not None:
        expected = Sweep(pattern, alphabet).masks(masks)
        assert solve_boards(chain, len(masks), boards(masks)) == (expected and boards(expected))
    return chain


@pytest.mark.parametrize("length", [1, 7, 25, 62, 63, 64, 65, 127, 128, 129, 200, 1000])
def test_the_kernel_agrees_with_the_general_sweep(length):
    rng = random.Random(length)
    for _ in range(40 if length < 1000 else 6):
        longest, known = rng.choice([2, 5, 40, 150]), rng.choice([0, 0.05, 0.5])
        line = "".join(rng.choice("..#r") * rng.randint(1, longest) for _ in range(length))[:length]
        clue = [(None if rng.random() < 0.1 else n, color) for n, color in runs(line)]
        masks = [
            1 << ".#r".index(c) | (0 if rng.random() < known else rng.choice([7, 7, 3]))
            for c in line
        ]
        if rng.random() < 0.3:
            masks[rng.randrange(length)] = rng.randint(1, 6)
        assert check_kernel(nonogram.clue_pattern(clue), "21a", masks) is not None


@given(st.lists(blocks, max_size=6))
def test_a_chain_joined_from_pieces_is_that_of_the_whole_pattern(clue):
    automata = LineAutomata(puzzle := nonogram.Puzzle([clue], [[]]))
    whole, pieced = chain_of(*automata.positions(puzzle.rows[0])), automata.exact(puzzle.rows[0])
    assert (pieced.links(), pieced.shortest) == (whole.links(), whole.shortest)


links = st.lists(st.sampled_from("a b a* b* c+ a+ b{2,} a? c{2} [ab]".split())).map("".join)


@given(
    st.one_of(links, grammar.regular),
    st.lists(st.sampled_from([7, 7, 3, 5]), min_size=1, max_size=7),
)
def test_whatever_is_taken_for_a_chain_is_one(pattern, masks):
    check_kernel(pattern, "abc", masks)
