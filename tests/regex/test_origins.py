"""The part of a pattern's text that each postfix token comes from."""

import re
import warnings

import pytest
from hypothesis import given

import thompson
from tests.regex import grammar
from tests.regex.real_patterns import real_patterns
from thompson.trace.origins import origins

MOST_STATES = 2000


def parts_of(source, flags=0):
    return [span and source[slice(*span)] for span in origins(thompson.parse(source, flags))]


@pytest.mark.parametrize(
    ("source", "parts"),
    [
        (r"(?:b|[c)]){2}", ["b", "[c)]", "b|[c)]"] * 2 + ["b|[c)]"]),
        (r"a{1,2}?a", ["a", "a", "a{1,2}?", "a{1,2}?", "a", "a{1,2}?a"]),
        (r"a{,", ["a", "{", "a{", ",", "a{,"]),
        (r"(?x) (\d) +  # (", [r"\d", r"(\d)", r"(\d) +"]),
        ("(?x)a # [\nb", ["a", "b", "a # [\nb"]),
        (r"(?x: a )(?-x: )", ["a", " ", "a )(?-x: "]),
        (r"(?x)(?-x:#)", ["#"]),
        (r"a(?#\)b)*", ["a", r"a(?#\)b)*"]),
        (r"(?i)(?s:.)+", [".", "(?s:.)+"]),
        (r"(?<=a\x62)", [r"\x62", "a", r"a\x62", r"(?<=a\x62)"]),
        (r"(?<!a)", ["(?<!a)"]),
        (r"\N{DIGIT ONE}*?", [r"\N{DIGIT ONE}", r"\N{DIGIT ONE}*?"]),
        (r"\pL\P{Greek}", [r"\pL", r"\P{Greek}", r"\pL\P{Greek}"]),
        (r"(?P<n>a)(?P=n)", ["a", "(?P<n>a)", "(?P=n)", "(?P<n>a)(?P=n)"]),
        (r"(?(1)(a))", ["a", "(a)", None, "(?(1)(a))"]),
        (r"(?=(a))\1", ["a", "(a)", "(a)"]),
        (r"(?>a)|", ["a", "(?>a)", None, "(?>a)"]),
        (r"a++", ["a", "a++", "a++"]),
        (rb"\xff$", [rb"\xff", b"$", rb"\xff$"]),
    ],
)
def test_each_token_knows_its_part_of_the_pattern(source, parts):
    assert parts_of(source) == parts


def test_a_flag_that_is_given_apart_counts():
    assert parts_of(" a # b", re.VERBOSE) == ["a"]


def test_all_the_tokens_of_a_grapheme_cluster_come_from_its_escape():
    assert set(origins(thompson.parse(r"\X\X"))) == {(0, 2), (2, 4), (0, 4)}


def check_against_re(source, flags):
    """`re` must read the text of a set as one character, and that of a group as that group."""
    tree = thompson.parse(source, flags)
    if tree.root.size > MOST_STATES:
        return
    for token, span in zip(thompson.to_postfix(tree).tokens, origins(tree), strict=True):
        if token.kind == "chars":
            part = source[slice(*span)]
            assert re._parser.parse(part).getwidth() == (1, 1)
            leaf = thompson.parse(part, tree.flags & ~re.VERBOSE).root
            assert leaf.label == token.node.label or part == "."
        elif token.kind == "group":
            start, end = span
            assert source[start] + source[end - 1] == "()"
            if source[start + 1] != "?":
                named = f"{source[:start]}(?P<this_one>{source[start + 1 :]}"
                assert (
                    re._parser.parse(named, flags).state.groupdict["this_one"] == token.node.index
                )
        elif token.kind in ("star", "plus", "optional"):
            assert source[span[1] - 1] in "*+?}"


@given(grammar.everything)
def test_on_random_patterns(source):
    check_against_re(source, 0)


@pytest.mark.slow
def test_on_real_patterns():
    with warnings.catch_warnings(action="ignore"):
        for source, flags in real_patterns():
            check_against_re(source, flags)
