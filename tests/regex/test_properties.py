"""`\\p{...}`, against the `regex` module and the interpreter's own tables."""

import itertools
import random
import sys
import unicodedata

import pytest
import regex

import thompson
from tests.benchmarks.on_regex import TOKENISERS
from tests.benchmarks.texts import text

EVERYTHING = "".join(map(chr, range(sys.maxunicode + 1)))
# Old characters, whose properties are the same in the versions of Unicode on both sides.
SAMPLE = (
    "aAzZ09_ \t\n\x85\xa0é×ßµªǅʰ́ιΜΩяЯאب٣क।ก中あアー한ⅠⅰⒶ½€+-—«»(😀©\u200d\ue000\u212aſ\U0010ffff"
)
NAMES = """L Lu Ll Lt Lm Lo LC L& M Mn N Nd Nl No P Pd Pi S Sc Sm Z Zs C Cc Cf Cn Co ^L Letter
uppercase_letter gc=Lu General_Category:Letter Greek IsGreek Script=Cyrl sc=Han scx=Hira Hiragana
Common Latin InBasicLatin block=Arabic ASCII Any Assigned Alphabetic Alpha=No IsUpper Lower Cased
White_Space Emoji Extended_Pictographic ID_Start XID_Continue Math Dash Hex_Digit Word Alnum
Punct Digit Print Graph Blank""".split()


@pytest.mark.parametrize("form", [r"\p{%s}", r"\P{%s}", r"[^\p{%s}0]", r"[\P{%s}a]", r"(?a)\p{%s}"])
def test_spellings_and_answers_are_those_of_regex(form):
    for source in (form % name for name in NAMES):
        assert thompson.findall(source, SAMPLE) == regex.findall(source, SAMPLE), source


@pytest.mark.parametrize("form", [r"(?i)\p{%s}", r"(?i)\P{%s}", r"(?i)[\p{%s}0]", r"(?i)[\P{%s}0]"])
def test_ignoring_case(form):
    for source in (form % name for name in ("L", "Greek", "ASCII")):
        assert thompson.findall(source, SAMPLE) == regex.findall(source, SAMPLE), source


@pytest.mark.parametrize("name", ["Lu", "Ll", "Lt", "Upper", "Lower"])
@pytest.mark.parametrize("escape", [r"\p", r"\P"])
def test_ignoring_the_case_that_a_property_names(escape, name):
    """In a class of several members, `regex` misses the letters that have only one case."""
    alone = f"(?i){escape}{{{name}}}"
    assert thompson.findall(alone, SAMPLE) == regex.findall(alone, SAMPLE)
    in_class = thompson.findall(rf"(?i)[{escape}{{{name}}}0]+", EVERYTHING)
    assert in_class == thompson.findall(rf"(?i)(?:{escape}{{{name}}}|0)+", EVERYTHING)


# One character of each kind that the rules for grapheme clusters tell apart.
CLUSTER_PARTS = "a\r\n\0\u0300\u094d\u200c\u200d🇦\u0600\u0903\u1100\u1160\u11a8가각\u1cf5क©"


def test_grapheme_clusters_are_those_of_regex():
    rng = random.Random(0)
    texts = ["".join(parts) for parts in itertools.product(CLUSTER_PARTS, repeat=3)]
    texts += ["".join(rng.choices(rng.sample(CLUSTER_PARTS, 4), k=12)) for _ in range(3000)]
    for sample in texts:
        assert thompson.findall(r"\X", sample) == regex.findall(r"\X", sample), ascii(sample)


@pytest.mark.parametrize(
    ("source", "text"),
    [
        (r"\X\u0301", "e\u0301"),
        (r"^\X{2}$", "🇩🇪👨\u200d👩\u200d👧"),
        (r"(?i)\X+?b", "e\u0301B"),
        (r"(?a)\X", "e\u0301\r\n"),
        (rb"\X", b"a\r\n\xe9"),
    ],
)
def test_a_grapheme_cluster_in_a_pattern(source, text):
    assert thompson.findall(source, text) == regex.findall(source, text)


def test_categories_are_the_interpreters():
    by_category = {}
    for char in EVERYTHING:
        by_category.setdefault(unicodedata.category(char), []).append(char)
    for category, chars in by_category.items():
        assert "".join(thompson.findall(rf"\p{{{category}}}+", EVERYTHING)) == "".join(chars)


def test_short_forms_and_bytes():
    assert thompson.findall(r"\pL+\PL", "añb1") == ["añb1"]
    assert thompson.findall(rb"\p{L}", b"a\xe91") == [b"a"]


@pytest.mark.parametrize(
    ("source", "message", "pos"),
    [
        (r"a\p{Klingon}", "unknown property 'Klingon'", 1),
        (r"[\p{gc=Greek}]", "unknown property", 1),
        (r"\p{L", "missing }", 3),
        (r"\px", r"bad escape \\p", 0),
        (r"[\p{L}-z]", "bad character range", 4),
    ],
)
def test_mistakes(source, message, pos):
    with pytest.raises(thompson.error, match=message) as caught:
        thompson.compile(source)
    assert caught.value.pos == pos


@pytest.mark.parametrize("name", TOKENISERS)
def test_pre_tokenisers(name):
    sample = text("source")[:20_000] + text("cyrillic")[:20_000] + SAMPLE + " We'LL 12345  \n"
    assert thompson.findall(TOKENISERS[name], sample) == regex.findall(TOKENISERS[name], sample)
