"""Hypothesis strategies for patterns and texts."""

from typing import NamedTuple

from hypothesis import strategies as st

ATOMS = [*"aabbc.яK😀", "", "ab", "[ab]", "[^a]", r"\w", r"\W", r"\s", r"\d", r"\n", "[b-я]"]
ANCHORS = ["^", "$", r"\b", r"\B", r"\A", r"\Z", "(?<=a)", "(?<!b)", "(?=b)", "(?!a)"]
BEHIND = ["(?<=ab|.c)", "(?<!(a)b)", "(?<=(.){2})", r"(?<=\b(?=(.))a)"]
RUNS = [
    "a*",
    "a+?",
    "[ab]{2,4}",
    ".{0,3}?",
    r"\w{3,}",
    "(a){1,3}",
    "(?:a|b)+",
    "(?:ab|a|abc|b|ca||ba|я)",
]
ATOMS += RUNS
COUNTS = ["*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}"]
PLAIN_GROUPS = ["(", "(", "(?:", "(?i:", "(?m:", "(?s:", "(?a:"]


def patterns(atoms, openers, modes, leaves=8, counts=COUNTS):
    def extend(inner):
        return st.one_of(
            st.lists(inner, min_size=2, max_size=3).map("".join),
            st.lists(inner, min_size=2, max_size=3).map(lambda parts: f"(?:{'|'.join(parts)})"),
            st.builds("{}{})".format, st.sampled_from(openers), inner),
            st.builds(
                "{}{}){}{}".format,
                st.sampled_from(["(", "(?:"]),
                inner,
                st.sampled_from(counts),
                st.sampled_from(modes),
            ),
        )

    return st.recursive(st.sampled_from(atoms), extend, max_leaves=leaves)


regular = patterns(ATOMS + ANCHORS, PLAIN_GROUPS, ["", "?"])
# re misplaces groups inside a possessive repeat, so those are compared on the whole match alone.
re_is_right = patterns(ATOMS + ANCHORS + BEHIND, [*PLAIN_GROUPS, "(?=", "(?!", "(?>"], ["", "?"])
possessive = patterns(ATOMS + ANCHORS, ["(?:", "(?>", "(?="], ["", "?", "+", "+"])
everything = patterns(
    ATOMS + ANCHORS, [*PLAIN_GROUPS, "(?=", "(?!", "(?>", "(?<=", "(?<!"], ["", "?", "+"]
)
texts = st.one_of(st.text("ab", max_size=7), st.text("abc \n1Яяk\u212a😀\ud800", max_size=7))
# Few letters and many loops, so that most of them make a backtracker exponential or quadratic.
_loops = patterns(
    ["a", "a", "b", "a*", "a+", ".*", ".*?", r"\w+", "[ab]{2,40}", "(?:a|aa)", "(?:a|ab|b)"],
    ["(", "(?:", "(?=", "(?!", "(?>", "(?<=", "(?<!"],
    ["", "", "?", "+"],
    leaves=4,
    counts=["*", "+", "+", "{1,3}"],
)
ambiguous = st.builds("{}{}".format, _loops, st.sampled_from(["c", "c|a", "c|", "$", r"\b\B", ""]))


class Shape(NamedTuple):
    """A repetitive text of any length."""

    prefix: str
    unit: str
    suffix: str

    def text(self, length):
        return self.prefix + self.unit * (length // len(self.unit)) + self.suffix


_few = st.one_of(st.text("ab", max_size=3), st.text("aabc \n1я😀", max_size=3))
shapes = st.builds(Shape, _few, _few.filter(bool), _few)
# Long enough for vector scans, for the backtracker's stack to grow, and for several windows.
long_texts = st.lists(st.builds(Shape.text, shapes, st.integers(1, 150)), min_size=1, max_size=3)
long_texts = long_texts.map("".join)

RECALLS = [
    r"\1",
    r"\1",
    r"\2",
    r"(?i:\1)",
    "(?(1)a|b)",
    "(?(2)b)",
    r"(?(1)\1|(a))",
    r"(?<=\1)",
    r"(?=(a+))\2",
]
FEW = [*"aabbA", "", "[ab]", "(?i:k)", "$", r"\b"]


def _recalling(openers, modes):
    """A first group, and then parts that recall it and each other. Some are not valid."""
    plain = patterns(FEW, openers, modes)
    rest = patterns([*FEW, ".", *RECALLS], [*openers, "(?(1)", "(?(2)a|"], modes)
    forms = [
        "({}){}{}",
        "({})?{}{}",
        "(?:({})|{})*{}",
        "(?:({}){})+?{}",
        "(?=({})){}{}",
        "(?:{2}({0})|{1})+",
    ]
    forms += ["(?<=({}))?{}{}", "(?<=({})+){}{}"] * ("(?<=" in openers)
    return st.builds(str.format, st.sampled_from(forms), plain, rest, rest)


recalling = _recalling(["(", "(", "(?:", "(?i:", "(?=", "(?>"], ["", "?"])
recalling_anything = _recalling(
    ["(", "(", "(?i:", "(?=", "(?!", "(?>", "(?<=", "(?<!"], ["", "?", "+"]
)
few_letters = st.one_of(st.text("ab", max_size=6), st.text("abABkK\u212a ", max_size=6))

_positions = st.one_of(st.integers(-1, 9), st.integers(0, 3000))
spans = st.fixed_dictionaries({}, optional={"pos": _positions, "endpos": _positions})
