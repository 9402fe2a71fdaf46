"""Where python-sat is not installed, as on Windows on ARM."""

import json
import subprocess
import sys
from contextlib import contextmanager
from unittest.mock import patch

import pytest
from hypothesis import given

import nonogram
from nonogram import solve
from nonogram.methods.auto.stages import auto
from nonogram.methods.job import Job
from tests.benchmarks.puzzles import noise
from tests.puzzles.oracle import all_solutions, puzzles, random_puzzle
from tests.puzzles.test_solver import STAGES
from tests.shared import EXAMPLES

COMMAND = """
import sys
sys.modules["pysat"] = None  # so that importing it fails
from nonogram.cli import main
sys.exit(main(sys.argv[1:]))
"""


@contextmanager
def without_sat():
    with patch("nonogram.methods.cadical.Cadical195", None):
        yield


def run_without_sat(*arguments):
    command = [sys.executable, "-c", COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("stage", ["sat", "local", "search cut short", "prices"])
@given(puzzles(side=6) | puzzles(patterns=True, side=4))
def test_the_searches_find_exactly_the_solutions(stage, puzzle):
    with without_sat():
        assert sorted(auto(Job(puzzle), STAGES[stage])) == all_solutions(puzzle)


@pytest.mark.parametrize("seed", range(2, 8))
def test_the_searches_find_what_sat_does(seed):
    puzzle = random_puzzle(11, 0.42, seed)
    expected = sorted(auto(Job(puzzle), STAGES["sat"]))
    with without_sat():
        assert sorted(auto(Job(puzzle), STAGES["sat"])) == expected
        assert sorted(auto(Job(puzzle), STAGES["local"])) == expected


@pytest.mark.slow
@pytest.mark.parametrize("seed", [8, 10])
def test_a_puzzle_that_usually_reaches_sat_gets_the_same_verdict(seed, tmp_path):
    puzzle = noise(35, 0.47, seed)
    usual = solve(puzzle)
    assert "clauses" in usual.stats
    nonogram.save(puzzle, path := tmp_path / "noise.non")
    result = json.loads(run_without_sat("solve", path, "--json").stdout)
    assert result["status"] == usual.status


def test_a_timeout_is_kept():
    with without_sat():
        assert solve(random_puzzle(80, 0.42), timeout=0.3).status == "timeout"


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["check", EXAMPLES / "teapot.non"],
        ["hint", EXAMPLES / "teapot.non"],
        ["solve", EXAMPLES / "crossword.json"],
        ["generate", "12", "--difficulty", "search", "--seed", "1"],
        ["export", EXAMPLES / "teapot.non", "--to", "cnf"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_the_commands_work(arguments):
    done = run_without_sat(*arguments)
    assert (done.returncode, done.stderr) == (0, "") and done.stdout


@pytest.mark.parametrize("method", ["sat-enum", "sat-order"])
def test_the_sat_methods_say_what_is_missing(method):
    done = run_without_sat("solve", EXAMPLES / "teapot.non", "--method", method)
    assert done.returncode == 2 and "needs python-sat, from the extra 'sat'" in done.stderr
    assert "Traceback" not in done.stderr
