r"""Write the table behind `\p{...}`, from the Unicode data that the `regex` module carries.

usage: python -m tests.unicode_table
"""

import importlib.metadata
import sys

import regex
from regex import _regex

from tests.shared import ROOT

BINARY = """Alphabetic Alnum Any ASCIIHexDigit BidiControl Blank Cased CaseIgnorable Dash
DefaultIgnorableCodePoint Diacritic Emoji EmojiComponent EmojiModifier EmojiModifierBase
EmojiPresentation ExtendedPictographic Extender Graph GraphemeExtend HexDigit HorizSpace Hyphen
IDContinue Ideographic IDStart JoinControl Lowercase Math NoncharacterCodePoint PatternSyntax
PatternWhiteSpace Print QuotationMark RegionalIndicator SentenceTerminal TerminalPunctuation
UnifiedIdeograph Uppercase VariationSelector VertSpace WhiteSpace Word XDigit XIDContinue
XIDStart""".upper().split()
EVERYTHING = "".join(map(chr, range(sys.maxunicode + 1)))


def runs(name):
    edges = [0, *(e for m in regex.finditer(rf"\p{{{name}}}+", EVERYTHING) for e in m.span())]
    return " ".join(f"{after - before:x}" for before, after in zip(edges, edges[1:], strict=False))


def lines():
    properties = _regex.get_properties()
    for name in BINARY:
        aliases = [alias for alias, same in properties.items() if same[0] == properties[name][0]]
        yield f"BINARY {' '.join(aliases)} :{runs(name + '=Y')}"
    for kind in ("GC", "SC", "SCX", "BLK", "GCB", "INCB"):
        values = {}
        for alias, number in properties[kind][1].items():
            values.setdefault(number, []).append(alias)
        for aliases in values.values():
            found = "" if kind == "GC" else runs(f"{kind}={aliases[0]}")
            if kind == "GCB" and found == "":  # a value that Unicode has withdrawn
                continue
            if kind != "SCX" or found != runs(f"SC={aliases[0]}"):
                yield f"{kind} {' '.join(aliases)} :{found}"


if __name__ == "__main__":
    about = importlib.metadata.metadata("regex").get_payload()
    version = regex.search(r"supports Unicode ([\d.]+\d)", about)[1]
    heading = f"""# Properties of Unicode {version}.
# From the Unicode Character Database, (c) Unicode, Inc., under the Unicode License v3.
# Written by tests/unicode_table.py. A line has a kind, names, and then the lengths in hexadecimal
# of alternating runs of code points outside and inside the set. Categories (GC) have names only.
"""
    path = ROOT / "thompson/syntax/properties.txt"
    path.write_text(heading + "".join(f"{line}\n" for line in lines()), "ascii")
