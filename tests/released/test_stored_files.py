"""Each folder here holds files that the release of its name wrote. They must always open."""

import pickle
from dataclasses import asdict
from pathlib import Path

import pytest

import nonogram
import thompson
from tests.released.objects import later_objects, objects, puzzles

every_release = pytest.mark.parametrize("release", ["2a039d8", "c5cf15c"])


@every_release
def test_pickles(release):
    stored = pickle.loads((Path(__file__).parent / release / "objects.pickle").read_bytes())
    assert stored == objects()
    assert stored["patterns"][0].search("to be")["word"] == "to"
    for puzzle, result in zip(stored["puzzles"].values(), stored["results"], strict=True):
        assert nonogram.solve(puzzle).solutions == result.solutions != []


def test_pickled_sets_and_budgeted_patterns():
    stored = pickle.loads((Path(__file__).parent / "c5cf15c" / "later.pickle").read_bytes())
    assert stored == later_objects()
    assert stored["set"].matches("no no 7") == [0, 2]
    assert [index for index, _ in stored["set"].finditer("no no 7")] == [2, 0]
    assert stored["budgeted"].findall("no no 7") == ["no"] and not stored["budgeted"].linear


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
