"""A quick use of every compiled part, for an installed wheel or another interpreter."""

import pickle
import re
import sys
import sysconfig

import nonogram
import thompson
from thompson import columns
from thompson.automata import Sweep

text = "Ask José, or Иван: 555-0100 😀 " * 2000
for source in (r"\w+", r"(?i)иван|josé", r"(\d{3})-(?=0)(\d+)", r"(?>\s*),"):
    assert pickle.loads(pickle.dumps(thompson.compile(source))).findall(text) == re.findall(
        source, text
    )
assert thompson.search(r"(?=(a+)+b)", "a" * 50_000) is None
assert columns.count(r"\d+", [text, None, "1 2"] * 2) == [4000, None, 2] * 2
assert Sweep("a*b{3}a*", "ab").symbols(["ab"] * 4) == ["ab", "b", "b", "ab"]

rows = [[3], [1], *[[3, 1], [1]] * 7, [1]]
puzzle = nonogram.Puzzle(rows, [clue[::-1] for clue in reversed(rows)])
assert nonogram.solve(puzzle).status == "unique"
if sysconfig.get_platform() != "win-arm64":  # python-sat is left out there
    assert nonogram.solve(puzzle, "sat-order").status == "unique"
print(f"thompson {thompson.__version__} works on Python {sys.version.split()[0]}")
