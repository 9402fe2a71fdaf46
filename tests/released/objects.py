"""What each release stores. `python tests/released/objects.py FOLDER` writes a release's files."""

import pickle
import sys
from pathlib import Path

import nonogram
import thompson
from thompson.automata import compare


def puzzles():
    return {
        "plain": nonogram.Puzzle([[1, 1], [3]], [[2], [1], [2]], title="Cup", author="Zoë"),
        "colours": nonogram.Puzzle(
            [[(2, "g")], [None]],
            [[(1, "g"), 1], [(1, "g")]],
            givens=["g?", "??"],
            goal=["gg", "#."],
        ),
        "patterns": nonogram.Puzzle(["N[AO]", "O+"], ["[^O]O", "(O|X)O"], alphabet="ANOX"),
    }


def objects():
    cup = puzzles()["plain"]
    return {
        "patterns": [thompson.compile(r"(?P<word>\w+)\b", thompson.M), thompson.compile(b"\xff+?")],
        "puzzles": puzzles(),
        "results": [nonogram.solve(puzzle) for puzzle in puzzles().values()],
        "advice": [nonogram.hint(cup), nonogram.check(cup), nonogram.solve_line([2], "???")],
    }


def later_objects():
    """What can be stored since c5cf15c."""
    doubled = thompson.compile(r"(\w+) \1", thompson.BACKREFS)
    members = [r"\d+", thompson.compile("YES", thompson.I), doubled]
    return {"set": thompson.Set(members), "budgeted": doubled}


def longest_sets():
    """What can be stored since fea2a72. The second set is large enough to be kept as a trie."""
    keywords = ["in", "into", *[f"key{number}" for number in range(300)]]
    return [thompson.Set(["in", "int?o?"], longest=True), thompson.Set(keywords, longest=True)]


def analyses():
    return [thompson.audit(r"\s+$"), compare("a+", "a*")]


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir()
    (folder / "objects.pickle").write_bytes(pickle.dumps(objects()))
    (folder / "later.pickle").write_bytes(pickle.dumps(later_objects()))
    (folder / "longest.pickle").write_bytes(pickle.dumps(longest_sets()))
    (folder / "analyses.pickle").write_bytes(pickle.dumps(analyses()))
    for name, puzzle in puzzles().items():
        nonogram.save(puzzle, folder / f"{name}.json")
