"""Line traces, overlap's kernel, quick hints and the sign of life."""

import os
import random
import re
import signal
import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nonogram
from nonogram import Puzzle, hint, solve, solve_line
from nonogram.cli import main
from nonogram.line.automata import LineAutomata
from nonogram.line.walk import moments
from tests.browser import needs_browser, result_of
from tests.puzzles.oracle import puzzles, random_puzzle, runs
from tests.shared import EXAMPLES
from tests.systems import needs_posix


@given(st.integers(0, 10**6), st.sampled_from([5, 12, 64, 130]), st.sampled_from(["#", "#r"]))
def test_the_kernel_finds_the_placements_of_the_leftmost_policy(seed, length, inks):
    rng = random.Random(seed)
    line = rng.choices("." * rng.randint(1, 9) + inks, k=length)
    clue = [(n if rng.random() < 0.8 else None, color) for n, color in runs(line)]
    cells = "".join(c if rng.random() < 0.2 else "?" for c in line)
    cells = cells[::-1] if rng.random() < 0.3 and len({c for _, c in clue}) == len(inks) else cells
    puzzle, report = (
        Puzzle([clue], [[]], colors=dict.fromkeys(inks, "#000")),
        solve_line(clue, cells),
    )
    expected = report.leftmost and (report.leftmost, report.rightmost)
    assert LineAutomata(puzzle).placements(puzzle.rows[0], cells) == expected


@given(puzzles(colors=["#"]))
def test_the_overlap_method_ends_where_the_reference_does(puzzle):
    cells, before = [*"".join(puzzle.givens or ["?" * puzzle.width] * puzzle.height)], None
    while cells != before:
        before = list(cells)
        for line, clue in enumerate(puzzle.clues):
            places = puzzle.line_cells(line)
            if not (found := solve_line(clue, "".join(cells[at] for at in places)).overlap):
                assert solve(puzzle, "overlap").status == "unsolvable"
                return
            for at, cell in zip(places, found, strict=True):
                cells[at] = cell
    result = solve(puzzle, "overlap")
    assert (
        result.status == "unsolvable" or [*"".join(result.partial or result.solutions[0])] == cells
    )
    assert result.status != "unsolvable" or not nonogram.solve(puzzle).solutions


def test_a_line_trace_shows_the_merge_and_both_runs(command):
    seen = list(moments(solve_line([2, 1], "??#??")))
    assert [("merge keeps", ".##. "), ("  and drops", "..## ")] == seen[3].rows[-2:]
    assert [m.kind for m in seen] == ["leftmost"] * 6 + ["rightmost"] * 6 + ["result"]
    assert dict(seen[-1].rows)["overlap"] == ".##.#"
    assert "merge keeps" in command(main, "line", "2r 1", "?????", "--trace")[1]
    status, shown, _ = command(main, "line", "(AB|C)+D", "?B??", "--trace")
    assert status == 0 and "This path accepts" in shown and "exact      ABCD" in shown
    assert "exact      XYX" in command(main, "line", r"(.)Y\1", "??X", "--trace")[1]


@needs_browser
def test_pages_show_placements(browser, command, tmp_path):
    script = """press("%s"); return [...document.querySelectorAll("#panel tr")].map(row => [
        row.cells[0].textContent,
        [...row.querySelectorAll("i")].map(i =>
          (i.style.color.includes("255") ? "#" : i.textContent || ".")
          .repeat(i.style.getPropertyValue("--n"))).join("")]);"""
    command(main, "line", "3", "????", "-o", page := tmp_path / "page.html")
    assert dict(result_of(browser, page, script % "End"))["overlap"] == "?##?"
    # After one cell, a path is in the gap before the block, or one cell into the block.
    lit = 'return [...all("figure:not([hidden]) .wide .lit")].map(state => state.textContent);'
    assert [state[1:] for state in result_of(browser, page, lit)] == ["[23]", "[13]", "[13]"]
    command(main, "solve", "--rows=3", "--columns=1,1,1,0", "-o", page)
    rows = dict(result_of(browser, page, script % "ArrowRight"))
    assert rows == {"before": "????", "leftmost": "###.", "rightmost": ".###", "after": "?##?"}


def test_a_hint_needs_no_solution_without_marks_or_with_a_goal(monkeypatch):
    monkeypatch.setattr("nonogram.advice.playing.next_step.solve", None)
    teapot = nonogram.load(EXAMPLES / "teapot.non")
    first = hint(replace(teapot, goal=None))
    goal = solve(teapot).solutions[0]
    assert hint(replace(teapot, goal=goal), first.grid).kind == first.kind == "overlap"


def test_marks_that_could_not_be_checked(monkeypatch):
    monkeypatch.setattr("nonogram.advice.playing.next_step._PATIENCE", 0.05)
    hard = Puzzle.from_grid(["." * 80, *random_puzzle(80, 0.42).goal])
    step = hint(replace(hard, goal=None), ["." + "?" * 79, *["?" * 80] * 80])
    assert step.kind == "overlap" and "marks could not be checked" in step.text
    assert hint(hard, ["#" + "?" * 79, *["?" * 80] * 80]).cells == ((0, 0),)


@pytest.mark.slow
@needs_posix("a pseudo-terminal")
@pytest.mark.parametrize("name", ["solve", "check"])
def test_a_long_solve_is_alive_on_a_terminal(tmp_path, name):
    nonogram.save(replace(random_puzzle(80, 0.42), goal=None), path := tmp_path / "hard.non")
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "nonogram", name, path, "--timeout=60"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        shown = os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        while b"interrupted" not in shown:
            shown += os.read(screen, 10_000)
        assert (process.stdout.read(), process.wait()) == (b"", 130)
    os.close(screen)
    assert re.match(rb"\r\d+% of the cells known, [\d.]+ s: \w", shown)
