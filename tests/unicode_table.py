r"""Write the table behind `\p{...}`, from the Unicode data that the `regex` module carries.

usage: python -m tests.unicode_table
"""

import importlib.metadata
import sys
from itertools import pairwise

import regex
from regex import _regex

from tests.shared import ROOT

EVERYTHING = "".join(map(chr, range(sys.maxunicode + 1)))
TRUTHS = {"YES", "Y", "NO", "N", "TRUE", "T", "FALSE", "F"}


def runs(name):
    edges = [0, *(e for m in regex.finditer(rf"\p{{{name}}}+", EVERYTHING) for e in m.span())]
    return " ".join(f"{after - before:x}" for before, after in pairwise(edges))


def aliases(numbers):
    """The names of each number, lowest number first."""
    names = {}
    for name, number in numbers.items():
        names.setdefault(number, []).append(name)
    return [names[number] for number in sorted(names)]


def line(kind, names, content):
    return f"{kind} |{'|'.join(names)}|:{content}"


def property_lines():
    properties = _regex.get_properties()
    for names in aliases({name: number for name, (number, _) in properties.items()}):
        kind = min(names, key=len)
        values = properties[kind][1]
        if set(values) == TRUTHS:
            yield line("BINARY", names, runs(f"{kind}=Y"))
            continue
        yield line("KIND", names, f"{kind} {aliases(values)[0][0]}")
        for spellings in aliases(values):
            members = runs(f"{kind}={spellings[0]}")
            if kind != "SCX" or members != runs(f"SC={spellings[0]}"):
                yield line(kind, spellings, members)


def case_lines():
    pairs = [
        f"{code:x} {other:x}"
        for code in range(len(EVERYTHING))
        for other in _regex.get_all_cases(regex.I | regex.U, code)
        if other and other > code
    ]
    yield line("CASE", ["PAIRS"], " ".join(pairs))
    expansions = [
        " ".join(
            f"{ord(each):x}" for each in char + _regex.fold_case(regex.I | regex.U | regex.F, char)
        )
        for char in _regex.get_expand_on_folding()
    ]
    yield line("CASE", ["EXPANSIONS"], ",".join(expansions))


if __name__ == "__main__":
    about = importlib.metadata.metadata("regex").get_payload()
    version = regex.search(r"supports Unicode ([\d.]+\d)", about)[1]
    heading = f"""# Properties of Unicode {version}.
# From the Unicode Character Database, (c) Unicode, Inc., under the Unicode License v3.
# Written by tests/unicode_table.py. A line has a kind, names, and then the lengths in hexadecimal
# of alternating runs of code points outside and inside the set. There are two exceptions.
# KIND: the names of a property that has several values, its kind here, and its default value.
# CASE: the pairs of code points that differ only in case, and those that fold to several, each
# followed by what it folds to.
"""
    lines = [*case_lines(), *property_lines()]
    path = ROOT / "thompson/syntax/properties.txt"
    path.write_text(heading + "".join(f"{each}\n" for each in lines), "ascii")
