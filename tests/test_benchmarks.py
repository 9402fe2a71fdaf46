"""The benchmarks measure what they say."""

import json
import math
import re
from collections import Counter

import nonogram
import thompson
from tests.benchmarks import cliffs, floor, race, real_patterns, rebar
from tests.benchmarks.puzzles import dominoes, mirror_images, unseen
from tests.benchmarks.texts import text
from tests.systems import needs_posix

needs_timer = needs_posix("a timer of processor time")

DEFINITIONS = """
[[bench]]
model = "count"
name = "words"
regex = { path = "list", literal = true, per-line = "alternate" }
case-insensitive = true
haystack = { path = "text", line-end = 1, repeat = 2, append = "!" }
engines = ["python/re"]

[[bench]]
model = "grep"
name = "wide"
regex = "я+"
unicode = true
haystack = "яя"
engines = ["python/re"]

[[bench]]
model = "count"
name = "several"
regex = ["a", "b"]
haystack = "ab"
engines = ["python/re"]
"""


def test_a_rebar_checkout_is_read(tmp_path):
    files = {
        "definitions/curated/x.toml": DEFINITIONS,
        "regexes/list": "a.b\nc\n",
        "haystacks/text": "1\n2\n",
    }
    for name, content in files.items():
        (path := tmp_path / "benchmarks" / name).parent.mkdir(parents=True)
        path.write_bytes(content.encode())
    assert list(rebar.workloads(tmp_path, race.MODELS)) == [
        ("x/words", "count", rb"(?i)a\.b|c", b"1\n1\n!"),
        ("x/wide", "grep", "я+", "яя"),
    ]


def test_an_extract_of_rebar_is_read(tmp_path):
    usual = {"model": "count", "pattern": "a", "ignorecase": False, "unicode": False}
    entries = [
        {"name": "x/cut", "file": "text", "lines": 1, "ignorecase": True},
        {"name": "x/given", "text": "я", "unicode": True},
        {"name": "x/replaced", "file": "stdlib", "lines": 0},
        {"name": "everyday/other", "text": ""},
    ]
    (tmp_path / "text").write_bytes(b"1\n2\n")
    (path := tmp_path / "list.json").write_text(json.dumps([usual | each for each in entries]))
    assert list(race.chosen_workloads(str(path))) == [
        ("x/cut", "count", b"(?i)a", b"1\n"),
        ("x/given", "count", "a", "я"),
        ("x/replaced, on another text", "count", b"a", b""),
    ]


def test_the_summaries_of_a_race_say_what_they_leave_out():
    rows = [[1, 2], [4, 8], [16, "wrong"]]
    found = {name: cells for name, *cells in race.summaries(rows)}
    assert found["right, of 3"] == [3, 2]
    assert found["mean of those"] == [race.shown(4), race.shown(4)]
    assert found["mean of the 2 that all get right"] == [race.shown(2), race.shown(4)]


def test_no_job_is_in_two_benchmarks():
    jobs = Counter((source, haystack) for _, _, source, haystack in race.own_workloads())
    jobs.update((source, text(name)) for _, _, source, name in floor.JOBS)
    jobs.update((source, text(name)) for source, name, _ in cliffs.JOBS)
    assert [source for (source, _), count in jobs.items() if count > 1] == []


@needs_timer
def test_every_real_pattern_gets_the_same_turns(monkeypatch):
    turns = Counter()

    def one_turn(engine, source, _):
        turns[engine, source] += 1
        yield real_patterns.COLD, 2.0 if (engine, source) == (thompson, "loss") else 1.0

    monkeypatch.setattr(real_patterns, "one_turn", one_turn)
    real_patterns.best_times([("loss", 0), ("level", 0)])
    assert list(turns.values()) == [real_patterns.TURNS] * 4


@needs_timer
def test_a_pattern_on_which_re_never_ends_is_kept(capsys):
    patterns = [(r"(?s)(.*)*\0", 0)]
    best = real_patterns.best_times(patterns)
    assert best[real_patterns.SCAN, patterns[0], re] == math.inf
    real_patterns.report(patterns, best)
    assert "| 1 | 0 |\n" in capsys.readouterr().out  # `re` ran out, and we did not


def test_running_out_of_time_never_flatters_us():
    limit = real_patterns.LIMITS[re]
    assert real_patterns.speed_up(math.inf, limit) == 1
    for theirs in (limit / 2, math.inf):
        assert real_patterns.speed_up(theirs, math.inf) < real_patterns.NEAR_LOSS


def test_the_mirror_images_of_a_puzzle_are_those_of_its_picture():
    picture = ["##.", "#.#", "...", "#.."]
    transposed = ["".join(column) for column in zip(*picture, strict=True)]
    grids = [
        [row[::across] for row in grid[::down]]
        for grid in (picture, transposed)
        for across in (1, -1)
        for down in (1, -1)
    ]
    images = mirror_images(nonogram.Puzzle.from_grid(picture))
    expected = {(each.rows, each.columns) for each in map(nonogram.Puzzle.from_grid, grids)}
    assert {(image.rows, image.columns) for image in images} == expected


def test_the_unseen_puzzles_do_not_depend_on_how_many_are_drawn():
    assert unseen(1) == {kind: drawn[:1] for kind, drawn in unseen(2).items()}


def test_the_domino_puzzle_is_unique_and_needs_more_than_line_logic():
    assert nonogram.solve(dominoes(4)).status == "unique"
    assert nonogram.solve(dominoes(4), "line").status == "stalled"
