"""The dialects of `re`, on any Python. Python 3.16's is checked against its description."""

import re
import sys
import unicodedata
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

import thompson
from tests.effort import examples
from thompson.api.pattern import new_pattern
from thompson.engines.strategy import CoreStrategy
from thompson.syntax import dialects
from thompson.syntax.parser import parse_in

SAMPLE = "".join(map(chr, range(256))) + "ǅʰⅠⒶ\u0301\u200d\u2028\u3000\u212aſ中\ue000\U0010ffff"


def on_3_16(source, flags=0):
    return new_pattern(CoreStrategy(parse_in(dialects.RE_3_16, source, flags)))


def members(pattern):
    return "".join(pattern.findall(SAMPLE))


def test_the_running_python_chooses_the_dialect():
    with warnings.catch_warnings(action="ignore"):
        source = "[a-z&&[^aeiou]]"
        assert thompson.findall(source, "ab&]b]") == re.findall(source, "ab&]b]")
    assert (dialects.RE is dialects.RE_3_16) == (sys.version_info >= (3, 16))


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("[a-f--[aeiou]]", "bcdf"),
        ("[a-f--aeiou]", "bcdf"),
        (r"[\w&&[a-c]]", "abc"),
        ("[a||c]", "ac"),
        ("[a-f--b||b&&[a-c]]", "abc"),  # from left to right
        ("[a-f--[a-e--[b-c]]]", "bcf"),
        (r"[^\W\d--[a-c]&&[^d]]&", ""),
        ("[%--1]", "%"),
        ("[--/]", "-./"),
        ("[&&a]", "&a"),
        ("[a-c--]]", "abc"),
        ("[*?[]", "*?["),
        (r"[a-c--\P{ASCII}]", "abc"),
        ("(?i)[j-l--K]", "JLjl"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_set_operations(source, expected):
    assert members(on_3_16(source)) == expected


SIMPLE = st.sampled_from(["a-k", "K", r"\w", r"\W", r"\d", r"\s_", "s-z0-4", "A-Z", "ſ"])
OPERATORS = st.sampled_from(["--", "&&", "||"])
AS_LOOKAROUND = {"--": "(?:{}(?<!{}))", "&&": "(?:{}(?<={}))", "||": "(?:{}|{})"}


@st.composite
def classes(draw, depth=2):
    """A class with set operations, and the same as CPython spells it for its engine."""
    source = draw(SIMPLE)
    plain = f"[{source}]"
    for operator in draw(st.lists(OPERATORS, max_size=3)):
        operand = draw(
            SIMPLE.map(lambda x: (x, f"[{x}]")) | (classes(depth - 1) if depth else st.nothing())
        )
        source += operator + operand[0]
        plain = AS_LOOKAROUND[operator].format(plain, operand[1])
    return (
        (f"[^{source}]", f"(?:(?!{plain})(?s:.))")
        if draw(st.booleans())
        else (f"[{source}]", plain)
    )


@examples(1 / 3)
@given(classes(), st.sampled_from([0, re.I, re.A, re.A | re.I]))
def test_set_operations_are_lookarounds_on_one_character(both, flags):
    assert members(on_3_16(both[0], flags)) == members(re.compile(both[1], flags))


@pytest.mark.parametrize("source", ["[a--[b]c]", "[a--[b]", "[a&&", "[a--]"])
def test_mistakes_in_set_operations(source):
    with pytest.raises(re.error, match="unsupported nested set operand|unterminated character set"):
        on_3_16(source)


def test_older_pythons_keep_the_meaning_and_the_warning():
    with pytest.warns(FutureWarning, match="Possible set intersection"):
        parsed = parse_in(dialects.RE_3_11, "[a&&[b]]")
    assert new_pattern(CoreStrategy(parsed)).findall("a] &] b") == ["a]", "&]"]
    with pytest.warns(FutureWarning, match="symmetric difference"):
        assert members(on_3_16("[a~~b]")) == "ab~"


def category(*names):
    return lambda char: unicodedata.category(char).startswith(names)


@pytest.mark.parametrize(
    ("name", "test"),
    [
        ("Alphabetic", str.isalpha),
        ("is_alpha", str.isalpha),
        ("alpha=no", lambda char: not char.isalpha()),
        ("alnum", str.isalnum),
        ("Lower", str.islower),
        ("Uppercase", str.isupper),
        ("Numeric", str.isnumeric),
        ("Printable", str.isprintable),
        ("Cased", lambda char: char.islower() or char.isupper() or char.istitle()),
        ("XID_Start", lambda char: char.isidentifier() and char != "_"),
        ("gc=Lu", category("Lu")),
        ("N", category("N")),
        ("cntrl", category("Cc")),
        ("blank", lambda char: char == "\t" or category("Zs")(char)),
        ("graph", lambda char: not (char.isspace() or category("Cc", "Cs", "Cn")(char))),
        ("print", lambda char: not category("Cc", "Cs", "Cn", "Zl", "Zp")(char)),
        ("xdigit", "0123456789abcdefABCDEF".__contains__),
        ("ASCII", str.isascii),
    ],
)
@pytest.mark.parametrize("flags", [0, re.A])
def test_properties_are_the_interpreters_and_ignore_the_flag_ascii(name, test, flags):
    assert members(on_3_16(rf"\p{{{name}}}", flags)) == "".join(filter(test, SAMPLE))
    assert members(on_3_16(rf"[^\P{{{name}}}]", flags)) == "".join(filter(test, SAMPLE))


@pytest.mark.parametrize(
    ("name", "escape"), [("word", "w"), ("space", "s"), ("digit", "d"), ("Nd", "d")]
)
@pytest.mark.parametrize("flags", [0, re.A])
def test_three_properties_are_the_usual_classes(name, escape, flags):
    assert members(on_3_16(rf"\p{{{name}}}", flags)) == members(re.compile("\\" + escape, flags))


def test_a_category_is_not_widened_to_ignore_case():
    assert on_3_16(r"(?i)\p{Lu}").findall("aB") == on_3_16(r"(?i)[\p{Lu}1]").findall("aB") == ["B"]


def test_the_properties_that_re_lacks_are_still_there():
    assert on_3_16(r"\p{Greek}\p{Ll}").fullmatch("πa")


@pytest.mark.parametrize(
    ("source", "named"),
    [
        ("[^[:print:]]", "POSIX class"),
        ("[a[:^digit:]]", "POSIX class"),
        ("(?:password){e<=1}", "fuzzy count"),
        ("(ab){e}", "fuzzy count"),
        ("a{1<=s<=2,2i+1d<4}", "fuzzy count"),
    ],
)
def test_the_syntax_of_regex_gets_a_warning_that_never_raises(source, named, capsys):
    for _ in range(2):  # a class that warns is not kept
        with pytest.warns(SyntaxWarning, match=named) as caught:
            thompson.parse(source)
        assert caught[0].filename == __file__
    thompson.purge()
    with warnings.catch_warnings(action="error"):
        assert thompson.findall(source, source) == re.findall(source, source)
    assert named in capsys.readouterr().err


@pytest.mark.parametrize("source", ["item{i}", r"\$\{e<=1}", "[a[:b:]]", "[:alpha:]", "(a){size}"])
@pytest.mark.filterwarnings("error")
def test_plain_text_gets_none(source, capsys):
    thompson.parse(source)
    assert capsys.readouterr().err == ""


def test_under_install_there_is_no_such_warning(recwarn):
    thompson.install()
    try:
        assert re.findall("[^[:print:]]x{e<=1}", "a]x{e<=1}") == ["a]x{e<=1}"]
    finally:
        thompson.uninstall()
    assert not recwarn.list
