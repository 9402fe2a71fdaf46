"""The `nonogram` command."""

import json
import signal
import subprocess
import sys

import pytest

import nonogram
from nonogram.cli import main
from nonogram.methods.job import OutOfTime
from tests.puzzles.oracle import random_puzzle
from tests.shared import EXAMPLES
from tests.systems import needs_posix

TEAPOT = EXAMPLES / "teapot.non"
TWO = ["--rows", "1, 1", "--columns", "1, 1"]


def test_the_grid_is_printed_with_its_clues(command):
    status, out, _ = command(main, "solve", "--rows", "2, 1 1", "--columns", "2, 1, 1")
    assert status == 0
    assert out.splitlines()[1:6] == [
        "      2 1 1",
        "    ┌──────┐",
        "  2 │████ ·│",
        "1 1 │██ ·██│",
        "    └──────┘",
    ]


def test_json(command):
    status, out, _ = command(
        main, "solve", "--json", "-", stdin=b'title "Cat"\nrows\n2\n1,1\ncolumns\n2\n1\n1'
    )
    record = json.loads(out)
    assert status == 0 and record.pop("seconds") >= 0
    assert record == {
        "file": "-",
        "index": 1,
        "title": "Cat",
        "status": "unique",
        "solutions": [["##.", "#.#"]],
    }


@pytest.mark.parametrize(
    ("arguments", "verdict", "expected"),
    [
        (TWO, "multiple", 0),
        ([*TWO, "--max-solutions", "1"], "solved", 0),
        (["--rows", "2", "--columns", "1"], "unsolvable", 1),
        (["missing.non"], "error", 2),
        ([*TWO, "--method", "line"], "stalled", 3),
        ([*TWO, "--timeout", "0"], "timeout", 3),
    ],
)
def test_exit_statuses(command, arguments, verdict, expected):
    status, out, err = command(main, "solve", "--json", *arguments)
    record = json.loads(out)
    assert (status, record["status"], bool(err)) == (expected, verdict, verdict == "error")
    assert record.get("partial") == (["??", "??"] if expected == 3 else None)
    assert command(main, "solve", *arguments)[0] == expected


def test_several_files_on_several_processes():
    arguments = [
        "solve",
        TEAPOT,
        "--json",
        "--jobs",
        "2",
        "missing.non",
        EXAMPLES / "crossword.json",
    ]
    done = subprocess.run(
        [sys.executable, "-m", "nonogram", *arguments], capture_output=True, text=True
    )
    assert [json.loads(line)["status"] for line in done.stdout.splitlines()] == [
        "unique",
        "error",
        "unique",
    ]
    assert (done.returncode, done.stderr) == (
        2,
        "nonogram: missing.non: No such file or directory\n",
    )


@pytest.mark.slow
@needs_posix("a SIGINT for one process")
@pytest.mark.parametrize("flags", [[], ["--jobs", "2"], ["--method", "sat-order"]])
def test_ctrl_c_is_quiet(tmp_path, flags):
    nonogram.save(random_puzzle(80, 0.42), tmp_path / "hard.non")
    arguments = [sys.executable, "-m", "nonogram", "solve", "--json", TEAPOT, tmp_path / "hard.non"]
    with subprocess.Popen(
        [*arguments, *flags],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(2.5)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=60)
    assert (process.returncode, err, json.loads(out)["status"]) == (130, b"", "unique")


def test_traces_fit_80_columns(command, tmp_path):
    nonogram.save(random_puzzle(11, 0.42, 3), tmp_path / "guess.non")
    out = command(main, "solve", "--trace", "--max-solutions", "0", tmp_path / "guess.non")[1]
    for words in ("line      ", "probe     ", "guess     ", "backtrack ", "solution 2"):
        assert words in out
    out += command(main, "line", "30 20 1", "??#" + "?" * 70)[1]
    out += command(main, "solve", "--rows", "100, 100", "--columns", ",".join("2" * 100))[1]
    assert "leftmost" in out and "columns 81 to 100" in out
    assert max(map(len, out.splitlines())) <= 80 and "\x1b" not in out


def test_hint_and_check(command, tmp_path):
    assert "row 1, clue 1: " in command(main, "hint", *TWO, "--state", "#?/??")[1]
    (tmp_path / "mine.txt").write_text("##\n??\n")
    status, out, _ = command(main, "hint", *TWO, "--state", tmp_path / "mine.txt")
    assert status == 1 and "1 cell is wrong" in out
    assert "difficulty: overlap" in command(main, "check", TEAPOT)[1]
    assert "makes it unique" in command(main, "check", *TWO, "-o", tmp_path / "fixed.json")[1]
    assert nonogram.solve(nonogram.load(tmp_path / "fixed.json")).status == "unique"


def test_solve_takes_one_puzzle_of_each_file(command, tmp_path):
    pack = [nonogram.Puzzle([[1]], [[1]], title=title) for title in "abc"]
    nonogram.save(pack, path := tmp_path / "pack.json")
    status, out, err = command(main, "solve", path, TEAPOT, "--index", "2", "--json")
    records = [json.loads(line) for line in out.splitlines()]
    assert [(each["index"], each["title"], each["status"]) for each in records] == [
        (2, "b", "unique"),
        (2, None, "error"),
    ]
    assert status == 2 and "holds 1 puzzle, so there is no number 2" in err
    assert command(main, "solve", path, "--index", "3", "-o", tmp_path / "c.svg")[0] == 0
    assert json.loads(command(main, "check", path, "--index", "3", "--json")[1])["index"] == 3


@pytest.mark.parametrize(
    ("arguments", "expected", "fields"),
    [
        ([TEAPOT], 0, {"file": str(TEAPOT), "status": "unique", "difficulty": "overlap"}),
        (TWO, 0, {"file": None, "status": "multiple", "common": ["??", "??"], "saved": None}),
        ([*TWO, "-o", "fair.json"], 0, {"saved": "fair.json"}),
        ([*TWO, "--fix", "-o", "fair.non"], 0, {"status": "unique", "saved": "fair.non"}),
        ([TEAPOT, "--fix"], 0, {"changed": []}),
        (["--rows", "2", "--columns", "1"], 1, {"status": "unsolvable", "givens": None}),
        (["missing.non"], 2, {"error": "missing.non: No such file or directory"}),
        ([TEAPOT, "-o", "no/a.non"], 2, {"error": "no/a.non: No such file or directory"}),
        ([*TWO, "-o", "fair.nin"], 2, {"status": "error", "saved": None}),
        ([*TWO, "--timeout=0", "-o", "fair.json"], 3, {"status": "timeout", "saved": None}),
    ],
)
def test_check_prints_one_json_object(command, tmp_path, monkeypatch, arguments, expected, fields):
    monkeypatch.chdir(tmp_path)
    status, out, _ = command(main, "check", "--json", *arguments)
    record = json.loads(out)
    assert (status, {key: record[key] for key in fields}) == (expected, fields)
    assert [path.name for path in tmp_path.iterdir()] == [*filter(None, [record["saved"]])]


def test_check_saves_only_what_is_easy_enough(command, tmp_path, monkeypatch):
    nonogram.save(nonogram.generate(10, "probe", seed=1), hard := tmp_path / "hard.non")
    easy = tmp_path / "easy.json"
    assert "no cell needs" in command(main, "check", hard, "--difficulty", "probe")[1]
    status, out, _ = command(main, "check", hard, "--difficulty", "overlap", "-o", easy)
    assert status == 0 and "makes it no harder than overlap:\n  row " in out
    assert nonogram.solve(nonogram.load(easy), "overlap").status == "unique"

    def out_of_time(*_):
        raise OutOfTime

    easy.unlink()
    monkeypatch.setattr("nonogram.advice.designing.checking.givens_for", out_of_time)
    status, out, err = command(main, "check", hard, "--difficulty", "overlap", "-o", easy)
    assert status == 3 and "in time" in out and "not written" in err and not easy.exists()


def test_convert_make_export_and_compare(command, tmp_path):
    assert command(main, "convert", TEAPOT, tmp_path / "teapot.png")[0] == 0
    assert command(main, "make", tmp_path / "teapot.png", "-o", tmp_path / "again.xml")[0] == 0
    assert nonogram.load(tmp_path / "again.xml").clues == nonogram.load(TEAPOT).clues
    status, out, err = command(main, "convert", TEAPOT, "--to", "nin")
    assert status == 0 and out.startswith("15 13\n") and "no place for the title" in err
    assert "\np cnf " in command(main, "export", TEAPOT, "--to", "cnf")[1]
    out = command(
        main, "compare", EXAMPLES / "sailboat.xml", "--method", "sat-enum", "--method", "sat-order"
    )[1]
    assert "unique" in out and "refused" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "--rows", "1, x", "--columns", "1"], "--rows: expected a whole number"),
        (["solve", "--rows", "1"], "go together"),
        (["solve", TEAPOT, "--timeout", "nan"], "expected a number"),
        (["solve", TEAPOT, "-o", "out.gif"], ".svg, .png or .html"),
        (["solve", TEAPOT, "-o", "nowhere/out.svg"], "no folder"),
        (["solve", EXAMPLES], "directory"),
        (["line", "1", "?!"], "cell 2 is '!'"),
        (["hint", TEAPOT, "--state", "#?"], "13 rows"),
        (["hint", TEAPOT, "--index", "2"], "no number 2"),
        (["convert", EXAMPLES / "sailboat.xml", "--to", "nin"], "cannot hold colours"),
        (["make", TEAPOT], "teapot.non"),
    ],
)
def test_bad_requests(command, arguments, message):
    status, _, err = command(main, *arguments)
    assert status == 2 and message in err


def test_help_and_version(command):
    assert command(main, "--version")[1].startswith("nonogram 0.")
    assert "examples:" in command(main, "hint", "--help")[1]
