"""Each folder here holds files that the release of its name wrote. They must always open."""

import pickle
from dataclasses import asdict
from pathlib import Path

import pytest

import nonogram
import thompson
from tests.released.objects import analyses, later_objects, longest_sets, objects, puzzles

every_release = pytest.mark.parametrize("release", ["2a039d8", "c5cf15c", "fea2a72"])


def unpickled(release, name):
    return pickle.loads((Path(__file__).parent / release / name).read_bytes())


@every_release
def test_pickles(release):
    stored = unpickled(release, "objects.pickle")
    assert stored == objects()
    assert stored["patterns"][0].search("to be")["word"] == "to"
    for puzzle, result in zip(stored["puzzles"].values(), stored["results"], strict=True):
        assert nonogram.solve(puzzle).solutions == result.solutions != []


@pytest.mark.parametrize("release", ["c5cf15c", "fea2a72"])
def test_pickled_sets_and_budgeted_patterns(release):
    stored = unpickled(release, "later.pickle")
    assert stored == later_objects()
    assert stored["set"].matches("no no 7") == [0, 2]
    assert [index for index, _ in stored["set"].finditer("no no 7")] == [2, 0]
    assert stored["budgeted"].findall("no no 7") == ["no"] and not stored["budgeted"].linear


def test_pickled_sets_that_take_the_longest_match():
    stored = unpickled("fea2a72", "longest.pickle")
    assert stored == longest_sets()
    for each in stored:
        assert [(index, match[0]) for index, match in each.finditer("into")] == [(1, "into")]


def test_pickled_findings_and_comparisons():
    finding, comparison = unpickled("fea2a72", "analyses.pickle")
    assert [finding, comparison] == analyses()
    assert finding.text(2) == "  a" and comparison.counterexample == ""


@every_release
def test_json_puzzles(release):
    for name, puzzle in puzzles().items():
        assert asdict(nonogram.load(Path(__file__).parent / release / f"{name}.json")) == asdict(
            puzzle
        )


@pytest.mark.parametrize("kind", [thompson.error, thompson.PatternError])
def test_errors_keep_their_members(kind):
    with pytest.raises(kind) as caught:
        thompson.compile("a\n(")
    error = caught.value.with_traceback(None)
    error.add_note("seen")
    assert (error.pattern, error.pos, error.lineno, error.colno) == ("a\n(", 2, 2, 1)
    assert error.args[0].startswith(error.msg) and error.__notes__ == ["seen"]
    # As the first release pickled one, when the class was its own.
    stored = pickle.loads(b"cthompson\nerror\n(Vbad\ntR.")
    assert isinstance(stored, kind) and stored.msg == "bad"
