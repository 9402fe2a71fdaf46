"""MiniZinc data: `rows`, `cols`, and the clues padded with zeros in `row_rules` and `col_rules`.

The benchmarks' form is read too: `X`, `Y`, and each clue drawn in 1s and 0s, padded with -1.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

import thompson
from nonogram.errors import PuzzleError
from nonogram.formats.parts.text import Entry, Line, blocks_of, credit_comments, credits_in, limited
from nonogram.puzzle import Puzzle


def recognise(text: str) -> bool:
    return bool(thompson.search(r"(?i)\b(?:row|col)_rules\s*=|\bmaxlen\s*=", text))


def read(text: str) -> Iterator[Entry]:
    limited(Line(1, text))
    comment = thompson.compile(r"(?s)%[^\n]*|/\*.*?\*/|(?m:^[ \t]*(?:#|//)[^\n]*)")
    code = comment.sub(lambda found: "\n" * found[0].count("\n"), text).lower()

    def value(name: str, form: str) -> Line:
        found = thompson.search(rf"\b{name}\s*=\s*{form}", code)
        if found is None:
            raise PuzzleError(f"there is no assignment to {name}")
        return Line(code.count("\n", 0, found.start()) + 1, found[1].replace("|", " "))

    def drawn(size_name: str, name: str) -> list[list[int]]:
        size = value(size_name, r"(\w+)")
        table = value(name, r"[^\[=]*\[([^\]]*)\]")
        stated = value("maxlen", r"(\w+)")
        cells = table.words()
        count = size.size(size.text)
        length = stated.size(stated.text)
        if len(cells) != count * length or not {*cells} <= {"1", "0", "-1"}:
            raise table.error(f"{name} must have {count} × {length} values out of 1, 0 and -1")
        lines = (groupby(cells[i : i + length]) for i in range(0, len(cells), length))
        return [[len(list(run)) for cell, run in line if cell == "1"] for line in lines]

    if "_rules" not in code and "maxlen" in code:
        yield Puzzle(drawn("y", "rows"), drawn("x", "cols"), **credits_in(comment.findall(text)))
        return
    clues = []
    for count_name, kind in (("rows", "row"), ("cols", "col")):
        size = value(count_name, r"(\w+)")
        rules = value(f"{kind}_rules", r"[^\[=]*\[([^\]]*)\]")
        count = size.size(size.text)
        words = rules.words()
        stated = value(f"{kind}_rule_len", r"(\w+)")
        length = stated.size(stated.text)
        if len(words) != count * length:
            raise rules.error(f"{kind}_rules has {len(words)} numbers, not {count} × {length}")
        numbers = [rules.integer(word) for word in words]
        clues.append([numbers[i : i + length] for i in range(0, len(numbers), length)])
    yield Puzzle(*clues, **credits_in(comment.findall(text)))


def write(puzzles: Sequence[Puzzle]) -> str:
    (puzzle,) = puzzles
    lines = credit_comments(puzzle, "% ")
    for name, kind, clues in (("rows", "row", puzzle.rows), ("cols", "col", puzzle.columns)):
        length = max(1, *map(len, blocks_of(clues)))
        padded = ([0] * (length - len(c)) + [b.length or 0 for b in c] for c in blocks_of(clues))
        lines += [f"{name} = {len(clues)};", f"{kind}_rule_len = {length};"]
        lines.append(f"{kind}_rules = array2d(1..{name}, 1..{kind}_rule_len, [")
        lines.append(",\n".join("  " + ", ".join(map(str, clue)) for clue in padded) + "]);")
    return "\n".join([*lines, ""])
